"""From a tensile test's file to its modulus and strengths."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.files.units import fits
from panelbench.findings import Finding, refuse
from panelbench.measurements.config import CouponSettings
from panelbench.measurements.coupons.checks import checked, likely_unit, reasons_for
from panelbench.measurements.coupons.numerics.tension import tensile_properties
from panelbench.measurements.exports import vocabulary as words
from panelbench.measurements.exports.channels import Channels, called, not_called, read_with_settings
from panelbench.measurements.exports.model import Channel, Record
from panelbench.measurements.exports.preamble import preamble_value
from panelbench.measurements.numerics.signals import load_spikes, mostly_positive, reversal, spikes, thin
from panelbench.measurements.numerics.zeroing import without_resets
from panelbench.measurements.reasons import short_repr
from panelbench.measurements.records.signals import find_load, warn_of_jumps, zeroed_load
from panelbench.measurements.side_tables import with_warnings
from panelbench.mechanics.arrays import Array
from panelbench.notebook import Plotted

OF_SPECIMEN = (
    r"(?:(?:specimen|sample|original|initial|proben?|anfangs)[ _-]?)?{}(?:[ _](?:[ée]prouvette|initiale?|{}))?"
)
AREA = OF_SPECIMEN.format(
    r"(?:area|cross[ -]?section(?:al)?(?: area)?|section|querschnitt(?:sfläche)?|fläche|[sa]_?0)", "[sa]0"
)
WIDTH = OF_SPECIMEN.format("(?:width|breite|largeur|b_?0)", "b0")
THICKNESS = OF_SPECIMEN.format("(?:thickness|dicke|[ée]paisseur|a_?0)", "a0")
DIAMETER = OF_SPECIMEN.format("(?:diameter|durchmesser|diam[eè]tre|d_?0)", "d0")
GAUGE_LENGTH = r"(?!.*final).*(?:ga[u]?ge length|me(?:ss|ß)l[äa]e?nge|longueur de (?:base|mesure)).*|l_?[0eo]\b.*"


@dataclass(frozen=True, eq=False, repr=False)
class CouponResult(Plotted):
    """A reduced tensile test. A value that the curve does not show is NaN.

    `plot()` draws the curve with its strengths.

    Attributes
    ----------
    E_MPa : float
        Young's modulus.
    ReH_MPa, Rp02_MPa, Rm_MPa : float
        The upper yield strength, the 0.2 % proof strength and the tensile strength.
    Rm_reached : bool
        Whether the coupon necked or broke. If not, ``Rm_MPa`` is only a lower bound.
    area_mm2, gauge_length_mm : float
        The sizes that were used; NaN where the file's own stress or strain served.
    load_channel, strain_channel : str or None
        The channels that were used.
    n_points : int
        The rows with a load.
    curve : pandas.DataFrame
        Up to about 2000 points of ``strain`` [-] and ``stress`` [MPa].
    reasons : dict of str to str
        Why each missing value is missing, by its name.
    findings : tuple of Finding
        The warnings and notes.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> file = pathlib.Path(tempfile.mkdtemp(), "coupon.csv")
    >>> points = "0,0 0.04,80 0.08,160 0.12,240 0.19,380 0.25,360 2,360 8,470 16,500 25,400"
    >>> _ = file.write_text("\\n".join(["Strain [%],Stress [MPa]", *points.split(), ""]))
    >>> round(panelbench.coupon(file).Rm_MPa)
    500
    """

    E_MPa: float
    ReH_MPa: float
    Rp02_MPa: float
    Rm_MPa: float
    Rm_reached: bool
    area_mm2: float
    gauge_length_mm: float
    load_channel: str
    strain_channel: str | None
    n_points: int
    curve: pd.DataFrame
    findings: tuple[Finding, ...]
    reasons: dict[str, str]

    def __repr__(self) -> str:
        return short_repr(self, "E_MPa", "ReH_MPa", "Rp02_MPa", "Rm_MPa")


def reduce_coupon(
    path: Path, name: str, settings: CouponSettings, area: float | None = None, gauge_length: float | None = None
) -> CouponResult:
    """`area` (mm²) and `gauge_length` (mm) are looked for above the readings where they are not given."""
    channels = Channels(read_with_settings(path, name, settings), settings.units, "coupons")
    with with_warnings(channels.findings):
        stress, load_channel, area = _stress(channels, settings.load, area)
        n_points = int(np.isfinite(stress).sum())
        if n_points < 5:
            raise refuse(f"Only {n_points} rows have a load; the file may be cut short.", channels.listing, file=name)
        strain, strain_channel, gauge_length = _strain(channels, settings.strain, gauge_length, stress)
        stress, strain = _in_tension(channels, stress, strain, load_channel, strain_channel)
        stress, strain, cyclic = _first_half_cycle(channels, stress, strain)
        raw = tensile_properties(stress, strain)
        found = checked(channels, raw, strain_channel, cyclic=cyclic)
    measured = np.flatnonzero(np.isfinite(strain))
    picks = measured[thin(stress[measured], 2000)]
    return CouponResult(
        E_MPa=found.E,
        ReH_MPa=found.ReH,
        Rp02_MPa=found.Rp02,
        Rm_MPa=found.Rm,
        Rm_reached=found.past_maximum,
        area_mm2=area or math.nan,
        gauge_length_mm=gauge_length or math.nan,
        load_channel=load_channel.name,
        strain_channel=strain_channel.name if strain_channel else None,
        n_points=n_points,
        curve=pd.DataFrame({"strain": strain[picks] - found.strain_zero, "stress": stress[picks]}),
        findings=tuple(channels.findings),
        reasons=reasons_for(raw, found, strain_channel),
    )


def _stated_area(record: Record) -> float | None:
    if area := preamble_value(record, AREA, "mm^2"):
        return area
    width, thickness, diameter = (preamble_value(record, label, "mm") for label in (WIDTH, THICKNESS, DIAMETER))
    if width and thickness:
        return width * thickness
    return math.pi * diameter**2 / 4 if diameter else None


def _stress(channels: Channels, name: str | None, area: float | None) -> tuple[Array, Channel, float | None]:
    """Load over area where both are there, and otherwise the machine's own stress."""
    stated = _stated_area(channels.record)
    if area and stated and not math.isclose(area, stated, rel_tol=0.01):
        channels.warn(f"The area is taken as {area:g} mm², though the file gives {stated:g} mm².")
    area = area or stated
    engineering = filter(not_called(words.TRUE), channels.measuring("MPa", words.STRESS))
    stresses = list(filter(called(words.STRESS), engineering))
    stresses = stresses or list(filter(called(words.LOAD), channels.measuring("MPa")))
    if name:
        channel = channels.named(name)
    elif stresses and not (area and channels.measuring("N", words.LOAD)):
        channel = channels.choose("load", stresses)
    else:
        channel = find_load(channels)
    if fits(channel.unit, "MPa") or channel in stresses:
        return channels.values(channel, "MPa"), channel, None
    if not area:
        remedy = "Give it in mm² with `--area`, or in the column `area [mm2]` of coupons.csv."
        raise refuse("The file does not state the coupon's area.", remedy, file=channels.record.name)
    return channels.values(channel, "N") / area, channel, area


