"""`record`, `coupon`, `survey` and `profile`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from panelbench.cli.output import JsonOption, pairs, show, show_json, show_values, write_plot
from panelbench.cli.reader_options import reader_options
from panelbench.findings import Notice, UsageError

if TYPE_CHECKING:
    from panelbench.report.tables.model import Table

app = typer.Typer()


def _option(flag: str, metavar: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=meaning)


File = Annotated[Path, typer.Argument(metavar="FILE", help="The laboratory's file, as it is.")]
Load = Annotated[str | None, _option("--load", "COL", "The load channel.")]
Plot = Annotated[Path | None, _option("--plot", "FILE", "Draw it: .svg, .pdf or .png.")]
Thickness = Annotated[float | None, _option("--thickness", "MM", "The plate's thickness.")]


@app.command()
@reader_options(without=("mapping",))
def record(
    file: File,
    load: Load = None,
    shortening: Annotated[
        list[str] | None, _option("--shortening", "COL", "The shortening channel. Several are averaged.")
    ] = None,
    deflection: Annotated[str | None, _option("--deflection", "COL", "The lateral deflection channel.")] = None,
    time: Annotated[str | None, _option("--time", "COL", "The time channel, by which holds are found.")] = None,
    gauges: Annotated[list[str] | None, _option("--gauge", "COL", "A strain gauge on the plate. Repeat it.")] = None,
    area: Annotated[float | None, _option("--area", "MM2", "Gross area, for EA/L.")] = None,
    length: Annotated[float | None, _option("--length", "MM", "Length, for EA/L.")] = None,
    modulus: Annotated[float | None, _option("--E", "MPA", "Young's modulus, for EA/L. Default: 206000.")] = None,
    p_test: Annotated[float | None, _option("--p-test", "KN", "Warn if the peak differs from this load.")] = None,
    digitised: Annotated[
        bool | None, typer.Option("--digitised/--no-digitised", help="Whether the points come from a figure.")
    ] = None,
    dataset: Annotated[str | None, _option("--dataset", "NAME", "One of several digitised curves in FILE.")] = None,
    fy: Annotated[float | None, _option("--fy", "MPA", "Yield stress, for a figure's axes in fy and fy/E.")] = None,
    plot: Plot = None,
    as_json: JsonOption = False,
    **reading: Any,
) -> None:
    """Peak load, stiffness, holds and collapse from one load-shortening record."""
    from panelbench.api import measurements as api
    from panelbench.report.tables.measurements import holds_table, record_values

    result = api.record(
        file,
        load=load,
        shortening=shortening or None,
        deflection=deflection,
        time=time,
        gauges=gauges or None,
        area=area,
        length=length,
        E=modulus,
        P_test=p_test,
        digitised=digitised,
        dataset=dataset,
        fy=fy,
        **reading,
    )
    if plot is not None:
        from panelbench.report.figures.measurements import record_figure

        write_plot(plot, record_figure(result.curve, result.summary, result.holds, file.name))
    _show(file, result, record_values(result), holds_table(result.holds), as_json=as_json)


@app.command()
@reader_options(without=("mapping",))
def coupon(
    file: File,
    area: Annotated[float | None, _option("--area", "MM2", "Original cross-section, if FILE lacks it.")] = None,
    gauge_length: Annotated[float | None, _option("--gauge-length", "MM", "Turns an extension into strain.")] = None,
    load: Load = None,
    strain: Annotated[str | None, _option("--strain", "COL", "The strain or extension channel.")] = None,
    plot: Plot = None,
    as_json: JsonOption = False,
    **reading: Any,
) -> None:
    """Modulus, yield, proof and tensile strength from one tensile test."""
    from panelbench.api import measurements as api
    from panelbench.report.tables.measurements import coupon_values

    result = api.coupon(
        file,
        area=area,
        gauge_length=gauge_length,
        load=load,
        strain=strain,
        **reading,
    )
    if plot is not None:
        from panelbench.report.figures.measurements import coupon_figure

        write_plot(plot, coupon_figure(result, file.name))
    _show(file, result, coupon_values(result), as_json=as_json)


@app.command()
@reader_options()
def survey(
    file: File,
    length: Annotated[float | None, _option("--length", "MM", "The plate's length. Default: the survey's.")] = None,
    spacing: Annotated[float | None, _option("--spacing", "MM", "Stiffener spacing, or a plate's width.")] = None,
    stiffeners: Annotated[int | None, _option("--stiffeners", "N", "How many there are; 0 for a plate.")] = None,
    width: Annotated[float | None, _option("--width", "MM", "Overall width. Default: the survey's.")] = None,
    thickness: Thickness = None,
    web_height: Annotated[float | None, _option("--web-height", "MM", "For the sideways deflection.")] = None,
    stiffeners_at: Annotated[
        list[float] | None, _option("--stiffener-at", "MM", "Where a stiffener lies across FILE. Repeat it.")
    ] = None,
    along: Annotated[str | None, _option("--along", "AXIS", "The axis along the stiffener: x, y or z.")] = None,
    normal: Annotated[str | None, _option("--normal", "AXIS", "The axis normal to the plate.")] = None,
    z_towards: Annotated[
        str | None, _option("--z-towards", "SIDE", "Where the normal axis points: stiffener or plate.")
    ] = None,
    plot: Plot = None,
    as_json: JsonOption = False,
    **reading: Any,
) -> None:
    """Bow, out-of-flatness and mode amplitudes from one survey or scan."""
    from panelbench.api import measurements as api
    from panelbench.report.tables.measurements import ranges_table, survey_values

    result = api.survey(
        file,
        length=length,
        spacing=spacing,
        stiffeners=stiffeners,
        width=width,
        thickness=thickness,
        web_height=web_height,
        stiffeners_at=stiffeners_at or None,
        along=along,
        normal=normal,
        z_towards=z_towards,
        columns=reading.pop("mapping", None),
        **reading,
    )
    if plot is not None:
        from panelbench.report.figures.measurements import survey_figure

        write_plot(plot, survey_figure(result.points, result.modes, file.name))
    _show(file, result, survey_values(result), ranges_table(result.ranges), as_json=as_json)


@app.command()
@reader_options()
def profile(
    file: File,
    thickness: Thickness = None,
    fy: Annotated[float | None, _option("--fy", "MPA", "The plate's yield stress, for the tension block.")] = None,
    modulus: Annotated[float | None, _option("--E", "MPA", "Young's modulus, for strains. Default: 206000.")] = None,
    areas: Annotated[
        list[str] | None, _option("--area", "PART=MM2", "A part's area, for the balance of several. Repeat it.")
    ] = None,
    positive: Annotated[
        str | None, _option("--positive", "SIGN", "What a positive reading is: tension or compression.")
    ] = None,
    plot: Plot = None,
    as_json: JsonOption = False,
    **reading: Any,
) -> None:
    """Mean compression and tension block from one residual stress profile."""
    from panelbench.api import measurements as api
    from panelbench.report.tables.measurements import profile_values, residual_stresses_table

    try:
        sizes = {part: float(area) for part, area in pairs(areas, "--area").items()}
    except ValueError:
        raise UsageError("--area takes a part and a number, as in `--area web=660`.") from None
    result = api.profile(
        file,
        thickness=thickness,
        fy=fy,
        E=modulus,
        areas=sizes,
        positive=positive,
        columns=reading.pop("mapping", None),
        **reading,
    )
    if plot is not None:
        from panelbench.report.figures.measurements import profile_figure

        write_plot(plot, profile_figure(result.readings, result.parts, file.name))
    others = result.parts.loc[result.parts["part"] != "plate", ["part", "mean_compression", "peak_tension"]]
    _show(file, result, profile_values(result), residual_stresses_table(others), as_json=as_json)


def _show(file: Path, result: Any, values: dict[str, object], table: "Table | None" = None, *, as_json: bool) -> None:
    """Warnings and notices have gone to standard error. The other notes belong to the result."""
    notes = [found for found in result.findings if found.severity == "note"]
    if as_json:
        fields = {name: value for name, value in vars(result).items() if name not in ("curve", "points", "findings")}
        warnings = [found.message for found in result.findings if found.severity == "warning"]
        show_json({**fields, "warnings": warnings, "notes": [found.message for found in notes]})
        return
    show_values(str(file), values)
    if table is not None and len(table.frame):
        print()
        show(table)
    if notes := [found for found in notes if not isinstance(found, Notice)]:
        print("", *notes, sep="\n")
