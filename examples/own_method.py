"""An example of a user's own method: Rankine's column formula on Faulkner's effective width.

Copy it into a workspace's methods/ folder and name it under `methods.files` in params.yaml.
"""

import numpy as np

from panelbench import Method, Mode, Range, Result, Step, section


def rankine(p, loads, options):
    """Every attribute of `p` is an array over the specimens, in N, mm and MPa."""
    beta = np.maximum(p.beta, 1)
    width = p.b * (2 / beta - 1 / beta**2)
    effective = section(p, width)
    euler = np.pi**2 * p.E * (effective.radius / p.L) ** 2
    stress = 1 / (1 / p.fy_mean + 1 / euler)
    steps = [Step("be", width, "mm"), Step("σE", euler, "MPa"), Step("σc", stress, "MPa")]
    return Result(strength=stress * effective.area / p.area, mode=Mode.PLATE_INDUCED, steps=steps)


METHODS = [
    Method(
        id="rankine",
        title="Rankine's formula on Faulkner's width",
        reference="An example, not a published rule",
        calculate=rankine,
        validity=(Range("β", lambda p: p.beta, 1, 4),),
    )
]
