"""`record` and `coupon`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from panelbench.cli.output import JsonOption, pairs, show, show_json, show_values

app = typer.Typer()


def _option(flag: str, metavar: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=meaning)


File = Annotated[Path, typer.Argument(metavar="FILE", help="The testing machine's export: text or a workbook.")]
Load = Annotated[str | None, _option("--load", "COL", "The load channel.")]
Units = Annotated[list[str] | None, _option("--unit", "COL=UNIT", "A unit that FILE lacks. May be repeated.")]
Decimal = Annotated[str | None, _option("--decimal", "MARK", "The decimal mark, . or , where FILE leaves it open.")]
Encoding = Annotated[str | None, _option("--encoding", "NAME", "The encoding of FILE, such as cp1251.")]
Sheet = Annotated[str | None, _option("--sheet", "NAME", "The sheet of FILE to read.")]
Plot = Annotated[Path | None, _option("--plot", "FILE", "Draw the curve: .svg, .pdf or .png.")]


@app.command()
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
    units: Units = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    plot: Plot = None,
    as_json: JsonOption = False,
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
        units=pairs(units, "--unit"),
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    if plot is not None:
        from panelbench.report.figures.measurements import record_figure
        from panelbench.report.figures.style import save_figure

        save_figure(record_figure(result.curve, result.summary, result.holds, file.name), plot)
    if as_json:
        show_json(_fields(result))
        return
    show_values(str(file), record_values(result))
    if len(result.holds):
        print()
        show(holds_table(result.holds))


@app.command()
def coupon(
    file: File,
    area: Annotated[float | None, _option("--area", "MM2", "Original cross-section, if FILE lacks it.")] = None,
    gauge_length: Annotated[float | None, _option("--gauge-length", "MM", "Turns an extension into strain.")] = None,
    load: Load = None,
    strain: Annotated[str | None, _option("--strain", "COL", "The strain or extension channel.")] = None,
    units: Units = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    plot: Plot = None,
    as_json: JsonOption = False,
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
        units=pairs(units, "--unit"),
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    if plot is not None:
        from panelbench.report.figures.measurements import coupon_figure
        from panelbench.report.figures.style import save_figure

        save_figure(coupon_figure(result, file.name), plot)
    if as_json:
        show_json(_fields(result))
    else:
        show_values(str(file), coupon_values(result))


def _fields(result: Any) -> dict[str, object]:
    values = {name: value for name, value in vars(result).items() if name not in ("curve", "findings")}
    return {**values, "warnings": [found.message for found in result.findings if found.severity == "warning"]}
