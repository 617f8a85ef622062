"""`compare`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from panelbench.cli.completion import campaign_names
from panelbench.cli.evidence_options import Damaged, Full, Numerical, Synthetic, Where, WithinValidity, exclusion_tables
from panelbench.cli.output import (
    SUFFIXES,
    Format,
    FormatOption,
    MethodsOption,
    OutputOption,
    SetOption,
    pairs,
    plot_kind,
    show,
    write_file,
    write_plot,
)
from panelbench.findings import UsageError

app = typer.Typer()


class Shown(StrEnum):
    methods = "methods"
    pairs = "pairs"
    modes = "modes"
    regions = "regions"
    exclusions = "exclusions"


@app.command()
def compare(
    method: MethodsOption = None,
    where: Where = None,
    by: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Group on this, or on its bins: beta:1.4,2.6. May be repeated."),
    ] = None,
    without: Annotated[
        str | None,
        typer.Option(metavar="CAMPAIGN", help="Show what this campaign changes.", autocompletion=campaign_names),
    ] = None,
    table: Annotated[Shown, typer.Option(help="What to show.")] = Shown.methods,
    numerical: Numerical = False,
    damaged: Damaged = False,
    within_validity: WithinValidity = False,
    synthetic: Synthetic = False,
    option: SetOption = None,
    full: Full = False,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the ratios: .svg, .pdf or .png.")] = None,
    x: Annotated[str | None, typer.Option("--x", metavar="COLUMN", help="Draw them against this.")] = None,
    form: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Compare the methods with the tests, and rank them."""
    from dataclasses import replace
    from functools import partial

    from panelbench.api.compare import comparison
    from panelbench.api.evidence import opened
    from panelbench.cli.pages import WIDTH, in_parts, page
    from panelbench.report.synthetic import labelled, stamped
    from panelbench.report.tables.brief_comparison import brief_comparison, brief_table
    from panelbench.report.tables.regions import brief_regions, regions_for_reading
    from panelbench.report.tables.statistics import comparison_table, headline_table
    from panelbench.stats.population import count_synthetic
    from panelbench.stats.wording import synthetic_label

    if x and not plot:
        raise UsageError("--x is the axis of a plot, so it needs --plot FILE.")
    if plot:
        plot_kind(plot)
        if table is not Shown.methods:
            raise UsageError(f"--plot does not go with the table of {table.value}.")
    switches = {"damaged": damaged, "within_validity": within_validity, "synthetic": synthetic, "numerical": numerical}
    options = pairs(option, "--set")
    about = [f"{'FE' if numerical else 'Test'} / predicted", "damaged specimens" * damaged, where and f"where {where}"]
    title = ", ".join(filter(None, [*about, *(f"with {key} = {value}" for key, value in options.items())]))
    if without is not None:
        from panelbench.api.campaign_effect import campaign_effect, check_without
        from panelbench.cli.campaign_effect import show_effect

        check_without(by or x, table.value)
        with opened(".") as place:
            effect = campaign_effect(place, without, method or [], where, options, **switches)
        show_effect(effect, title, form, output, plot, full=full, numerical=numerical)
        return
    with opened(".") as place:
        found = comparison(place, method or [], where, by or [], table.value, options, **switches)
    frame, population = found.frame, found.population
    made_up = max(
        count_synthetic(population.included), frame["n_synthetic"].max() if "n_synthetic" in frame and len(frame) else 0
    )
    if plot:
        from panelbench.api.selection_plot import selection_figure

        draw = partial(selection_figure, population.included, found.confidence, found.by, x=x, numerical=numerical)
        figure = stamped(draw) if made_up else draw()
    ranks = table is Shown.methods
    if ranks:
        reading = headline_table(frame, "comparison", title, numerical=numerical)
    elif table is Shown.regions:
        reading = regions_for_reading(frame, title, numerical)
    else:
        reading = comparison_table(table.value, frame, numerical=numerical)
    reading = labelled(reading, made_up)
    form = form or SUFFIXES.get(output.suffix.lower() if output else "", Format.text)
    if form is not Format.text:
        show(reading if form in (Format.md, Format.latex) and not full else replace(reading, frame=frame), form, output)
    else:
        if ranks:
            blocks = brief_comparison(frame, title, WIDTH, numerical)
        elif table is Shown.regions:
            blocks = brief_regions(frame, title, numerical)
        else:
            blocks = brief_table(table.value, frame, numerical)
        if full and table is not Shown.exclusions:
            keys = frame.columns.get_loc("n")
            named = frame[list(dict.fromkeys([*frame.columns[:keys], "league", *frame.columns]))]
            named = named.drop(columns=["gamma_M_star_tests", "governed_by"] * numerical, errors="ignore")
            every = replace(reading, title="Every column", frame=named, digits={})
            blocks += [*in_parts(every, named.columns.get_loc("n")), *exclusion_tables(population.exclusions)]
        blocks = [synthetic_label(made_up), *blocks] if made_up else blocks
        if output:
            write_file(output, page(blocks))
        else:
            print(page(blocks), end="")
    if plot:
        write_plot(plot, figure)
