"""`init`, `run` and the single stages."""

from pathlib import Path
from typing import Annotated

import typer

from panelbench.stages.layout import FRONT_PAGE

app = typer.Typer()

Force = Annotated[bool, typer.Option("--force", help="Make everything again, even what is up to date.")]

STAGE_HELP = {
    "ingest": "Stage 1: validate raw/ and write it to processed/.",
    "predict": "Stage 2: run every method on every specimen.",
    "stats": "Stage 3: compare, regress and calibrate.",
    "report": "Stage 4: write the tables, figures and pages in reports/.",
    "buckling_study": "Side stage: judge the elastic buckling formulas.",
}


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Make a workspace with the bundled campaigns."""
    from panelbench.api import pipeline

    pipeline.init(folder)
    place = "" if folder.samefile(".") else f' -C "{folder}"'
    print(f"Made the workspace {folder.resolve()}\nNext: panelbench{place} run")


@app.command()
def run(force: Force = False) -> None:
    """Bring everything up to date, from raw/ to reports/."""
    from panelbench.api import pipeline
    from panelbench.stages.without import campaigns_with_results
    from panelbench.stages.workspace import Workspace

    known = campaigns_with_results(place := Workspace.at("."))
    stages = pipeline.run(force=force)
    done = f"Done in {stages['seconds'].sum():.0f} s."
    if stages["skipped"].all():
        done = "Everything is up to date; --force repeats the stages."
    print(f"{done} Open {Path(FRONT_PAGE).resolve()}")
    if known and not stages["skipped"].all():
        campaigns = place.read("campaigns").set_index("campaign")
        for name in sorted(campaigns_with_results(place) - known):
            flags = " --numerical" * (campaigns["kind"][name] == "numerical")
            flags += " --synthetic" * bool(campaigns["synthetic"][name])
            quoted = f'"{name}"' if " " in name else name
            print(f"See what the new campaign changes: panelbench compare --without {quoted}{flags}")


@app.command(hidden=True)
def split_params() -> None:
    """Write each section of params.yaml to a file of its own, for dvc.yaml."""
    from panelbench.stages.split_params import split_params
    from panelbench.stages.workspace import Workspace

    split_params(Workspace.at("."))


def _add_stage(stage: str) -> None:
    @app.command(stage.replace("_", "-"), help=STAGE_HELP[stage])
    def one_stage(force: Force = False) -> None:
        from panelbench.api import pipeline

        pipeline.run(stage=stage, force=force)


for name in STAGE_HELP:
    _add_stage(name)
