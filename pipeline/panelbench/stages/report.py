"""The report stage: the processed tables into `reports/`."""

from collections.abc import Iterator, Mapping

import pandas as pd

from panelbench.findings import log
from panelbench.methods.errata import errata
from panelbench.progress import progress_bar
from panelbench.report.assemble import report_files, report_parts
from panelbench.report.contents import Contents
from panelbench.report.tables.calibration import assumptions_text
from panelbench.stages import buckling_study, ingest, predict, stats
from panelbench.stages.freshness import STAGES
from panelbench.stages.parts import Parts
from panelbench.stages.publishing import publish
from panelbench.stages.storage.receipts import read_receipt
from panelbench.stages.workspace import Workspace
from panelbench.stats.settings import CalibrationSettings
from panelbench.version import __version__

WRITTEN = {
    "ingest": ingest.TABLES,
    "predict": predict.TABLES,
    "stats": stats.TABLES,
    "buckling_study": buckling_study.TABLES,
}
READS = tuple(name for names in WRITTEN.values() for name in names)


def report(workspace: Workspace) -> None:
    """Write the tables, figures and pages."""
    if workspace.has("summary") and not all(map(workspace.has, stats.TABLES)):
        log.info("The stored statistics lack tables that the report needs, so `stats` runs first.")
        stats.stats(workspace)
    tables = [name for name in READS if workspace.has(name) or not _is_from_earlier_release(workspace, name)]
    frames = {name: workspace.read(name) for name in tables}
    of_stats = workspace.metadata("summary")["params"]
    settings = {
        "methods": workspace.metadata("predictions")["params"] or {},
        **of_stats,
        "buckling_study": workspace.metadata("buckling_summary")["params"],
    }
    hashes = workspace.metadata("specimens")["inputs"] | workspace.metadata("predictions")["inputs"]
    inputs = [(name, digest) for name, digest in hashes.items() if not name.startswith("processed/")]
    frames |= {
        "errata": errata(),
        "settings": pd.DataFrame(_flattened(settings), columns=["parameter", "value"]),
        "inputs": pd.DataFrame(inputs, columns=["file", "SHA-256"]),
    }
    contents = Contents(frames, __version__, assumptions_text(CalibrationSettings(**of_stats["calibration"])))
    with publish(workspace, "report", tables) as out:
        parts, listed = Parts(out, "reports"), list(report_parts(contents))
        with progress_bar("Writing the report", len(listed) + 1) as advance:
            for name, work in listed:
                parts.files(name, work)
            for name, content in report_files(contents):
                out.file(f"reports/{name}", content)
            advance(1 + len(parts.kept))
            parts.finish(advance)
    log.info("report: %d tables and %d figures in reports/", len(contents.tables), len(contents.figures))


def _is_from_earlier_release(workspace: Workspace, name: str) -> bool:
    """Whether the table's stage has run, and did not write it then."""
    stage = next(stage for stage, names in WRITTEN.items() if name in names)
    receipt = read_receipt(workspace.root, stage)
    listed = receipt and f"processed/{name}.parquet" in receipt.outputs
    return workspace.has(STAGES[stage].table) and not listed


def _flattened(settings: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", str(value)
