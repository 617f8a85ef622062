"""Whether what a record reduces to makes physical sense, and why a value is missing."""

import math
from dataclasses import replace

from panelbench.findings import refuse
from panelbench.measurements.exports.channels import Channels
from panelbench.measurements.numerics.signals import reversal
from panelbench.measurements.records.numerics.ordering import MOST_TRACED, is_jumbled
from panelbench.measurements.records.numerics.response import Curve, Response
from panelbench.measurements.records.signals import Signals

KN = 1e3
# Rigs and end fittings add to the measured shortening, so a ratio to EA/L well under 1 is usual.
USUAL_STIFFNESS_RATIO = (0.1, 1.2)
FILLS_NOTHING = "The largest load is no collapse load, and fills nothing."
SENSELESS = "The shortening does not follow the load as in a compression test."


def checked(
    channels: Channels, curve: Curve, response: Response, signals: Signals, axial_stiffness: float, digitised: bool
) -> Response:
    """The response without what cannot be true, with a warning for each doubt."""
    nan, timeless = math.nan, signals.time is None and len(curve.load) <= MOST_TRACED
    if _is_cyclic(channels, curve):
        response = replace(response, ending="cyclic", drop=nan)
    elif (jumbled := timeless and is_jumbled(curve.load, curve.shortening)) or response.energy_to_peak <= 0:
        sign = "leaps back and forth" if jumbled else "gives a negative energy up to the peak"
        remedy = "Check the channels, and look at the plot."
        if jumbled and not digitised:
            remedy = (
                "If the points were picked from a figure, say so: `--digitised`, or digitised = true under [records]."
            )
        channels.warn(f"The shortening {sign}. {FILLS_NOTHING}", remedy)
        response = replace(
            response, ending="unclear", stiffness=nan, seating=nan, energy_to_peak=nan, energy=nan, drop=nan
        )
    if response.energy < -0.05 * abs(response.energy_to_peak):
        channels.warn("The record gives a negative energy in all, which is left out.", "Look at its end in the plot.")
    _check_ending(channels, response)
    _check_levels(channels, curve, response, axial_stiffness, digitised)
    energies = {name: nan for name in ("energy_to_peak", "energy") if getattr(response, name) < 0}
    return replace(response, **energies)  # type: ignore[arg-type]


def _is_cyclic(channels: Channels, curve: Curve) -> bool:
    """A slight pull after the peak, as when the ram is drawn back, is named but leaves the peak its meaning."""
    turn = reversal(curve.load)
    if turn is None:
        return False
    least, largest = curve.load.min(), curve.load[curve.peak]
    matters = bool(turn < curve.peak or -least > largest / 2)
    message = f"The load reverses, between {largest / KN:.4g} and {least / KN:.4g} kN, so the test is cyclic."
    if matters:
        channels.warn(f"{message} {FILLS_NOTHING}", "If it stands for a monotonic test, type it as P_test.")
    else:
        channels.warn(f"{message} It does so only after the peak, which stands.", "Look at the plot.")
    return matters


def _check_ending(channels: Channels, response: Response) -> None:
    bound = f"{response.peak_load / KN:.4g} kN is only a lower bound of the collapse load."
    if response.ending == "rising" and channels.record.cut_short:
        message = f"The file is cut short (truncated) in its last line, and ends before a peak: {bound}"
        raise refuse(message, "Export or copy it again.", file=channels.record.name)
    if_failed = "If the specimen had failed by then, type `yes` in its column `collapsed`."
    if response.ending == "rising":
        channels.warn(f"The record ends before a peak: {bound}", f"Check that the file is complete. {if_failed}")
    elif response.ending == "unloaded":
        message = "The specimen was unloaded at its largest load, so the record shows no falling branch"
        channels.warn(f"{message}: {bound}", if_failed)


def _check_levels(
    channels: Channels, curve: Curve, response: Response, axial_stiffness: float, digitised: bool
) -> None:
    if not digitised and abs(curve.load[0]) > max(0.02 * response.peak_load, 2 * abs(curve.load[1] - curve.load[0])):
        channels.warn(
            f"The load starts at {curve.load[0] / KN:.4g} kN, which is taken for a preload and not subtracted.",
            "If the load cell was not zeroed, the peak is off by as much.",
        )
    if response.peak_load != response.largest_reading:
        channels.warn(f"Noise lifts one reading to {response.largest_reading / KN:.4g} kN, so a mean is used.")
    ratio = response.stiffness / axial_stiffness
    if ratio < USUAL_STIFFNESS_RATIO[0] or ratio > USUAL_STIFFNESS_RATIO[1]:
        message = f"The initial stiffness is {ratio:.3g} times EA/L."
        channels.warn(message, "Check the channels, their units, and that the record belongs to this specimen.")


def reasons_for(response: Response, signals: Signals) -> dict[str, str]:
    """Why each value would be missing, by its name in the result."""
    unclear = SENSELESS if response.ending == "unclear" else ""
    no_line = unclear or "The first loading has no straight stretch below 70 % of the peak."
    no_size = "It needs the specimen's area and length."
    no_drop = "The record stops too soon after the peak." if response.peak_reached else "The record shows no collapse."
    negative = unclear or "It comes out negative."
    return {
        "static_peak_load_kN": "It needs a time channel."
        if signals.time is None
        else "There is no hold near the peak.",
        "initial_stiffness_kN_per_mm": no_line,
        "axial_stiffness_kN_per_mm": no_size,
        "stiffness_ratio": no_size if response.stiffness > 0 else no_line,
        "seating_mm": no_line,
        "energy_to_peak_kJ": negative,
        "energy_kJ": negative,
        "post_peak_drop": no_drop,
        "collapse": no_drop,
    }
