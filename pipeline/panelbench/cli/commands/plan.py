"""`plan`."""

from pathlib import Path
from typing import Annotated

import typer

from panelbench.cli.completion import method_ids
from panelbench.cli.output import JsonOption, show_json, write_plot

app = typer.Typer()


@app.command()
def plan(
    max_load: Annotated[str, typer.Option(metavar="LOAD", help='The capacity of the rig, such as "5 MN".')],
    max_length: Annotated[str, typer.Option(metavar="LENGTH", help='The longest specimen, such as "3 m".')],
    specimens: Annotated[int, typer.Option(metavar="N", help="How many to propose.")] = 8,
    study: Annotated[Path | None, typer.Option(metavar="FILE", help="A study file with ranges of your own.")] = None,
    method: Annotated[
        str, typer.Option("--method", "-m", metavar="ID", help="Whose factor to simulate.", autocompletion=method_ids)
    ] = "collapse",
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write the table: .csv or .xlsx.")] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the plan: .svg, .pdf or .png.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Propose the specimens that add most to the evidence."""
    from panelbench.api import plan as api
    from panelbench.cli.pages import page
    from panelbench.report.tables import plan as shown
    from panelbench.report.tables.model import Table

    found = api.plan(specimens, max_load=max_load, max_length=max_length, study=study, method=method, output=output)
    if plot:
        write_plot(plot, found.plot())
    if as_json:
        show_json({name: value for name, value in vars(found).items() if name != "places"})
        return
    written = f"Type the measurements into {output}, and then add it with `panelbench add NAME FILE`."
    blocks: list[Table | str] = [
        shown.panels_table(found.specimens, found.places),
        shown.loads_table(found.specimens, found.overstrength, found.margin),
        shown.what_to_expect(found.coverage, found.outlook, found.places),
        shown.what_to_measure(*found.mean_ratios_by_bow),
        written if output else "--output FILE.xlsx writes the specimen table.",
    ]
    print(page(blocks), end="")
