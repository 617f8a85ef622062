"""A laser scan, in its own coordinates and with stray points, as the few thousand points of an ordinary survey."""

from itertools import pairwise

import numpy as np
import pandas as pd

from panelbench.findings import Finding, refuse
from panelbench.measurements.config import SurveySettings
from panelbench.measurements.surveys.axes import XYZ, Aligned, is_line, runs_along_y
from panelbench.measurements.surveys.numerics import clouds, frames
from panelbench.measurements.surveys.numerics.surface import fit_surface, share_not_plating
from panelbench.measurements.surveys.outline import Outline
from panelbench.mechanics.arrays import Array

ALWAYS_FROM, WITH_STRAYS_FROM = 20_000, 2000
FEWEST_LINES = 20
SAMPLE = 50_000
TRIM = 0.002
MOST_NODES = 15_000
# Gauges, cables and bolts may cover this share of the plate.
MOST_NOT_PLATING = 0.04


def is_scan(points: pd.DataFrame) -> bool:
    """Many points that name no part, and lie on more than a few lines. Fewer are a scan only if some of them stray."""
    if len(points) < WITH_STRAYS_FROM or (points["part"] != "plate").any():
        return False
    xyz = points[XYZ].to_numpy(dtype=float)
    if is_line(xyz) or min(points[axis].nunique() for axis in "xy") < FEWEST_LINES:
        return False
    if len(points) >= ALWAYS_FROM:
        return True
    directions, spreads = frames.principal_axes(xyz)
    off = np.abs((xyz - np.median(xyz, axis=0)) @ directions[2])
    return bool(off.max() > min(0.03 * spreads[0], 10 * np.median(off)))


def from_scan(
    points: pd.DataFrame, name: str, settings: SurveySettings, outline: Outline, findings: list[Finding]
) -> tuple[Aligned, Outline]:
    """A smooth surface on a grid for the plate, and a few points for each stiffener that the scan shows."""
    xyz = points[XYZ].to_numpy(dtype=float)
    axes, origin, limits = _find_plate(xyz, name, outline)
    xyz = (xyz - origin) @ axes.T
    xyz = xyz[np.all((xyz[:, :2] >= limits[0]) & (xyz[:, :2] <= limits[1]), axis=1)]
    sizes = limits[1] - limits[0]
    clear = float(np.fmin(np.hypot(*sizes) / 120, outline.b / 10))
    seen = [clouds.ridges(xyz[:, i], xyz[:, 1 - i], xyz[:, 2], clear) if outline.count != 0 else [] for i in (0, 1)]
    shown = not settings.along and bool(seen[0]) != bool(seen[1])
    swap = bool(seen[1]) if shown else runs_along_y(sizes, axes, name, settings, outline, findings)
    order = [1, 0] if swap else [0, 1]
    xyz, limits, ridges = xyz[:, [*order, 2]], limits[:, order], seen[swap]
    # Where the file's axes are the panel's, its own y stays, since `stiffeners_at_mm` is given in it.
    shift = origin[order] if np.trace(axes) > 2.999 else -limits[0]
    length, width = limits[1] - limits[0]
    lines = np.array(settings.stiffeners_at_mm or [ridge.y + shift[1] for ridge in ridges], dtype=float)
    outline = outline.completed(length, width, np.unique(lines), name, findings)
    if not settings.stiffeners_at_mm:
        even = outline.lines_about(limits[:, 1].mean() + shift[1])
        # One face of a web lies off its middle, so the drawing's lines stand where the scan bears them out.
        lines = lines if len(lines) == len(even) and np.abs(lines - even).max() > outline.b / 25 else even
    xyz = xyz[np.abs(xyz[:, 2]) < clear]
    for low, high in [clouds.foot(xyz[:, 1], xyz[:, 2], ridge, outline.b) for ridge in ridges]:
        xyz = xyz[(xyz[:, 1] < low) | (xyz[:, 1] > high)]
    plate, count, not_plating = _plate(xyz, limits, np.unique(lines) - shift[1], name, outline)
    if fit_failed := not_plating > MOST_NOT_PLATING:
        message = (
            f"The fit of the plate's surface has failed: {not_plating:.0%} of the area is no smooth plating. The "
            "values cannot be trusted, and fill nothing."
        )
        remedy = "Look at the plot. Cut folds, stiffeners and fixtures out of the scan, and give `--stiffener-at`."
        findings.append(Finding("warning", message, remedy, name))
    parts = {"plate": [plate], "web": [ridge.web for ridge in ridges], "flange": [ridge.top for ridge in ridges]}
    frame = pd.concat(
        [
            pd.DataFrame(own + np.append(shift, 0), columns=XYZ).assign(part=part)
            for part in parts
            for own in parts[part]
            if len(own)
        ],
        ignore_index=True,
    )
    message = (
        f"Of the scan's {len(points):,} points, {count:,} give the plate's shape; the others are stray, or lie on the "
        f"{len(ridges)} stiffener(s) that it shows."
    )
    findings.append(Finding("note", message, file=name))
    frame, upright = frame.assign(file=name, row=np.nan), bool(axes[2, 2] > 0.5)
    return Aligned(frame, upright, lines if ridges else np.empty(0), fit_failed), outline


