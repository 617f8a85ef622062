"""The report stage: the processed tables into `reports/`."""

from collections.abc import Iterator, Mapping

import pandas as pd

from panelbench.campaigns.dataset import SPECS
from panelbench.findings import log
from panelbench.methods.errata import errata
from panelbench.report.assemble import report_files
from panelbench.report.contents import Contents
from panelbench.report.tables.calibration import assumptions_text
from panelbench.stages import buckling_study, predict, stats
from panelbench.stages.store import publish
from panelbench.stages.workspace import Workspace
from panelbench.stats.settings import CalibrationSettings
from panelbench.version import __version__

READS = (*(spec.name for spec in SPECS), "findings", *predict.TABLES, *stats.TABLES, *buckling_study.TABLES)
OWNS = tuple(f"reports/{folder}/*" for folder in ("tables", "figures", "methods", "specimens"))


def report(workspace: Workspace) -> None:
    """Write the tables, figures and pages."""
    workspace.warn_if_stale()
    if workspace.metadata("summary")["inputs"] != workspace.table_hashes(*stats.READS):
        log.warning("warning: the statistics are older than the predictions. Run `panelbench stats` first.")
    frames = {name: workspace.read(name) for name in READS}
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
    with publish(workspace.root, "report", {}, OWNS) as out:
        for name, content in report_files(contents):
            out.path(f"reports/{name}").write_bytes(content if isinstance(content, bytes) else content.encode())
    log.info("report: %d tables and %d figures in reports/", len(contents.tables), len(contents.figures))


def _flattened(settings: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", str(value)
