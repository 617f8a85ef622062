"""Whether a stage's results still belong to its inputs, settings and code. This is judged nowhere else."""

import importlib.metadata
import importlib.util
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from panelbench.findings import log
from panelbench.stages.storage.digests import file_digest, file_hashes, name_in, value_digest
from panelbench.stages.storage.receipts import Receipt, read_receipt
from panelbench.stages.workspace import Workspace

PACKAGE = Path(__file__).resolve().parents[1]
NOT_CODE_OF_A_STAGE = ("api", "cli", "bundled", "__init__.py", "__init__.pyi", "__main__.py", "py.typed")
# Written in place of its tables by an `ingest` that is refused, and removed by the next.
REFUSED = "processed/findings_refused.parquet"
NEW_CODE = "panelbench has changed"
LIBRARIES = (
    "great_expectations", "jinja2", "matplotlib", "nptdms", "numba", "numpy", "pandas", "pint", "plotly", "pyarrow",
    "python-calamine", "scipy", "statsmodels", "xlrd", "xlsxwriter",
)  # fmt: skip


@dataclass(frozen=True)
class Stage:
    """`after` are all the stages that it rests on, and `table` is one of its outputs.

    Its code is the whole package but the layers in `unused`, so that a new layer counts without being named.
    """

    after: tuple[str, ...]
    sections: tuple[str, ...]
    unused: tuple[str, ...]
    table: str = ""


# Each is the function of the same name in its module here.
STAGES = {
    "ingest": Stage((), (), ("report", "stats", "method_runs", "methods", "fe"), "specimens"),
    "predict": Stage(("ingest",), ("methods",), ("report", "stats"), "predictions"),
    "stats": Stage(("ingest", "predict"), ("methods", "stats", "calibration"), ("report",), "summary"),
    "buckling_study": Stage(
        (),
        ("buckling_study",),
        ("report", "method_runs", "methods", "fe", "campaigns", "measurements", "typed_columns"),
        "buckling_summary",
    ),
    "report": Stage(("ingest", "predict", "stats", "buckling_study"), (), ()),
}


def receipt_for(workspace: Workspace, stage: str, inputs: Mapping[str, str], outputs: Mapping[str, str]) -> Receipt:
    """The receipt of a stage that runs now."""
    return Receipt(dict(inputs), _settings(workspace, stage), code_digest(stage), _libraries(stage), dict(outputs))


def _settings(workspace: Workspace, stage: str) -> dict[str, str]:
    return {section: value_digest(workspace.params.get(section) or None) for section in STAGES[stage].sections}


def input_files(workspace: Workspace, stage: str, tables: Iterable[Path] = ()) -> list[Path]:
    """The files that a stage reads: these processed tables, and the user's own."""
    if stage == "ingest":
        return workspace.raw_files()
    return [*tables, *(workspace.method_files() if "methods" in STAGES[stage].sections else ())]


def reason_to_run(workspace: Workspace, stage: str) -> str | None:
    """What has changed since the stage ran; empty if no run is on record. None if it would write the same bytes."""
    receipt = read_receipt(workspace.root, stage)
    if receipt is None:
        return ""
    if reason := next(_changes(workspace, stage, receipt), None):
        return reason
    if stage == "ingest" and (workspace.root / REFUSED).exists():
        return "its last run was refused"
    if receipt.libraries != _libraries(stage):
        return "a library has changed"
    return next(_differences(workspace.root, receipt.outputs), None)


def reusable(workspace: Workspace, stage: str) -> Receipt:
    """The stage's last receipt if some of its outputs may be kept, or else an empty one: only the same code may."""
    receipt = None if workspace.force else read_receipt(workspace.root, stage)
    same = receipt and (receipt.code, receipt.libraries) == (code_digest(stage), _libraries(stage))
    return receipt if receipt and same else Receipt({}, {}, "", "", {})


def warn_if_stale(workspace: Workspace, last: str = "predict") -> None:
    """Name the first change that the stored results lack, of the stage `last` and of those that it rests on."""
    warn_of_stages(workspace, [*STAGES[last].after, last])


def warn_of_stages(workspace: Workspace, stages: Iterable[str]) -> None:
    found = (
        (stage, reason)
        for stage in stages
        if workspace.has(STAGES[stage].table)
        for reason in _staleness(workspace, stage)
    )
    # Old code is the least of the reasons, and would hide the others in every workspace of an earlier release.
    for stage, reason in sorted(found, key=lambda pair: pair[1] == NEW_CODE)[:1]:
        message = "warning: %s since `%s` ran, so these results are out of date. Run `panelbench run`."
        log.warning(message, reason, stage.replace("_", "-"))


def _staleness(workspace: Workspace, stage: str) -> Iterator[str]:
    receipt = read_receipt(workspace.root, stage)
    if receipt is None:  # Release 0.1.0 noted the inputs in each table.
        receipt = Receipt(workspace.metadata(STAGES[stage].table)["inputs"], {}, "", "", {})
    if stage != "ingest" or workspace.raw.is_dir():  # Results may be passed on without their campaigns.
        yield from _changes(workspace, stage, receipt)
    tables = {name: found for name, found in receipt.outputs.items() if Path(name).parent.name == "processed"}
    yield from _differences(workspace.root, tables)


def _changes(workspace: Workspace, stage: str, then: Receipt) -> Iterator[str]:
    """The cheapest to find come first: a new file need not be hashed."""
    settings = _settings(workspace, stage)
    for section, found in then.settings.items():
        if settings.get(section) != found:
            yield f"`{section}` in params.yaml has changed"
    for path in input_files(workspace, stage):
        if path.is_file() and (name := name_in(workspace.root, path)) not in then.inputs:
            yield f"{name} has been added"
    for folder in workspace.campaign_folders() if stage == "ingest" else ():
        if not any(name.startswith(f"raw/{folder.name}/") for name in then.inputs):  # It has no file yet.
            yield f"raw/{folder.name} has been added"
    yield from _differences(workspace.root, then.inputs)
    if then.code != code_digest(stage):
        yield NEW_CODE


def _differences(root: Path, digests: Mapping[str, str]) -> Iterator[str]:
    for name, then in digests.items():
        if (now := file_digest(root / name)) != then:
            yield f"{name} has {'changed' if now else 'gone'}"


def source_files(stage: str) -> dict[str, str]:
    """The digests of the stage's code, by their paths in the package."""
    left_out = (*NOT_CODE_OF_A_STAGE, *STAGES[stage].unused)
    return {name: found for name, found in _sources(PACKAGE).items() if name.split("/")[0] not in left_out}


def code_digest(stage: str) -> str:
    return value_digest(source_files(stage))


@cache
def _sources(place: Path) -> dict[str, str]:
    """The digests of a package's files. They are taken once, since a process also loads its code once."""
    files = (path for path in place.rglob("[!.]*") if path.parent.name != "__pycache__")
    return file_hashes(place, [place, *files])


def _libraries(stage: str) -> str:
    return value_digest(_versions(), _installed_methods() if "methods" in STAGES[stage].sections else None)


@cache
def _versions() -> list[str]:
    return [found.version for name in LIBRARIES for found in importlib.metadata.distributions(name=name)]


def _installed_methods() -> list[str]:
    """The source of other packages' methods, which changes with no new version where one is being developed."""
    digests = []
    for point in importlib.metadata.entry_points(group="panelbench.methods"):
        spec = importlib.util.find_spec(point.module.partition(".")[0])
        places = (spec.submodule_search_locations or [spec.origin or ""]) if spec else []
        digests += [f"{point.value} {_sources(Path(place))}" for place in places if place]
    return sorted(digests)