def _find_plate(xyz: Array, name: str, outline: Outline) -> tuple[Array, Array, Array]:
    """The plate's axes, its middle, and its bounds along the first two axes. A floor may hold more points than it."""
    sample = xyz[np.random.default_rng(0).permutation(len(xyz))[:SAMPLE]]
    extent = float(np.linalg.norm(np.diff(np.quantile(sample, [0.1, 0.9], axis=0), axis=0)))
    tried = []
    for normal, own in frames.dominant_planes(sample, float(np.fmin(extent, outline.a)) / 200):
        axes, flat = frames.axes_in_plane(normal), sample[own]
        flat = flat[clouds.footprint(*(flat @ axes[:2].T).T)]
        origin = flat.mean(axis=0)
        axes = frames.axes_in_plane(frames.principal_axes(flat)[0][2])
        axes = frames.turned(axes, frames.tightest_angle((flat - origin) @ axes.T, TRIM)[0])
        limits = frames.bounds((flat - origin) @ axes[:2].T, TRIM)
        sizes = limits[1] - limits[0]
        if sizes.min() > sizes.max() / 50 and (outline.holds(*sizes) or outline.holds(*sizes[::-1])):
            return axes, origin, limits
        tried.append(f"{sizes.max():.4g} by {sizes.min():.4g} mm")
    sizes_known = f", and the plate is {outline.a:.4g} by {outline.B:.4g} mm" if outline.a + outline.B > 0 else ""
    message = f"No flat part of the scan is the plate: the largest is {next(iter(tried), 'a line')}{sizes_known}."
    raise refuse(message, "Check the unit, and crop the scan to one span of the specimen.", file=name)


def _plate(xyz: Array, limits: Array, lines: Array, name: str, outline: Outline) -> tuple[Array, int, float]:
    """The surface on a grid with a row on each of `lines`, how many points lie on it, and `share_not_plating`."""
    from scipy.spatial import KDTree

    b, area = outline.b, np.prod(limits[1] - limits[0])
    size = float(max(b / 24, np.sqrt(4 * area / len(xyz)), np.sqrt(area / 50_000)))
    cells = clouds.Cells.of(xyz[:, 0], xyz[:, 1], xyz[:, 2], (size, size))
    scatter = float(np.median((cells.quantile(0.75) - cells.quantile(0.25))[cells.dense]))
    if scatter > np.fmax(outline.t / 2, 0 if outline.t > 0 else 2):
        message = f"The scan's points scatter by {scatter:.2g} mm through the plate, as if it showed both faces."
        raise refuse(message, "Export the points of one face.", file=name)
    x, y, w = (values[cells.dense] for values in (cells.x, cells.y, cells.quantile(0.5)))
    surface = fit_surface(x, y, w, limits, max(b / 6, 2.5 * size), lines)
    steps = max(int(min(20, b / np.sqrt(area / MOST_NODES))), 4)
    (left, low), (right, high) = limits
    edges = [low, *lines[(lines > low) & (lines < high)], high]
    rows = np.unique(np.concatenate([np.linspace(p, q, round((q - p) / b * steps) + 2) for p, q in pairwise(edges)]))
    columns = np.linspace(left, right, max(round((right - left) / b * steps), 24) + 1)
    nodes = np.column_stack([axis.ravel() for axis in np.meshgrid(columns, rows)])
    nodes = nodes[KDTree(np.column_stack([x, y])).query(nodes)[0] < max(0.2 * b, 1.5 * size)]
    misses = np.abs(surface(xyz[:, 0], xyz[:, 1]) - xyz[:, 2])
    count = np.count_nonzero(misses <= 7 * np.median(misses))
    grid = np.column_stack([nodes, surface(nodes[:, 0], nodes[:, 1])])
    return grid, int(count), share_not_plating(surface, x, y, w, scatter)
