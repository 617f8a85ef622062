"""From an imperfection survey to its rows in the measurement tables."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.campaigns.measurements.config import SurveySettings
from panelbench.campaigns.measurements.side_tables import at_rows, unknown_parts
from panelbench.campaigns.measurements.survey_files import LAYOUTS, read_points
from panelbench.findings import DataError, Finding, refuse
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.reductions import shape

FEWEST_POINTS = 6
MOST_STORED = 20_000
NAME_THE_LINES = "Give the y of each stiffener under [surveys] in campaign.toml: stiffeners_at_mm = [250, 750]."


@dataclass(frozen=True, eq=False)
class Survey:
    """A survey in the plate's own frame. `points` has part, x, y, z, and xi, across and w as `shape` uses them."""

    name: str
    points: pd.DataFrame
    lines: Array
    a: float
    b: float
    direction_known: bool

    def of(self, part: str) -> tuple[Array, Array, Array]:
        own = self.points[self.points["part"] == part]
        return own["xi"].to_numpy(), own["across"].to_numpy(), own["w"].to_numpy()


def reduce_survey(
    path: Path, name: str, settings: SurveySettings, panel: Panels, findings: list[Finding]
) -> dict[str, pd.DataFrame]:
    """Rows of `surveys`, `imperfections`, `survey_modes` and `survey_points` for the one specimen in `panel`."""
    survey = _place(_complete(read_points(path, name, settings, findings), name), name, settings, panel)
    if not settings.stiffeners_at_mm and not _is_centred(survey.of("plate")[1], survey.lines, panel):
        message = (
            f"The survey does not reach both edges; the stiffeners are taken to be at y = {_listed(survey.lines)} mm."
        )
        findings.append(Finding("warning", message, NAME_THE_LINES, name))
    stiffened = panel.stiffener[0] != "none"
    xi, y, w = survey.of("plate")
    bows = _stiffener_bows(survey) if stiffened else []
    if stiffened and not bows:
        message = f"No line of points runs along a stiffener at y = {_listed(survey.lines)} mm, so there is no bow."
        findings.append(Finding("warning", message, NAME_THE_LINES, name))
    ranges = {"u1": [bow.offsets for bow in bows], "u2": [w], **_web_deflections(survey, panel, findings)}
    half_waves = shape.buckling_half_waves(survey.a, survey.b)
    bays = shape.fit_bays(xi, y, w, survey.lines, survey.b, half_waves)
    if not bays or not all(bays):
        message = f"The points are too few to show the buckling mode, with its {half_waves} half-waves, in every bay."
        findings.append(Finding("warning", message, "Survey more cross-sections, or more lines.", name))
    modes = pd.DataFrame(
        [
            (number, m + 1, n + 1, amplitude, (m + 1, n + 1) == (half_waves, 1))
            for number, bay in enumerate(bays, 1)
            if bay
            for (m, n), amplitude in np.ndenumerate(bay.amplitudes)
        ],
        columns=["bay", "m", "n", "amplitude", "buckling_mode"],
    )
    bow = np.mean([bow.at(np.array([0.5]))[0] for bow in bows]) if bows else np.nan
    summary = {
        "n_points": len(survey.points),
        "w0_plate": np.abs(w).max(),
        "w0_mode": modes.loc[modes["buckling_mode"].astype(bool), "amplitude"].abs().max(),
        "half_waves": half_waves,
        "bow": bow if survey.direction_known else abs(bow),
        "direction_known": survey.direction_known,
        "fit_residual": max((bay.residual for bay in bays if bay), default=np.nan),
        "carlsen_czujko": shape.carlsen_czujko(survey.b, panel.t[0]),
    }
    extremes = [(key, min(map(np.min, parts)), max(map(np.max, parts))) for key, parts in ranges.items() if parts]
    stored = survey.points.sample(min(len(survey.points), MOST_STORED), random_state=0).sort_index()
    edge = survey.lines[0] - ((panel.B[0] - (panel.n_stiffeners[0] - 1) * survey.b) / 2 if stiffened else 0)
    stored = stored.assign(x=stored["xi"] * survey.a, y=stored["across"] - edge)
    return {
        "surveys": pd.DataFrame([summary]),
        "imperfections": pd.DataFrame(extremes, columns=["quantity", "min", "max"]),
        "survey_modes": modes,
        "survey_points": stored,
    }


def _listed(values: Array) -> str:
    return ", ".join(f"{value:.0f}" for value in values)


def _complete(points: pd.DataFrame, name: str) -> pd.DataFrame:
    """The points that were measured. One without z was skipped; one without x, y or a known part is an error."""
    points = points.dropna(subset="z")
    lost = points[~(points[["x", "y", "z"]].abs() <= 1e6).all(axis=1)]
    errors = at_rows(lost[:20], "The point has no x or y, or lies over a kilometre away.", "Correct or remove it.")
    if errors := errors + unknown_parts(points):
        raise DataError(*errors)
    if (count := (points["part"] == "plate").sum()) < FEWEST_POINTS:
        raise refuse(f"The survey has {count} points on the plate, and needs {FEWEST_POINTS}.", LAYOUTS, file=name)
    return points


