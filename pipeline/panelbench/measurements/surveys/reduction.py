"""From an imperfection survey to the numbers that describe a panel's initial shape."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.fields.measurements import SURVEYS
from panelbench.findings import Finding, refuse
from panelbench.measurements.config import SurveySettings
from panelbench.measurements.reasons import column_of, left_empty, short_repr
from panelbench.measurements.side_tables import with_warnings
from panelbench.measurements.surveys.files import read_points
from panelbench.measurements.surveys.numerics import shape
from panelbench.measurements.surveys.outline import Outline
from panelbench.measurements.surveys.placing import NAME_THE_LINES, Survey, listed, place
from panelbench.mechanics.arrays import Array
from panelbench.notebook import Plotted

MOST_STORED = 20_000
MOST_RESIDUAL = 0.5  # mm, well above the scatter of any instrument
ONLY_STIFFENERS = "The points lie only along stiffeners."


@dataclass(frozen=True, eq=False, repr=False)
class SurveyResult(Plotted):
    """A reduced imperfection survey. A value that the points do not show is NaN.

    `plot()` draws the measured shape.

    Attributes
    ----------
    n_points : int
        The points in the file.
    length_mm : float
        The span.
    stiffeners_at_mm : tuple of float
        The distance of each stiffener from the plate's edge.
    w0_plate_mm : float
        The plate's largest distance from its best-fit plane.
    w0_mode_mm : float
        The largest amplitude, in any bay, of the plate's buckling mode.
    half_waves : int or None
        The number of half-waves of that mode along the span.
    bow_mm : float
        The stiffeners' mean bow at mid-span.
    direction_known : bool
        Whether the bow has a sign. It is then positive towards the stiffeners' side.
    fit_residual_mm : float
        The root mean square of what the modes leave unexplained, in the worst bay.
    fit_failed : bool
        Whether a scan shows more than smooth plating and stiffeners. The values cannot be trusted then.
    carlsen_czujko_mm : float
        The out-of-flatness that Carlsen and Czujko (1978) estimate from b and t.
    ranges : pandas.DataFrame
        The ``min`` and ``max`` [mm] of each ``quantity``, u1 to u4.
    modes : pandas.DataFrame
        The ``amplitude`` [mm] of each term ``m``, ``n`` in each ``bay``.
    points : pandas.DataFrame
        Each point's ``part``, ``x``, ``y``, ``z`` and distance ``w`` from the plane [mm].
    reasons : dict of str to str
        Why each missing value is missing, by its name.
    findings : tuple of Finding
        The warnings and notes.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> file = pathlib.Path(tempfile.mkdtemp(), "survey.csv")
    >>> _ = file.write_text("x [mm],z [mm]\\n0,10.0\\n800,12.5\\n1600,12.0\\n")
    >>> panelbench.survey(file, z_towards="stiffener").direction_known
    True
    """

    n_points: int
    length_mm: float
    stiffeners_at_mm: tuple[float, ...]
    w0_plate_mm: float
    w0_mode_mm: float
    half_waves: int | None
    bow_mm: float
    direction_known: bool
    fit_residual_mm: float
    carlsen_czujko_mm: float
    ranges: pd.DataFrame
    modes: pd.DataFrame
    points: pd.DataFrame
    reasons: dict[str, str]
    findings: tuple[Finding, ...]
    fit_failed: bool = False

    def __repr__(self) -> str:
        return short_repr(self, "w0_plate_mm", "w0_mode_mm", "bow_mm")

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The survey's rows of the stored tables. One whose fit has failed has none, so that no method uses it."""
        if self.fit_failed:
            return {}
        row = {column_of(name): value for name, value in vars(self).items()} | {"left_empty": left_empty(self.reasons)}
        summary = pd.DataFrame([{name: value for name, value in row.items() if name in SURVEYS}])
        summary = summary.astype({"half_waves": float})
        return {
            "surveys": summary,
            "imperfections": self.ranges,
            "survey_modes": self.modes,
            "survey_points": self.points,
        }


def reduce_survey(path: Path, name: str, settings: SurveySettings, outline: Outline) -> SurveyResult:
    """Messages call the file `name`."""
    findings: list[Finding] = []
    with with_warnings(findings):
        survey = place(read_points(path, name, settings, findings), name, settings, outline, findings)
        return _reduced(survey, findings)


