"""The report stage: the processed tables into `reports/`."""

from collections.abc import Iterator, Mapping

import pandas as pd

from panelbench import jobs
from panelbench.conversion import to_panels
from panelbench.fields.keys import NAMES
from panelbench.fields.predictions import PREDICTIONS
from panelbench.findings import log
from panelbench.mechanics.section import flange_offset, gross_section
from panelbench.method_runs.moments import score_moments, whole_moments
from panelbench.methods.errata import errata
from panelbench.progress import progress_bar
from panelbench.report.assemble import OF_CASES, report_files, report_parts, workbook
from panelbench.report.contents import Contents
from panelbench.report.tables.calibration import assumptions_text
from panelbench.stages import buckling_study, ingest, predict, stats
from panelbench.stages.basis import of_kind
from panelbench.stages.data_package import data_package
from panelbench.stages.freshness import STAGES
from panelbench.stages.parts import Parts
from panelbench.stages.publishing import Outputs, publish
from panelbench.stages.results import load_methods
from panelbench.stages.sensitivities import at_mean_steel
from panelbench.stages.storage.ownership import DATA_PACKAGE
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
    """Write the tables, figures and pages, and the description of `processed/`."""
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
    frames |= _derived(workspace, frames) | {
        "errata": errata(),
        "settings": pd.DataFrame(_flattened(settings), columns=["parameter", "value"]),
        "inputs": pd.DataFrame(inputs, columns=["file", "SHA-256"]),
    }
    contents = Contents(frames, __version__, assumptions_text(CalibrationSettings(**of_stats["calibration"])))
    with publish(workspace, "report", tables) as out:
        kept = _write(contents, out)
        out.file(DATA_PACKAGE, data_package(workspace, tables, settings))
    log.info("report: %d tables and %d figures in reports/", len(contents.tables), len(contents.figures))
    if OF_CASES in kept and contents.cases.tables:
        log.info("report: the numerical cases are unchanged, so their pages and tables are kept")


def _write(contents: Contents, out: Outputs) -> list[str]:
    """Returns the names of the parts that were kept."""
    book, work = workbook(contents)
    making_book, parts, listed = jobs.start(work), Parts(out, "reports"), list(report_parts(contents))
    with progress_bar("Writing the report", len(listed) + 1) as advance:
        for name, part in listed:
            parts.files(name, part)
        for name, content in report_files(contents):
            out.file(f"reports/{name}", content)
        advance(1 + len(parts.kept))
        parts.finish(advance)
        out.file(f"reports/{book}", making_book.result())
    return parts.kept


def _derived(workspace: Workspace, frames: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """What the report shows and no stage stores. It is computed here, since `report/` only arranges and draws."""
    specimens, curves, summary = (frames[name] for name in ("specimens", "collapse_curves", "collapse_summary"))
    panels = to_panels(specimens)
    sizes = {name: getattr(panels, name) for name in ("b", "t", "hw", "tw", "bf", "tf")}
    predictions = of_kind(workspace, frames["predictions"]).reindex(
        columns=list(dict.fromkeys([*NAMES, *PREDICTIONS.names]))
    )
    return {
        "methods": load_methods(workspace),
        "sections": specimens[NAMES].assign(
            **sizes, offset=flange_offset(panels), centroid=gross_section(panels).z_outer
        ),
        "collapse_curves": curves.assign(moment=whole_moments(curves, summary, specimens)),
        "collapse_moments": score_moments(curves, summary, specimens, frames["response_points"]),
        "predictions_at_mean_steel": at_mean_steel(predictions, frames["nominal_steel"]),
    }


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
