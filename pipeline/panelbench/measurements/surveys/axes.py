"""From a survey's own coordinates to the panel's: x along the stiffener, y across the plate, and z normal to it."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.findings import Finding, refuse
from panelbench.measurements.config import SurveySettings
from panelbench.measurements.surveys.numerics import frames
from panelbench.measurements.surveys.outline import Outline
from panelbench.mechanics.arrays import Array

XYZ = ["x", "y", "z"]
NAME_THE_AXES = (
    'Name the axes under [surveys] in campaign.toml, as in along = "y" and normal = "z", or with `--along` and '
    "`--normal`."
)
SLIGHT_TILT = np.cos(np.radians(15))


class Aligned(NamedTuple):
    """`upright` says that z still points the way of the file's normal axis. `lines` are the stiffeners seen."""

    points: pd.DataFrame
    upright: bool = True
    lines: Array = np.empty(0)
    fit_failed: bool = False


def with_named_axes(points: pd.DataFrame, settings: SurveySettings) -> pd.DataFrame:
    """The columns renamed as the settings say."""
    return points.rename(columns=dict(zip(settings.axes, XYZ, strict=True)))


def is_line(points: Array) -> bool:
    """Whether the points lie along one line, as the readings of a dial gauge that is run along a stiffener do."""
    spreads = frames.principal_axes(points)[1]
    return bool(spreads[1] < 0.03 * spreads[0] and frames.principal_axes(points * [1, 1, 0])[1][1] < 0.005 * spreads[0])


def aligned(
    points: pd.DataFrame, name: str, settings: SurveySettings, outline: Outline, findings: list[Finding]
) -> Aligned:
    """The points as they are if the file's axes are the panel's but for a slight tilt, and otherwise turned."""
    xyz, on_plate = points[XYZ].to_numpy(dtype=float), (points["part"] == "plate").to_numpy()
    directions, spreads = frames.principal_axes(xyz[on_plate])
    steep = abs(directions[2, 2]) < SLIGHT_TILT and spreads[2] < 0.05 * spreads[1]
    axes = frames.axes_in_plane(directions[2]) if steep else np.eye(3)
    flat = xyz[on_plate] @ axes.T
    on_grid = min(len(np.unique(column.round(3))) for column in flat.T[:2]) < 0.6 * len(flat)
    angle, saved = (0.0, 0.0) if on_grid or len(flat) < 12 else frames.tightest_angle(flat[:: len(flat) // 5000 + 1])
    askew = saved > 0.05 + 2 / np.sqrt(len(flat)) or (saved > 0.02 and _has_rows(flat, angle))
    axes = frames.turned(axes, angle) if askew else axes
    xyz = xyz @ axes.T
    if steep or askew:
        xyz -= xyz[on_plate].min(axis=0)
        findings.append(Finding("note", "The points are turned into the plate's own axes.", file=name))
    if runs_along_y(np.ptp(xyz[on_plate, :2], axis=0), axes, name, settings, outline, findings):
        xyz = xyz[:, [1, 0, 2]]
    return Aligned(points.assign(**dict(zip(XYZ, xyz.T, strict=True))), bool(axes[2, 2] > 0.5))


def _has_rows(points: Array, angle: float) -> bool:
    """Whether, turned by `angle`, many of the points lie on the edge of their rectangle."""
    across = points @ frames.turned(np.eye(3), angle)[1]
    return bool(np.mean(np.minimum(across - across.min(), across.max() - across) < 0.005 * np.ptp(across)) > 0.1)


def runs_along_y(
    sizes: Array, axes: Array, name: str, settings: SurveySettings, outline: Outline, findings: list[Finding]
) -> bool:
    """Whether the stiffener runs along the second of `axes`, in whose directions the plate has these `sizes`."""
    if settings.along:
        return bool(abs(axes[1, 0]) > abs(axes[0, 0]))
    length, width = sizes
    as_filed = axes[0, 0] > np.cos(np.radians(5))
    if not outline.a > 0:
        gain = np.log(width / length)
    elif outline.holds(width, length) != outline.holds(length, width):
        gain = 1 if outline.holds(width, length) else -1
    else:
        gain = outline.misfit(length, width) - outline.misfit(width, length) if outline.holds(length, width) else -1
    if not as_filed and abs(gain) < 0.05:
        message = "The plate is about square, so the survey does not show which way the stiffeners run."
        raise refuse(message, f"{NAME_THE_AXES} The nearest edge is taken.", file=name)
    if as_filed and gain > 0.4:
        message = (
            f"The stiffener is taken to run along {settings.axes[1]}, as the plate is {width:.4g} mm long that way."
        )
        findings.append(Finding("warning", message, NAME_THE_AXES, name))
    return bool(gain > (0.4 if as_filed else 0))