def _reduced(survey: Survey, findings: list[Finding]) -> SurveyResult:
    outline, (_, y, w) = survey.outline, survey.of("plate")
    bows = _stiffener_bows(survey, findings) if outline.count else []
    # Readings along the stiffeners say nothing of the plating between them.
    plated = not outline.count or np.abs(y[:, None] - survey.lines).min(axis=1).max() > shape.ON_LINE * outline.b > 0
    half_waves = shape.buckling_half_waves(outline.a, outline.b) if outline.b > 0 else None
    modes, residual = _modes(survey, half_waves if plated else None, findings)
    ranges = {"u1": [bow.offsets for bow in bows], "u2": [w] if plated else [], **_web_deflections(survey, findings)}
    extremes = [(key, min(map(np.min, parts)), max(map(np.max, parts))) for key, parts in ranges.items() if parts]
    bow = float(np.mean([bow.at(np.array([0.5]))[0] for bow in bows])) if bows else math.nan
    values = {
        "w0_plate_mm": float(np.abs(w).max()) if plated else math.nan,
        "w0_mode_mm": float(modes.loc[modes["buckling_mode"].astype(bool), "amplitude"].abs().max()),
        "bow_mm": bow if survey.direction_known else abs(bow),
        "fit_residual_mm": residual,
        "carlsen_czujko_mm": shape.carlsen_czujko(outline.b, outline.t),
    }
    no_mode = "The points are too few to show the buckling mode." if plated else ONLY_STIFFENERS
    reasons = {
        "w0_plate_mm": ONLY_STIFFENERS,
        "w0_mode_mm": no_mode,
        "bow_mm": "No line of points runs along a stiffener." if outline.count else "The plate has no stiffener.",
        "fit_residual_mm": no_mode,
        "carlsen_czujko_mm": "It holds for b/t above 40." if outline.t * outline.b > 0 else "It needs b and t.",
    }
    edge = survey.lines[0] - (max(outline.B - (outline.count - 1) * outline.b, 0) / 2 if outline.count else 0)
    stored = survey.points.sample(min(len(survey.points), MOST_STORED), random_state=0).sort_index()
    stored = stored.assign(x=stored["xi"] * outline.a, y=stored["across"] - edge)
    return SurveyResult(
        n_points=survey.n_points,
        length_mm=float(outline.a),
        stiffeners_at_mm=tuple((survey.lines - edge).tolist()) if outline.count else (),
        half_waves=half_waves,
        direction_known=survey.direction_known,
        ranges=pd.DataFrame(extremes, columns=["quantity", "min", "max"]),
        modes=modes,
        points=stored[["part", "x", "y", "z", "w", "row"]].reset_index(drop=True),
        reasons={name: why for name, why in reasons.items() if math.isnan(values[name])},
        findings=tuple(findings),
        fit_failed=survey.fit_failed,
        **values,
    )


def _modes(survey: Survey, half_waves: int | None, findings: list[Finding]) -> tuple[pd.DataFrame, float]:
    """The amplitudes of each bay, and the largest residual. Without `half_waves` there are none."""
    bays = shape.fit_bays(*survey.of("plate"), survey.lines, survey.outline.b, half_waves) if half_waves else []
    if half_waves and not (bays and all(bays)):
        message = f"The points are too few to show the buckling mode, with its {half_waves} half-waves, in every bay."
        findings.append(Finding("warning", message, "Survey more cross-sections, or more lines.", survey.name))
    rows = [
        (number, m + 1, n + 1, amplitude, (m + 1, n + 1) == (half_waves, 1))
        for number, bay in enumerate(bays, 1)
        if bay
        for (m, n), amplitude in np.ndenumerate(bay.amplitudes)
    ]
    modes = pd.DataFrame(rows, columns=["bay", "m", "n", "amplitude", "buckling_mode"])
    residual = max((bay.residual for bay in bays if bay), default=math.nan)
    if residual > max(MOST_RESIDUAL, 0.15 * np.abs(survey.of("plate")[2]).max()):
        message = f"The plate's modes fit poorly: they miss the points by {residual:.2g} mm on average."
        remedy = "Look at the plot for wrong readings. Points on a stiffener need `web` or `flange` in a column `part`."
        findings.append(Finding("warning", message, remedy, survey.name))
    return modes, residual


def _stiffener_bows(survey: Survey, findings: list[Finding]) -> list[shape.Bow]:
    """From the plate along each stiffener, or else from its flange."""
    b = survey.outline.b
    on_plate = shape.line_bows(*survey.of("plate"), survey.lines, b)
    xi, y, w = survey.of("flange")
    near = (np.abs(y - line) < b / 2 for line in survey.lines)
    bows = [bow for own, on in zip(on_plate, near, strict=True) if (bow := own or shape.fit_bow(xi[on], w[on]))]
    if not bows:
        message = f"No line of points runs along a stiffener at y = {listed(survey.lines)} mm, so there is no bow."
        findings.append(Finding("warning", message, NAME_THE_LINES, survey.name))
    return bows


def _web_deflections(survey: Survey, findings: list[Finding]) -> dict[str, list[Array]]:
    (xi, y, w), outline = survey.of("web"), survey.outline
    if not len(xi):
        return {}
    nearest = np.abs(y[:, None] - survey.lines).argmin(axis=1)
    if np.any(np.abs(y - survey.lines[nearest]) > outline.b / 5):
        message = f"The web's points are not at y = {listed(survey.lines)} mm, where the stiffeners are expected."
        raise refuse(message, NAME_THE_LINES, file=survey.name)
    top = outline.hw if outline.hw > 0 else survey.points["w"].abs().max()
    if not outline.hw > 0:
        message = f"Assumed for u3: the web is {top:.4g} mm high, like the highest point."
        findings.append(Finding("warning", message, "Give `--web-height`.", survey.name))
    height = (np.abs(w) - np.nan_to_num(outline.t) / 2) / top
    webs = [shape.fit_web(xi[own], height[own], y[own]) for own in (nearest == line for line in np.unique(nearest))]
    if not all(webs):
        message = "u3 and u4 need points at two heights on the web, at three cross-sections or more."
        findings.append(Finding("warning", message, file=survey.name))
    return {"u3": [web[0] for web in webs if web], "u4": [web[1] for web in webs if web]}
