"""What a stage was given and what it wrote, kept beside its outputs."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from panelbench.stages.storage.swap import is_within


@dataclass(frozen=True)
class Receipt:
    """Digests: of files by their paths in the workspace, and of `params.yaml` by its sections.

    `parts` holds, for each part of the stage, the digest of what it was given and then the paths of what it wrote.
    """

    inputs: dict[str, str]
    settings: dict[str, str]
    code: str
    libraries: str
    outputs: dict[str, str]
    parts: dict[str, list[str]] = field(default_factory=dict)

    def text(self) -> str:
        return json.dumps(asdict(self), indent=1, sort_keys=True) + "\n"


def receipt_name(stage: str) -> str:
    """The report's stays with the report, which is often committed or sent on without `processed/`."""
    return f"{'reports' if stage == 'report' else 'processed'}/.{stage}.json"


def read_receipt(root: Path, stage: str) -> Receipt | None:
    """None where the stage has not run, was run by release 0.1.0, or the receipt is damaged."""
    try:
        stored = json.loads((root / receipt_name(stage)).read_bytes())
        outputs = {name: found for name, found in stored["outputs"].items() if is_within(name)}
        parts = {name: list(map(str, part)) for name, part in stored.get("parts", {}).items()}
        inputs, settings = dict(stored["inputs"]), dict(stored["settings"])
        return Receipt(inputs, settings, stored["code"], stored["libraries"], outputs, parts)
    except (FileNotFoundError, NotADirectoryError, AttributeError, KeyError, TypeError, ValueError):
        return None
