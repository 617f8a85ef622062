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
)
from panelbench.cli.reader_options import reader_options
from panelbench.stages.destinations import write_file

app = typer.Typer()

KeepOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Keep the models of shell-fe, and pictures of their collapse, here.")
]
FactorOption = Annotated[
    str | None,
    typer.Option(metavar="NUMBER|recommended", help="The safety factor on all loads, or that of each row's league."),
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
    factor: FactorOption = None,
    settings: SetOption = None,
    full: Annotated[bool, typer.Option("--full", help="Show every row with its status, mode and remarks.")] = False,
    inputs: Annotated[bool, typer.Option("--inputs", help="Add the table's columns and both slendernesses.")] = False,
    form: FormatOption = None,
    output: OutputOption = None,
    keep: KeepOption = None,
    **reading: Any,
) -> None:
    """Predict the panels of any table, or check them against design loads.

    With a column sigma_design or P_design, each row gets its utilisation. With --factor alone, it gets its design
    resistance beside its other loads. Only --factor recommended needs a workspace.
    """
    from panelbench.api.assess import read_and_assess, with_inputs
    from panelbench.campaigns.specimens import WITH_LOAD_CASES
    from panelbench.cli.pages import in_parts, page
    from panelbench.report.tables.assessment import panels_by_methods
    from panelbench.report.tables.model import Table

    options = pairs(settings, "--set")
    table, results = read_and_assess(file, method, factor=factor, options=options, keep=keep, **reading)
    if is_text(form) and not output:
        if not (full or inputs):
            blocks = panels_by_methods(results, table)
            parts = [part for block in blocks for part in (in_parts(block) if isinstance(block, Table) else [block])]
            print(page([*parts, "--full or --output FILE gives each row's failure mode and assumptions."]), end="")
            return
        results = results.drop(columns=[name for name in RARE if not any(map(_is_filled, results[name]))])
    if inputs:
        results = with_inputs(results, table).rename(columns={each.name: each.header for each in WITH_LOAD_CASES})
    title = f"{'Design check' if 'factor' in results else 'Predictions'} for {file.name}"
    show(Table("predictions", title, results), form, output)


@app.command()
@reader_options()
def explain(
    specimen: Annotated[str, typer.Argument(metavar="SPECIMEN", help="Its name, or CAMPAIGN/NAME.")],
    method: Annotated[str, typer.Argument(metavar="METHOD", autocompletion=method_ids)],
    file: Annotated[Path | None, typer.Option(help="Take the specimen from this table.")] = None,
    load_case: Annotated[str | None, typer.Option(metavar="NAME", help="One of its load cases there.")] = None,
    factor: FactorOption = None,
    settings: SetOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a sheet: .html to print, or .md, .txt or .xlsx.")
    ] = None,
    as_json: JsonOption = False,
    keep: KeepOption = None,
    **reading: Any,
) -> None:
    """Print a calculation, value by value, with equation numbers."""
    from panelbench.api.explain import explain as calculate
    from panelbench.cli.sheets import check_sheet_name, sheet_as

    kind = check_sheet_name(output) if output else ".txt"
    asked: dict[str, Any] = {"load_case": load_case, "factor": factor, "options": pairs(settings, "--set")}
    found = calculate(specimen, method, specimens=file, keep=keep, **asked, **reading)
    source = file.name if file else f"campaign {found.prediction['campaign']}"
    if output:
        write_file(output, sheet_as(kind, found, source))
    if as_json:
        show_json(vars(found))
    elif not output:
        print(sheet_as(kind, found, source), end="")


def _is_filled(value: object) -> bool:
    return value != "" and not (isinstance(value, float) and math.isnan(value))
