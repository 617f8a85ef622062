"""`fit`."""

from pathlib import Path
from typing import Annotated

import typer

from panelbench.cli.completion import method_ids
from panelbench.cli.evidence_options import Numerical, Synthetic, Where, WithinValidity
from panelbench.cli.output import JsonOption, SetOption, pairs, show_json, write_plot
from panelbench.findings import UsageError

app = typer.Typer()


@app.command()
def fit(
    method: Annotated[str, typer.Argument(metavar="METHOD", autocompletion=method_ids)],
    free: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=START", help="A coefficient of --times, or a numeric option. May be repeated."),
    ] = None,
    times: Annotated[
        str | None, typer.Option(metavar="EXPR", help='Multiply the strength by this: "1 - a * exp(-(beta - c)**2)".')
    ] = None,
    where: Where = None,
    numerical: Numerical = False,
    within_validity: WithinValidity = False,
    synthetic: Synthetic = False,
    option: SetOption = None,
    save: Annotated[
        str | None, typer.Option(metavar="ID", help="Write it to methods/, as a method of this id.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw before and after: .svg, .pdf or .png.")
    ] = None,
    x: Annotated[str | None, typer.Option("--x", metavar="COLUMN", help="Draw them against this.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Fit an amendment of a method, and judge it on data left out of the fit."""
    from panelbench.api import fit as api
    from panelbench.cli.pages import page
    from panelbench.report.tables.fit import brief_fit

    if x and not plot:
        raise UsageError("--x is the axis of a plot, so it needs --plot FILE.")
    found = api.fit(
        method,
        pairs(free, "--free"),
        times=times,
        numerical=numerical,
        where=where,
        save=save,
        options=pairs(option, "--set") or None,
        within_validity=within_validity,
        synthetic=synthetic,
    )
    if as_json:
        show_json(found.to_dict())
    else:
        print(page(brief_fit(found.to_dict())), end="")
    if plot:
        write_plot(plot, found.plot(x))
