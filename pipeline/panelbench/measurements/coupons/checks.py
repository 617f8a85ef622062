"""Whether what a coupon reduces to makes physical sense, and why a value is missing."""

import math
from dataclasses import replace

import numpy as np

from panelbench.fields.specimens import SPECIMENS
from panelbench.files.units import factor, fits
from panelbench.findings import refuse
from panelbench.measurements.coupons.numerics.tension import STEEL, Tensile
from panelbench.measurements.exports.channels import OVERLOAD, Channels
from panelbench.measurements.exports.model import Channel
from panelbench.mechanics.arrays import Array

STEEL_MODULUS = SPECIMENS["E"].usual or (0, math.inf)
STRENGTHS = SPECIMENS["fu_plate"].limits or (0, math.inf)
# A soft machine lowers the slope and leaves the plastic strain as it is. Beyond these the strain's scale is wrong.
POSSIBLE_SLOPE = (STEEL / 40, STEEL * 3)
STRAIN_UNITS = {"mm/mm": 1.0, "%": 1e-2, "mm/m": 1e-3, "microstrain": 1e-6}
MOST_CURVED = 0.1
NO_YIELD_POINT = "The curve has neither a yield drop nor a plateau."


def likely_unit(stress: Array, readings: Array) -> str:
    """The unit in which the readings are the strain of a steel, or nothing if they do not show it."""
    both = np.isfinite(stress) & (np.abs(readings) < OVERLOAD)
    stress, readings = np.abs(stress[both]), readings[both]
    if len(stress) < 3:
        return ""
    half = int(np.argmax(stress > stress.max() / 2))
    rise, run = float(stress[half] - stress[0]), abs(float(readings[half] - readings[0]))
    return _unit_for(rise / run) if run else ""


def _unit_for(slope: float) -> str:
    """The unit that turns a slope, in MPa for each unit of the readings, into about the modulus of steel."""
    return next((unit for unit, size in STRAIN_UNITS.items() if STEEL / 5 < slope / size < STEEL * 2), "")


def checked(channels: Channels, found: Tensile, strain: Channel | None, *, cyclic: bool) -> Tensile:
    """The properties without what cannot be true, with a warning for each doubt."""
    if not found.past_maximum and not cyclic:
        ending = f"ends at {found.Rm:.4g} MPa before the coupon necks"
        if channels.record.cut_short:
            message = f"The file is cut short (truncated) in its last line, and {ending}."
            raise refuse(message, "Export or copy it again.", file=channels.record.name)
        channels.warn(f"The test {ending}, so that is only a lower bound of Rm.", "Check that the file is complete.")
    if not STRENGTHS[0] <= found.Rm <= STRENGTHS[1]:
        channels.warn(f"A largest stress of {found.Rm:.4g} MPa is not that of steel.", "Check the area and the units.")
    if strain is None:
        return found
    if math.isnan(found.E):
        rest = "The yield stress is its plateau's." if found.Rp02 > 0 else "Without a plateau there is no yield stress."
        channels.warn(f"The curve has no elastic readings, so it gives no E. {rest}", "Look at the plot.")
    elif math.isnan(found.Rp02) and POSSIBLE_SLOPE[0] <= found.E <= POSSIBLE_SLOPE[1]:
        channels.warn("The readings do not pass through 0.2 % of plastic strain, so there is no yield stress.")
    if found.paused and POSSIBLE_SLOPE[0] <= found.E <= POSSIBLE_SLOPE[1]:
        channels.warn("The stress dips at 0.2 % of plastic strain, as in a pause. Rp0.2 is the level around the dip.")
    return _with_modulus_checked(channels, found, strain)


def _with_modulus_checked(channels: Channels, found: Tensile, strain: Channel) -> Tensile:
    lower, upper = found.E_halves
    if abs(lower - upper) > MOST_CURVED * max(lower, upper):
        channels.warn(
            f"The modulus depends on the range fitted: {lower / 1e3:.4g} GPa from 10 to 40 % of Rp0.2, and "
            f"{upper / 1e3:.4g} GPa from 40 to 70 %.",
            "The coupon may have been bent, or the extensometer may have slipped. Consider typing E.",
        )
    if math.isnan(found.E) or STEEL_MODULUS[0] <= found.E <= STEEL_MODULUS[1]:
        return found
    message = f"A modulus of {found.E / 1e3:.4g} GPa is not that of steel"
    remedy = "Check the area, the strain's unit, and that the strain is an extensometer's and not the crosshead's."
    if POSSIBLE_SLOPE[0] <= found.E <= POSSIBLE_SLOPE[1]:
        channels.warn(f"{message}, and Rp0.2 depends on it.", remedy)
        return found
    if fits(strain.unit, "") and (likely := _unit_for(found.E * factor(strain.unit, ""))):
        remedy = f"The readings suggest {likely}. If so, give {channels.how_to_give(strain, likely)}."
    channels.warn(f"{message}, so no yield stress is taken from this strain.", remedy, column=strain.name)
    return replace(found, ReH=math.nan, Rp02=math.nan)


def reasons_for(raw: Tensile, found: Tensile, strain: Channel | None) -> dict[str, str]:
    """Why each value is missing, by its name in the result. `found` is `raw` after its checks."""
    if strain is None:
        cause = "There is no strain channel."
    elif math.isnan(raw.E):
        cause = "The curve has no elastic readings."
    elif not POSSIBLE_SLOPE[0] <= raw.E <= POSSIBLE_SLOPE[1]:
        cause = "The strain's scale cannot be right."
    else:
        cause = "The readings do not pass through 0.2 % of plastic strain."
    causes = {"E": cause, "ReH": NO_YIELD_POINT if found.Rp02 > 0 else cause, "Rp02": cause}
    return {f"{name}_MPa": why for name, why in causes.items() if math.isnan(getattr(found, name))}
