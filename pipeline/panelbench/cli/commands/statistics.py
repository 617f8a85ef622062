"""`compare` and `calibrate`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from panelbench.cli.commands.campaigns import HiddenOption
from panelbench.cli.completion import method_ids
from panelbench.cli.output import (
    SUFFIXES,
    Format,
    FormatOption,
    JsonOption,
    MethodsOption,
    OutputOption,
    plot_kind,
    show,
    show_json,
    write_file,
    write_plot,
)
from panelbench.findings import UsageError

if TYPE_CHECKING:
    import pandas as pd

    from panelbench.report.tables.model import Table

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
Numerical = Annotated[bool, typer.Option("--numerical", help="Use the numerical cases in place of the tests.")]
Full = Annotated[bool, typer.Option("--full", help="Show every column and table, and the exclusions.")]


@app.command()
def compare(
    method: MethodsOption = None,
    where: Where = None,
    by: Annotated[list[str] | None, typer.Option(metavar="COLUMN", help="Group on this. May be repeated.")] = None,
    table: Annotated[Shown, typer.Option(help="What to show.")] = Shown.methods,
    numerical: Numerical = False,
    damaged: Damaged = False,
    within_validity: WithinValidity = False,
    synthetic: Synthetic = False,
    full: Full = False,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the ratios: .svg, .pdf or .png.")] = None,
    form: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Compare the methods with the tests, and rank them."""
    from dataclasses import replace

    from panelbench.api.compare import comparison
    from panelbench.api.evidence import opened
    from panelbench.cli.pages import WIDTH, in_parts, page
    from panelbench.report.tables.brief_comparison import brief_comparison, brief_table
    from panelbench.report.tables.statistics import comparison_table, headline_table

    if plot:
        plot_kind(plot)
        if table is not Shown.methods:
            raise UsageError(f"--plot does not go with the table of {table.value}.")
    switches = {"damaged": damaged, "within_validity": within_validity, "synthetic": synthetic, "numerical": numerical}
    with opened(".") as place:
        frame, population, confidence = comparison(place, method or [], where, by or [], table.value, **switches)
    about = [f"{'FE' if numerical else 'Test'} / predicted", "damaged specimens" * damaged, where and f"where {where}"]
    title = ", ".join(filter(None, about))
    ranks = table is Shown.methods
    if ranks:
        reading = headline_table(frame, "comparison", title, numerical=numerical)
    else:
        reading = comparison_table(table.value, frame, numerical=numerical)
    form = form or SUFFIXES.get(output.suffix.lower() if output else "", Format.text)
    if form is not Format.text:
        show(reading if form in (Format.md, Format.latex) and not full else replace(reading, frame=frame), form, output)
    else:
        blocks = (
            brief_comparison(frame, title, WIDTH, numerical) if ranks else brief_table(table.value, frame, numerical)
        )
        if full and table is not Shown.exclusions:
            keys = frame.columns.get_loc("n")
            named = frame[list(dict.fromkeys([*frame.columns[:keys], "league", *frame.columns]))]
            every = replace(reading, title="Every column", frame=named, digits={})
            blocks += [*in_parts(every, named.columns.get_loc("n")), *_exclusions(population.exclusions)]
        if output:
            write_file(output, page(blocks))
        else:
            print(page(blocks), end="")
    if plot:
        from panelbench.report.figures.selection import selection_figure

        write_plot(plot, selection_figure(population.included, confidence, by or (), numerical=numerical))


@app.command()
def calibrate(
    method: Annotated[str | None, typer.Argument(metavar="[METHOD]", autocompletion=method_ids)] = None,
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
    hidden: HiddenOption = None,
    where: Where = None,
    numerical: Numerical = False,
    two_step: Annotated[
        bool, typer.Option("--two-step", help="Combine test / FE on the tests with FE / predicted on numerical cases.")
    ] = False,
    fe_method: Annotated[
        str | None, typer.Option(metavar="ID", help="Its FE predictions of the tests. Default: shell-fe.")
    ] = None,
    damaged: Damaged = False,
    within_validity: WithinValidity = False,
    synthetic: Synthetic = False,
    v_known: Annotated[float | None, typer.Option(help="V_delta, where it is known beforehand.")] = None,
    prior: Annotated[Path | None, typer.Option(metavar="FILE", help="The --json output for earlier tests.")] = None,
    lower_by: Annotated[float | None, typer.Option(help="Count the tests that lower a factor by this share.")] = None,
    full: Full = False,
    as_json: JsonOption = False,
) -> None:
    """Recommend a safety factor for a method.

    With --full or --json, also the partial factors of EN 1990 Annex D.8 and a resistance factor by FORM in detail.
    """
    from panelbench.api import calibrate as api
    from panelbench.cli.pages import brief_page, in_parts, page
    from panelbench.report.tables.brief_calibration import brief_calibration
    from panelbench.report.tables.calibration import assumptions_text, one_calibration

    shared: dict[str, Any] = {"where": where, "v_known": v_known, "prior": prior, "lower_by": lower_by}
    for_pairs: dict[str, Any] = {
        "v_rt": v_rt,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
        "hidden": hidden,
    }
    for_method: dict[str, Any] = {"damaged": damaged, "within_validity": within_validity, "synthetic": synthetic}
    for_method |= {"numerical": numerical, "two_step": two_step, "fe_method": fe_method}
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
    print(brief_page(brief_calibration(found, bool(lower_by)), whole=full), end="")
    if full:
        tables = [part for table in one_calibration(found) for part in in_parts(table)]
        print(f"\n{page([*tables, assumptions_text(found.assumptions), *_exclusions(found.exclusions)])}", end="")


def _exclusions(exclusions: "pd.DataFrame") -> list["Table"]:
    from panelbench.report.tables.statistics import exclusions_table

    return [exclusions_table(exclusions)] if len(exclusions) else []


def _refuse_any(options: dict[str, Any], needed: str) -> None:
    for name, value in options.items():
        if value is not None and value is not False:
            raise UsageError(f"--{name.replace('_', '-')} goes with {needed} only.")
