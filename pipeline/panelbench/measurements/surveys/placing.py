"""Where a survey's points lie on the panel."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelbench.findings import DataError, Finding, refuse
from panelbench.measurements.config import SurveySettings
from panelbench.measurements.side_tables import at_rows, unknown_parts
from panelbench.measurements.surveys.axes import (
    NAME_THE_AXES,
    XYZ,
    Aligned,
    aligned,
    is_line,
    with_named_axes,
)
from panelbench.measurements.surveys.files import LAYOUTS
from panelbench.measurements.surveys.numerics import shape
from panelbench.measurements.surveys.outline import Outline
from panelbench.measurements.surveys.scans import from_scan, is_scan
from panelbench.mechanics.arrays import Array

FEWEST_ON_A_LINE, FEWEST_POINTS = 3, 6
NAME_THE_LINES = (
    "Give the y of each stiffener under [surveys] in campaign.toml, as in stiffeners_at_mm = [250, 750], or with "
    "`--stiffener-at`."
)


@dataclass(frozen=True, eq=False)
class Survey:
    """A survey in the plate's own frame. `points` has part, x, y, z, and xi, across and w as `shape` uses them."""

    name: str
    points: pd.DataFrame
    lines: Array
    outline: Outline
    direction_known: bool
    n_points: int
    fit_failed: bool = False

    def of(self, part: str) -> tuple[Array, Array, Array]:
        own = self.points[self.points["part"] == part]
        return own["xi"].to_numpy(), own["across"].to_numpy(), own["w"].to_numpy()


def place(
    points: pd.DataFrame, name: str, settings: SurveySettings, outline: Outline, findings: list[Finding]
) -> Survey:
    """Find the plate's plane, its supports and its stiffeners among the points of a file."""
    points = _complete(with_named_axes(points, settings), settings.axes[2], name, findings)
    if is_scan(points):
        found, outline = from_scan(points, name, settings, outline, findings)
        return _on_plane(found, len(points), name, settings, outline, findings)
    lost = points[~(points[XYZ].sub(points[XYZ].median()).abs() <= 1e6).all(axis=1)]
    if errors := at_rows(lost[:20], "The point lies over a kilometre from the others.", "Correct or remove it."):
        raise DataError(*errors)
    if (
        len(points) >= FEWEST_ON_A_LINE
        and set(points["part"]) in ({"plate"}, {"flange"})
        and is_line(points[XYZ].to_numpy())
    ):
        return _on_line(points, name, settings, outline, findings)
    if (count := (points["part"] == "plate").sum()) < FEWEST_POINTS:
        message = f"The survey has {count} points on the plate, and needs {FEWEST_POINTS}, or 3 along a stiffener."
        raise refuse(message, LAYOUTS, file=name)
    return _on_plane(aligned(points, name, settings, outline, findings), len(points), name, settings, outline, findings)


def listed(values: Array) -> str:
    return ", ".join(f"{value:.0f}" for value in values)


def _complete(points: pd.DataFrame, normal: str, name: str, findings: list[Finding]) -> pd.DataFrame:
    """The points that were measured. One without z was skipped; one without x, y or a known part is an error."""
    if len(skipped := points.loc[points["z"].isna(), "row"]):
        message = f"Points without a reading are left out: {len(skipped):,}, from this one on."
        remedy = "Check that those at the supports are not among them."
        findings.append(Finding("warning", message, remedy, name, int(skipped.iloc[0]), normal))
    points = points.dropna(subset="z")
    for axis in ("y", "x"):  # The readings along one line need no second coordinate.
        if points[axis].isna().all():
            points = points.assign(**{axis: 0.0})
            break
    lost = points[~(points[XYZ].abs() < 1e12).all(axis=1)]
    if errors := at_rows(lost[:20], "The point has no x or y.", "Correct or remove it.") + unknown_parts(points):
        raise DataError(*errors)
    return points


def _share_of_span(x: Array, a: float) -> Array:
    """Coordinates that start at a support are taken as they are; any others are centred on the span."""
    start = 0.0 if x.min() >= -0.01 * a and x.max() <= 1.01 * a else (x.min() + x.max() - a) / 2
    return (x - start) / a