def _place(points: pd.DataFrame, name: str, settings: SurveySettings, panel: Panels) -> Survey:
    """Remove the best-fit plane, and find the supports and the stiffeners in the survey's coordinates."""
    b, on_plate = float(panel.b[0]), (points["part"] == "plate").to_numpy()
    x, y, z = (points[axis].to_numpy(dtype=float) for axis in "xyz")
    plane = shape.best_fit_plane(x[on_plate], y[on_plate], z[on_plate])
    if plane is None:
        raise refuse("The plate's points lie on one line.", "Survey at least two lines.", file=name)
    if not b > 0:
        raise refuse("The survey needs the specimen's spacing b.", "Fill it in in the specimen table.", file=name)
    w = plane.distance(x, y, z)
    length = np.ptp(x[on_plate])
    a = float(panel.L_plate[0] if panel.L_plate[0] > 0 else length)
    if not 0.6 * a <= length <= 1.15 * a or np.ptp(y[on_plate]) > 1.5 * panel.B[0] + b:
        message = (
            f"The survey covers {length:.4g} mm in x and {np.ptp(y[on_plate]):.4g} mm in y, and the plate is "
            f"{a:.4g} by {panel.B[0]:.4g} mm."
        )
        raise refuse(message, "x must run along the stiffener, over one span. Check the units too.", file=name)
    worst = np.abs(w * on_plate).argmax()
    if on_plate[worst] and abs(w[worst]) > b / 10:
        message = f"This point lies {abs(w[worst]):.4g} mm off the plate's plane, more than a tenth of the spacing."
        remedy = "Check it, and the unit of z. Points on the stiffener need `web` or `flange` in a column `part`."
        raise refuse(message, remedy, file=name, row=int(points["row"].iloc[worst]))
    # Coordinates that start at a support are taken as they are; any others are centred on the span.
    start = 0.0 if x.min() >= -0.01 * a and x.max() <= 1.01 * a else (x.min() + x.max() - a) / 2
    towards = _towards_stiffener(w[~on_plate], name, settings)
    across = y + plane.across * w
    placed = points.assign(xi=(x - start) / a, across=across, w=w * (towards or 1))
    return Survey(name, placed, _lines(across[on_plate], name, settings, panel), a, b, towards is not None)


def _towards_stiffener(stiffener_w: Array, name: str, settings: SurveySettings) -> int | None:
    """1 if z points to the stiffener's side, and -1 if not. Points on the stiffener show it too."""
    stated = {"stiffener": 1, "plate": -1, None: None}[settings.z_towards]
    seen = (1 if np.median(stiffener_w) > 0 else -1) if len(stiffener_w) else None
    if stated and seen and stated != seen:
        message = f'The stiffener\'s points lie on the other side than z_towards = "{settings.z_towards}" says.'
        raise refuse(message, "Correct or remove the setting.", file=name)
    return stated or seen


def _lines(y: Array, name: str, settings: SurveySettings, panel: Panels) -> Array:
    """The y of the stiffeners, or of an unstiffened plate's edges. They lie evenly about the survey's middle."""
    b, count = panel.b[0], 2 if panel.stiffener[0] == "none" else int(panel.n_stiffeners[0])
    if settings.stiffeners_at_mm:
        return np.unique(settings.stiffeners_at_mm)
    if np.ptp(y) < max(count - 1.4, 0.6) * b:
        message = f"The survey is {np.ptp(y):.4g} mm wide, so it does not cover the specimen from side to side."
        raise refuse(message, NAME_THE_LINES, file=name)
    return (y.min() + y.max()) / 2 + b * (np.arange(count) - (count - 1) / 2)


def _is_centred(y: Array, lines: Array, panel: Panels) -> bool:
    """Whether the survey's width or its origin shows that it lies evenly about the specimen's middle."""
    width, middle = np.ptp(y), lines.mean()
    gaps = (width - panel.B[0], width - np.ptp(lines), 2 * middle, 2 * middle - panel.B[0])
    return bool(np.abs(gaps).min() < 0.1 * panel.b[0])


def _stiffener_bows(survey: Survey) -> list[shape.Bow]:
    """From the plate along each stiffener, or else from its flange."""
    on_plate = shape.line_bows(*survey.of("plate"), survey.lines, survey.b)
    xi, y, w = survey.of("flange")
    near = (np.abs(y - line) < survey.b / 2 for line in survey.lines)
    return [bow for own, on in zip(on_plate, near, strict=True) if (bow := own or shape.fit_bow(xi[on], w[on]))]


def _web_deflections(survey: Survey, panel: Panels, findings: list[Finding]) -> dict[str, list[Array]]:
    xi, y, w = survey.of("web")
    nearest = np.abs(y[:, None] - survey.lines).argmin(axis=1)
    if np.any(np.abs(y - survey.lines[nearest]) > survey.b / 5):
        message = f"The web's points are not at y = {_listed(survey.lines)} mm, where the stiffeners are expected."
        raise refuse(message, NAME_THE_LINES, file=survey.name)
    height = (np.abs(w) - panel.t[0] / 2) / panel.hw[0] if panel.hw[0] > 0 and panel.t[0] > 0 else np.zeros_like(w)
    webs = [shape.fit_web(xi[own], height[own], y[own]) for own in (nearest == line for line in np.unique(nearest))]
    if not all(webs):
        message = "u3 and u4 need points at two heights on the web, at three cross-sections or more."
        findings.append(Finding("warning", message, file=survey.name))
    return {"u3": [web[0] for web in webs if web], "u4": [web[1] for web in webs if web]}
