"""`params.yaml` as people save it, into its sections."""

import re
from pathlib import Path
from typing import Any

import yaml

from panelbench.files.settings_text import settings_text
from panelbench.findings import log, refuse, settle

PARAMS = "params.yaml"
SECTIONS = ("methods", "stats", "calibration", "buckling_study")
# Windows hides the ending that Notepad adds.
MISNAMED = re.compile(r"param(eter)?s?\.ya?ml(\.txt|\.ya?ml)?", re.IGNORECASE)


class _Loader(yaml.SafeLoader):
    """Refuses a key that is given twice, of which PyYAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        for place, (key, _) in enumerate(node.value):
            if key.value in keys[:place]:
                raise yaml.MarkedYAMLError(problem=f"{key.value} is given twice", problem_mark=key.start_mark)
        return super().construct_mapping(node, deep)


def read_params(root: Path) -> dict[str, Any]:
    """The contents of the workspace's `params.yaml`; empty where there is none."""
    if not (root / PARAMS).is_file():
        _warn_of_misnamed(root)
        return {}
    text, findings = settings_text(root / PARAMS, PARAMS)
    settle(findings)
    try:
        loaded = yaml.load(text, _Loader) or {}
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        message = f"This is not valid YAML: {getattr(error, 'problem', None) or 'unreadable text'}."
        remedy = "Write `key: value`, and indent with spaces, not tabs."
        raise refuse(message, remedy, file=PARAMS, row=mark and mark.line + 1) from None
    strays = [key for key in loaded if key not in SECTIONS] if isinstance(loaded, dict) else [loaded]
    if strays:
        raise refuse("This is not a section.", f"Use {', '.join(SECTIONS)}.", file=PARAMS, value=str(strays[0]))
    return loaded


def _warn_of_misnamed(root: Path) -> None:
    for path in sorted(root.iterdir()) if (root / "raw").is_dir() else ():
        if MISNAMED.fullmatch(path.name):
            log.warning("warning: %s is not read, so the default settings apply. Rename it to %s.", path.name, PARAMS)