def _on_line(
    points: pd.DataFrame, name: str, settings: SurveySettings, outline: Outline, findings: list[Finding]
) -> Survey:
    """Readings along one stiffener, from the chord between its ends."""
    flat, z = points[["x", "y"]].to_numpy(dtype=float), points["z"].to_numpy(dtype=float)
    main = int(np.ptp(flat, axis=0).argmax())
    length = float(np.hypot(*np.ptp(flat, axis=0)))
    if outline.count == 0 or not outline.holds(length, 0) or not length > 0:
        span = f"the span is {outline.a:.4g} mm" if outline.count else "the plate has no stiffener"
        message = f"The points lie on one line, {length:.4g} mm long, and {span}."
        raise refuse(message, "One line must run along a stiffener, over one span. Check the units too.", file=name)
    if not np.ptp(z) > 0 and np.ptp(flat[:, 1 - main]) > 0:
        raise refuse(
            f"The points lie on one line, along which {settings.axes[2]} never changes.", NAME_THE_AXES, file=name
        )
    outline = outline.completed(length, 0, np.empty(0), name, findings)
    xi = _share_of_span(flat[:, main] * length / np.ptp(flat[:, main]), outline.a)
    bow = shape.fit_bow(xi, z)
    if bow is None:
        raise refuse(
            "The line's readings do not show a bow.", "Give readings near both ends and the middle.", file=name
        )
    if (worst := np.abs(bow.offsets).max()) > outline.a / 30:
        message, row = (
            f"This point lies {worst:.4g} mm off the chord.",
            points["row"].iloc[np.abs(bow.offsets).argmax()],
        )
        raise refuse(message, "Check it, and the unit of z.", file=name, row=int(row))
    if length < 0.85 * outline.a:
        message = f"The readings cover {length:.4g} of {outline.a:.4g} mm, so the chord's ends are extrapolated."
        findings.append(Finding("warning", message, "Give readings near both supports.", name))
    findings.append(Finding("note", "The points lie on one line, which is taken to run along a stiffener.", file=name))
    towards = _towards_stiffener(np.empty(0), name, settings.z_towards)
    placed = points.assign(part="plate", xi=xi, across=0.0, w=bow.offsets * (towards or 1))
    return Survey(name, placed, np.zeros(1), outline, towards is not None, len(points))


def _on_plane(
    found: Aligned, n_points: int, name: str, settings: SurveySettings, outline: Outline, findings: list[Finding]
) -> Survey:
    points = found.points
    on_plate = (points["part"] == "plate").to_numpy()
    x, y, z = (points[axis].to_numpy(dtype=float) for axis in XYZ)
    plane = shape.best_fit_plane(x[on_plate], y[on_plate], z[on_plate])
    if plane is None:
        raise refuse("The plate's points lie on one line, or in a plane through z.", NAME_THE_AXES, file=name)
    w, length, width = plane.distance(x, y, z), np.ptp(x[on_plate]), np.ptp(y[on_plate])
    if not outline.holds(length, width):
        message = f"The survey covers {length:.4g} mm along the stiffener and {width:.4g} mm across, and the plate is "
        message += f"{outline.a:.4g} by {outline.B:.4g} mm." if outline.B > 0 else f"{outline.a:.4g} mm long."
        raise refuse(message, f"It must cover one span. Check the units. {NAME_THE_AXES}", file=name)
    lines = np.unique(settings.stiffeners_at_mm or found.lines)
    outline = outline.completed(length, width, lines, name, findings)
    worst = np.abs(w * on_plate).argmax()
    if on_plate[worst] and abs(w[worst]) > outline.b / 10:
        message = f"This point lies {abs(w[worst]):.4g} mm off the plate's plane, more than a tenth of the spacing."
        remedy = "Check it, and the unit of z. Points on the stiffener need `web` or `flange` in a column `part`."
        row = points["row"].iloc[worst]
        raise refuse(message, remedy, file=name, row=None if pd.isna(row) else int(row))
    towards = _towards_stiffener(w[~on_plate], name, settings.z_towards if found.upright else None)
    if settings.z_towards and not towards:
        message = f"The plate is not normal to {settings.axes[2]}, so z_towards does not give the bow a sign."
        findings.append(Finding("warning", message, NAME_THE_AXES, name))
    across = y + plane.across * w
    placed = points.assign(xi=_share_of_span(x, outline.a), across=across, w=w * (towards or 1))
    lines = lines if len(lines) else _even_lines(across[on_plate], name, outline, findings)
    return Survey(name, placed, lines, outline, towards is not None, n_points, found.fit_failed)


def _towards_stiffener(stiffener_w: Array, name: str, z_towards: str | None) -> int | None:
    """1 if z points to the stiffener's side, and -1 if not. Points on the stiffener show it too."""
    stated = {"stiffener": 1, "plate": -1, None: None}[z_towards]
    seen = (1 if np.median(stiffener_w) > 0 else -1) if len(stiffener_w) else None
    if stated and seen and stated != seen:
        message = f'The stiffener\'s points lie on the other side than z_towards = "{z_towards}" says.'
        raise refuse(message, "Correct or remove the setting.", file=name)
    return stated or seen


def _even_lines(y: Array, name: str, outline: Outline, findings: list[Finding]) -> Array:
    """The stiffeners, or an unstiffened plate's edges, evenly about the survey's middle."""
    width, middle = np.ptp(y), (y.min() + y.max()) / 2
    lines = outline.lines_about(middle)
    if width < max(len(lines) - 1.4, 0.6) * outline.b:
        message = f"The survey is {width:.4g} mm wide, so it does not cover the specimen from side to side."
        raise refuse(message, NAME_THE_LINES, file=name)
    # Its width or its origin may show that it lies evenly about the specimen's middle.
    gaps = (width - outline.B, width - np.ptp(lines), 2 * middle, 2 * middle - outline.B)
    if not np.abs(gaps).min() < 0.1 * outline.b:
        message = f"The survey does not reach both edges; the stiffeners are taken to be at y = {listed(lines)} mm."
        findings.append(Finding("warning", message, NAME_THE_LINES, name))
    return lines
