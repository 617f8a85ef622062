"""`init`, `run` and the single stages."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()

STAGE_HELP = {
    "ingest": "Stage 1: validate the campaigns in raw/ and write them to processed/.",
    "predict": "Stage 2: run every method on every specimen.",
    "stats": "Stage 3: compare, regress and calibrate.",
    "report": "Stage 4: write the tables, figures and pages in reports/.",
    "buckling_study": "Side stage: judge the elastic buckling formulas against eigenvalues.",
}


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Make a workspace with the published campaigns."""
    from panelbench.api import pipeline

    pipeline.init(folder)
    place = "" if folder.samefile(".") else f' -C "{folder}"'
    print(f"Made the workspace {folder.resolve()}\nNext: panelbench{place} run")


@app.command()
def run() -> None:
    """Run the whole pipeline, from raw/ to reports/."""
    from panelbench.api import pipeline

    seconds = pipeline.run()["seconds"].sum()
    print(f"Done in {seconds:.0f} s. Open {Path('reports/index.html').resolve()}")


def _add_stage(stage: str) -> None:
    @app.command(stage.replace("_", "-"), help=STAGE_HELP[stage])
    def one_stage() -> None:
        from panelbench.api import pipeline

        pipeline.run(stage=stage)


for name in STAGE_HELP:
    _add_stage(name)