def _strain(
    channels: Channels, name: str | None, gauge_length: float | None, stress: Array
) -> tuple[Array, Channel | None, float | None]:
    """A strain channel, or else an extension over the gauge length. All NaN where there is neither."""
    gauge_length = gauge_length or preamble_value(channels.record, GAUGE_LENGTH, "mm")
    is_strain = called(words.STRAIN, words.EXTENSOMETER, words.TRAVEL)
    strains = [c for c in channels.measuring("", words.STRAIN) if is_strain(c) or c.unit != "1"]
    lengths = channels.measuring("mm", words.TRAVEL, words.EXTENSOMETER) if gauge_length else []
    candidates = list(filter(not_called(words.SIDEWAYS, words.TRUE), strains + lengths))
    if not (name or candidates):
        extensions = list(filter(not_called(words.CROSSHEAD, words.STROKE), channels.measuring("mm", words.TRAVEL)))
        remedy = f"If one is a strain, give its unit with `--unit`. {channels.how_to_name('strain')}"
        if extensions:
            remedy = (
                f"If {channels.label(extensions[0])!r} is an extensometer's, give its gauge length: `--gauge-length`, "
                "or the column `gauge_length [mm]` of coupons.csv."
            )
        channels.warn(f"There is no strain channel, so only Rm is found. {channels.listing}", remedy)
        return np.full(len(channels.record.rows), np.nan), None, None
    preferences = (not_called(words.CROSSHEAD), strains.__contains__, called(words.EXTENSOMETER), called(words.MAIN))
    channel = channels.named(name) if name else channels.choose("strain", candidates, *preferences)
    if not fits(channel.unit, "mm"):
        return channels.values(channel, "", likely_unit(stress, channel.values)), channel, None
    if not gauge_length:
        remedy = "Give it in mm with `--gauge-length`, or in the column `gauge_length [mm]` of coupons.csv."
        raise refuse("An extension needs its gauge length.", remedy, file=channels.record.name, column=channel.name)
    return channels.values(channel, "mm") / gauge_length, channel, gauge_length


def _in_tension(
    channels: Channels, stress: Array, strain: Array, load_channel: Channel, strain_channel: Channel | None
) -> tuple[Array, Array]:
    """Both signals without spikes and late zeroing, and positive in the direction of the test."""
    keep = np.isfinite(stress)
    found = load_spikes(stress[keep])
    keep[keep] = ~found
    if found.any():
        channels.warn(f"Spikes in the load are left out: {found.sum():,} readings.", "Look at the plot.")
    strain, rows = strain[keep], channels.record.rows[keep]
    stress = mostly_positive(zeroed_load(channels, load_channel, stress[keep], np.nan_to_num(strain), rows))
    measured = np.flatnonzero(np.isfinite(strain))
    strain[measured[spikes(strain[measured])]] = np.nan
    early = np.flatnonzero(np.isfinite(strain[: np.argmax(np.abs(stress) >= 0.6 * stress.max()) + 1]))
    if not (strain_channel and len(early)):
        return stress, strain
    mended, jumps = without_resets(strain[early], stress[early], to_zero_only=True)
    warn_of_jumps(channels, strain_channel, jumps, rows[early])
    strain[early[-1] + 1 :] += mended[-1] - strain[early[-1]]
    strain[early] = mended
    counts_down = (mended[-1] - mended[0]) * (stress[early[-1]] - stress[early[0]]) < 0
    return stress, (-strain if counts_down else strain)


def _first_half_cycle(channels: Channels, stress: Array, strain: Array) -> tuple[Array, Array, bool]:
    """The signals up to the first reversal of the load, positive in its first direction; and whether there is one."""
    turn = reversal(stress)
    if turn is None:
        return stress, strain, False
    channels.warn(
        f"The load reverses, between {stress.max():.4g} and {stress.min():.4g} MPa, so the test is cyclic. Only its "
        "first loading is reduced.",
        "Rm needs a monotonic test.",
    )
    if stress[:turn].max() < 0.1 * stress.max():
        stress, strain = -stress, -strain
        turn += int(np.argmax(stress[turn:] < 0)) or len(stress)
    return stress[:turn], strain[:turn], True
