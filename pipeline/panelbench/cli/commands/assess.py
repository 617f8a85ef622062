"""`methods`, `assess` and `explain`."""

import math
import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer

from panelbench.cli.completion import method_ids
from panelbench.cli.output import (
    FormatOption,
    JsonOption,
    MethodsOption,
    OutputOption,
    SetOption,
    is_text,
    pairs,
    show,
    show_json,
    show_values,
)
from panelbench.cli.reader_options import reader_options

app = typer.Typer()

KeepOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Keep the models of shell-fe, and pictures of their collapse, here.")
]
# Columns that few methods fill. A terminal shows them only where one does.
RARE = ("own_rule", "P_stronger_bow_kN", "ratio_stronger_bow")
BRIEF = ("reference", "equations", "validity", "modes", "evidence")


@app.command()
def methods(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Show these in full.", autocompletion=method_ids)
    ] = None,
    form: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """List the methods, with reference, validity and evidence."""
    from panelbench.api.assess import list_methods
    from panelbench.report.tables.model import Table, display

    frame = list_methods(ids)
    if output or not is_text(form):
        show(Table("methods", "Methods", frame), form, output)
        return
    for row in frame.to_dict("records"):
        print(f"{row['method']}: {row['title']}")
        for key in frame.columns[2:] if ids else BRIEF:
            start = f"  {key.replace('_', ' '):<16}"
            print(textwrap.fill(display(row[key]) or "-", 110, initial_indent=start, subsequent_indent=" " * 18))
        print()


@app.command()
@reader_options()
def assess(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A specimen table: CSV or XLSX.")],
    method: MethodsOption = None,
    settings: SetOption = None,
    form: FormatOption = None,
    output: OutputOption = None,
    keep: KeepOption = None,
    **reading: Any,
) -> None:
    """Predict the specimens of any table, with no workspace."""
    from panelbench.api import assess as api
    from panelbench.report.tables.model import Table

    predictions = api.assess(
        file,
        method,
        options=pairs(settings, "--set"),
        keep=keep,
        **reading,
    )
    if is_text(form) and not output:
        predictions = predictions.drop(columns=[name for name in RARE if not any(map(_is_filled, predictions[name]))])
    show(Table("predictions", f"Predictions for {file.name}", predictions), form, output)


@app.command()
@reader_options()
def explain(
    specimen: Annotated[str, typer.Argument(metavar="SPECIMEN", help="Its name, or CAMPAIGN/NAME.")],
    method: Annotated[str, typer.Argument(metavar="METHOD", autocompletion=method_ids)],
    file: Annotated[Path | None, typer.Option(help="Take the specimen from this table.")] = None,
    settings: SetOption = None,
    as_json: JsonOption = False,
    keep: KeepOption = None,
    **reading: Any,
) -> None:
    """Print a calculation, value by value, with equation numbers."""
    from panelbench.api import assess as api
    from panelbench.report.tables.model import Table

    found = api.explain(specimen, method, specimens=file, options=pairs(settings, "--set"), keep=keep, **reading)
    if as_json:
        show_json(vars(found))
        return
    print(f"{specimen} by {method}: {found.title}\n{found.reference}\n")
    for part, steps in found.steps.groupby("part", sort=False):
        values = [f"{value:.5g}" if abs(value) < 1e4 else f"{value:,.0f}" for value in steps["value"]]
        shown = steps.drop(columns="part").assign(value=values).replace("nan", "-")
        show(Table("steps", str(part).capitalize(), shown.loc[:, (shown != "").any()]))
        print()
    hidden = {"specimen", "method", *(name for name in RARE if not _is_filled(found.prediction[name]))}
    show_values("Result", {key: value for key, value in found.prediction.items() if key not in hidden})


def _is_filled(value: object) -> bool:
    return value != "" and not (isinstance(value, float) and math.isnan(value))
