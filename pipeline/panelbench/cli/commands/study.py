"""`study`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from panelbench.cli.output import SetOption, pairs, show
from panelbench.cli.reader_options import reader_options

app = typer.Typer()


@app.command()
@reader_options()
def study(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The campaign's folder in raw/.")],
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="Ranges (.toml) or a table of panels. Without it, NAME.toml is started."),
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="List the cases, and solve nothing.")] = False,
    predict: Annotated[
        bool, typer.Option("--predict", help="Analyse the tests of the campaign NAME, and store that with them.")
    ] = False,
    settings: SetOption = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Solvers at once. Default: one for each core.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    keep: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep each model's input file and collapsed shape here.")
    ] = None,
    **reading: Any,
) -> None:
    """Make or extend a numerical campaign by finite elements.

    It needs the solver CalculiX. The same command resumes after an interruption, and solves only the cases that the
    campaign lacks.
    """
    from panelbench.api import study as api
    from panelbench.report.tables.model import Table

    options = pairs(settings, "--set")
    made = api.study(
        name,
        file,
        predict=predict,
        dry_run=dry_run,
        options=options,
        workers=workers,
        scheduler=scheduler,
        keep=keep,
        **reading,
    )
    cases = made.cases
    if made.path is None:
        show(Table("cases", f"The {len(cases)} cases of {name}", cases))
    elif predict:
        counts = ", ".join(f"{count} {status}" for status, count in cases["status"].value_counts().items())
        print(f"Stored raw/{name}/{made.path.name}: {counts}.\nNext: panelbench run")
    elif file is None:
        print(f"Wrote {made.path.name}. Set its ranges, then: panelbench study {name} {made.path.name}")
    else:
        peaks, bounds = (cases.reindex(columns=["collapsed"])["collapsed"].eq(word).sum() for word in ("yes", "no"))
        print(f"raw/{name} now has {len(cases)} numerical case(s), of which {peaks} passed their peak.")
        if peaks < len(cases):
            print(f"{bounds} are lower bounds and {len(cases) - peaks - bounds} have no result:")
            for reason, names in cases.groupby("analysis")["specimen"]:
                print(f"  {reason}: {', '.join(names)}")
        print("Next: panelbench run, then: panelbench compare --numerical")
