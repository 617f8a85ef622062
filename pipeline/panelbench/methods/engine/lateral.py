"""What the lateral load does to a stiffener that most methods do not look at."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.moments import support_moment, support_shear
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import gross_section, web_shear_resistance
from panelbench.methods.engine.declaration import Remark
from panelbench.methods.engine.search import Calculation, usage_of

# From this share of yield on, the axial load soon forms hinges at the supports, and the span loses their restraint.
NEARLY_YIELDED = 0.7
# A smaller gain in strength from the lateral load is not worth a note.
RELIEF = 1.01


def support_flags(p: Panels, loads: Loads) -> list[Remark]:
    """The flags of a prediction at these loads."""
    if not (loads.M.any() or loads.pressure.any()):
        return []
    stiffened = p.stiffener_area > 0
    return [
        Remark(
            stiffened & (support_shear(p, loads) > web_shear_resistance(p)), "the web yields in shear at the supports"
        ),
        Remark(
            stiffened & (support_yield(p, loads) > NEARLY_YIELDED),
            f"the lateral load alone bends the supports beyond {NEARLY_YIELDED:g} of yield",
        ),
    ]


def support_yield(p: Panels, loads: Loads) -> Array:
    """The first-order bending stress at a support over yield, in the most used of plate, web and flange."""
    gross = gross_section(p)
    fibres = (gross.z_outer / p.fy_plate, (gross.z_top - p.tf) / p.fy_web, gross.z_top / p.fy_flange)
    return np.abs(support_moment(p, loads)) / gross.inertia * np.maximum.reduce(fibres)


def relief_notes(calculate: Calculation, p: Panels, loads: Loads) -> list[Remark]:
    """Where the method fails the panel at lower in-plane stresses once the lateral load is taken away."""
    if not (loads.M.any() or loads.pressure.any()):
        return []
    none = np.zeros(len(p))
    in_plane = {name: getattr(loads, name) / RELIEF for name in ("sigma", "sigma_y", "tau", "sigma_b")}
    unloaded = Loads(**in_plane, M=none, pressure=none)
    relieved = usage_of(calculate(p, unloaded), unloaded) > 1
    advice = "relieves the side that governs: check without it too, if it can be absent"
    return [
        Remark(relieved & (loads.pressure != 0), f"the pressure {advice}"),
        Remark(relieved & (loads.pressure == 0) & (loads.M != 0), f"the moment {advice}"),
    ]
