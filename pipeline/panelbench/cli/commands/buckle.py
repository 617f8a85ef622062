"""`buckle`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from panelbench.cli.output import Format, FormatOption, JsonOption, OutputOption, pairs, show, show_json, write_plot
from panelbench.cli.reader_options import flags_of, reader_options
from panelbench.findings import UsageError, log

if TYPE_CHECKING:
    from panelbench.api.buckle import Buckling

app = typer.Typer()

NEEDED = ("a", "b", "t", "E")


def _number(flag: str, unit: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=unit, help=meaning)


def _pairs(flag: str, form: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=form, help=f"{meaning} May be repeated.")


@app.command()
@reader_options()
def buckle(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A table of plates: CSV or XLSX.")] = None,
    a: Annotated[float | None, _number("--a", "MM", "Side along x.")] = None,
    b: Annotated[float | None, _number("--b", "MM", "Side along y.")] = None,
    t: Annotated[float | None, _number("--t", "MM", "Thickness.")] = None,
    modulus: Annotated[float | None, _number("--E", "MPA", "Young's modulus.")] = None,
    nu: Annotated[float | None, _number("--nu", "NUMBER", "Poisson's ratio. Default: 0.3.")] = None,
    sx: Annotated[float | None, _number("--sx", "MPA", "Mean stress along x, compression positive.")] = None,
    sy: Annotated[float | None, _number("--sy", "MPA", "Mean stress along y, compression positive.")] = None,
    sbx: Annotated[float | None, _number("--sbx", "MPA", "Bending along x: its compression at y = 0.")] = None,
    sby: Annotated[float | None, _number("--sby", "MPA", "Bending along y: its compression at x = 0.")] = None,
    tau: Annotated[float | None, _number("--tau", "MPA", "Shear; shortens the diagonal through the origin.")] = None,
    held: Annotated[list[str] | None, _pairs("--held", "STRESS=MPA", "A stress that does not grow: sy=20.")] = None,
    edges: Annotated[
        list[str] | None, _pairs("--edge", "EDGE=HOW", "Make x0, xa, y0 or yb clamped or free: yb=free.")
    ] = None,
    fy: Annotated[float | None, _number("--fy", "MPA", "Yield stress, to warn where the plate yields first.")] = None,
    thickness: Annotated[bool, typer.Option("--thickness", help="Add the critical thickness to the table.")] = False,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the mode: .svg, .pdf or .png.")] = None,
    form: FormatOption = None,
    output: OutputOption = None,
    as_json: JsonOption = False,
    **reading: Any,
) -> None:
    """Elastic buckling load factors of plates: exact, and by three formulas."""
    from panelbench.api import buckle as api
    from panelbench.report.tables.buckling import plate_table, plates_table

    flags = {"a": a, "b": b, "t": t, "E": modulus, "nu": nu, "sx": sx, "sy": sy, "sbx": sbx, "sby": sby, "tau": tau}
    given = {name: value for name, value in {**flags, "fy": fy}.items() if value is not None}
    if as_json and (form or output):
        raise UsageError("--json prints to standard output. Leave out --format and --output.")
    if file is not None:
        if given or held or edges or plot:
            raise UsageError("With FILE, every value comes from the table. The flags of one plate cannot be added.")
        frame = api.buckle_table(file, thickness=thickness, **reading)
        show(plates_table(frame), Format.json if as_json else form, output)
        return
    if missing := [f"--{name}" for name in NEEDED if name not in given]:
        raise UsageError(f"Give a table of plates, or one plate by its flags. Missing: {', '.join(missing)}.")
    if reading:
        raise UsageError(f"{flags_of(reading)} can only go with FILE. One plate is in mm and MPa.")
    result = api.buckle(**given, held=pairs(held, "--held"), edges=pairs(edges, "--edge"))
    if plot is not None:
        _plot(result, plot)
    if as_json:
        show_json({name: value for name, value in vars(result).items() if name != "mode"})
    else:
        critical = result.critical_thickness_mm if thickness else None
        show(plate_table(result.load_factor, result.status, result.reason, critical), form, output)


def _plot(result: Buckling, path: Path) -> None:
    from panelbench.report.figures.buckling import mode_figure

    factor = result.load_factor["exact"]
    if result.mode is None or factor is None:
        log.warning("warning: there is no mode to draw, so %s was not written.", path)
    else:
        write_plot(path, mode_figure(result.mode, factor))
