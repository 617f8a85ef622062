"""`compare` and `calibrate`."""

import textwrap
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from panelbench.cli.output import (
    SUFFIXES,
    Format,
    FormatOption,
    JsonOption,
    MethodsOption,
    OutputOption,
    show,
    show_json,
)
from panelbench.findings import UsageError

app = typer.Typer()


class Shown(StrEnum):
    methods = "methods"
    pairs = "pairs"
    modes = "modes"
    exclusions = "exclusions"


Where = Annotated[
    str | None,
    typer.Option(metavar="EXPR", help="Keep the rows that meet this: \"campaign != 'ssc-399' and beta < 3\"."),
]
Damaged = Annotated[bool, typer.Option("--damaged", help="Use the damaged specimens instead of the as-built ones.")]
WithinValidity = Annotated[bool, typer.Option("--within-validity", help="Leave out predictions that are flagged.")]
Synthetic = Annotated[bool, typer.Option("--synthetic", help="Count campaigns that are marked synthetic too.")]


@app.command()
def compare(
    method: MethodsOption = None,
    where: Where = None,
    by: Annotated[list[str] | None, typer.Option(metavar="COLUMN", help="Group on this. May be repeated.")] = None,
    table: Annotated[Shown, typer.Option(help="What to show.")] = Shown.methods,
    damaged: Damaged = False,
    within_validity: WithinValidity = False,
    synthetic: Synthetic = False,
    form: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Compare the methods with the tests, and rank them."""
    from dataclasses import replace

    from panelbench.api import compare as api
    from panelbench.report.tables.statistics import comparison_table, headline_table

    switches = {"damaged": damaged, "within_validity": within_validity, "synthetic": synthetic}
    frame = api.compare(method, where=where, by=by, table=table.value, workspace=".", **switches)
    if table is not Shown.methods:
        show(comparison_table(table.value, frame), form, output)
        return
    title = f"Test / predicted{', damaged specimens' if damaged else ''}{f', where {where}' if where else ''}"
    for_reading = headline_table(frame, "comparison", title)
    in_full = (form or SUFFIXES.get(output.suffix.lower() if output else "")) in (Format.csv, Format.xlsx, Format.json)
    show(replace(for_reading, frame=frame) if in_full else for_reading, form, output)


@app.command()
def calibrate(
    method: Annotated[str | None, typer.Argument(metavar="[METHOD]")] = None,
    pairs: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A CSV or XLSX table, instead of a method.")
    ] = None,
    test: Annotated[str | None, typer.Option(metavar="COL", help="Its column of test results.")] = None,
    predicted: Annotated[str | None, typer.Option(metavar="COL", help="Its column of predictions.")] = None,
    v_rt: Annotated[
        float | None, typer.Option(help="Its predictions' COV from the basic variables. Default: 0.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Its sheet.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Its text encoding.")] = None,
    decimal: Annotated[str | None, typer.Option(metavar="MARK", help="Its decimal mark.")] = None,
    where: Where = None,
    damaged: Damaged = False,
    within_validity: WithinValidity = False,
    synthetic: Synthetic = False,
    v_known: Annotated[float | None, typer.Option(help="V_delta, where it is known beforehand.")] = None,
    prior: Annotated[Path | None, typer.Option(metavar="FILE", help="The --json output for earlier tests.")] = None,
    lower_by: Annotated[float | None, typer.Option(help="Count the tests that lower a factor by this share.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Derive partial factors by EN 1990 Annex D.8, and a resistance factor by FORM."""
    from panelbench.api import calibrate as api
    from panelbench.report.tables.calibration import assumptions_text, one_calibration

    shared: dict[str, Any] = {"where": where, "v_known": v_known, "prior": prior, "lower_by": lower_by}
    for_pairs: dict[str, Any] = {"v_rt": v_rt, "sheet": sheet, "encoding": encoding, "decimal": decimal}
    for_method: dict[str, Any] = {"damaged": damaged, "within_validity": within_validity, "synthetic": synthetic}
    if method and not (pairs or test or predicted):
        _refuse_any(for_pairs, "--pairs")
        found = api.calibrate(method, **shared, **for_method)
    elif pairs and test and predicted and not method:
        _refuse_any(for_method, "a METHOD")
        found = api.calibrate_pairs(pairs, test=test, predicted=predicted, **shared, **for_pairs)
    else:
        raise UsageError("Give either a METHOD, or all of --pairs FILE --test COL --predicted COL.")
    if as_json:
        show_json(found.to_dict())
        return
    main, *details = one_calibration(found)
    show(main)
    for line in (assumptions_text(found.assumptions), *(f"Take care: {text}" for text in found.warnings)):
        print(textwrap.fill(line, 110, subsequent_indent="  "))
    for table in details:
        print()
        show(table)


def _refuse_any(options: dict[str, Any], needed: str) -> None:
    for name, value in options.items():
        if value is not None and value is not False:
            raise UsageError(f"--{name.replace('_', '-')} goes with {needed} only.")
