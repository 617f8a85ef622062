"""A seeded hunt for jumps in the strength that `collapse` gives, on synthetic panels and plates.

Each panel starts a chain in which all its inputs drift by small steps, each at its own rate. A step at which the
strength leaves the trend of its chain is halved again and again: a steep slope then vanishes, and a jump stays.
"""

import numpy as np
import pandas as pd

from collapse_panels import wide_table
from panelbench.conversion import to_panels
from panelbench.mechanics.collapse.analysis import analyse
from panelbench.mechanics.collapse.members import rough_transverse_strength
from panelbench.mechanics.section import plastic_moment
from panelbench.methods.engine.prediction import cases_of
from specimens import random_table

ENDS = ("pinned", "clamped", "continuous", "sniped")
# The shares of its own rough strength that each load beside the axial one may have.
MOST_SHARE = {"pressure": 0.5, "sigma_y": 0.7, "tau": 0.6}
SIZES = ["b", "t", "L", "hw", "tw", "bf", "tf", "fy_plate", "fy_web", "fy_flange"]
OTHERS = ["w0_mode", "w0_stiffener_unsigned", "v0_stiffener", "sigma_r", "sigma_test", *MOST_SHARE]
# The most that a size, and a load or an imperfection, changes in one step of a chain.
SIZE_STEP, OTHER_STEP = 0.01, 0.04
# A step is halved if it leaves the trend by this share of the strength.
SUSPECT, HALVINGS = 0.01, 4
# The axial strength left beside held loads may be next to none, so a change is taken over at least this share of fy.
LEAST_STRENGTH = 0.3


def combined(frame, often, seed=7):
    """The panels with pressure, transverse stress and shear, each on about the share `often` of them."""
    p, rng = to_panels(frame), np.random.default_rng(seed)
    bending = np.minimum(8 * plastic_moment(p, p.b) / (p.b * p.L**2), 4 * p.fy_plate * (p.t / p.b) ** 2)
    strengths = {
        "pressure": bending * rng.choice([-1, 1], len(p)),
        "sigma_y": rough_transverse_strength(p),
        "tau": p.fy_plate / np.sqrt(3),
    }
    shares = {name: rng.uniform(0, most, len(p)) * (rng.random(len(p)) < often) for name, most in MOST_SHARE.items()}
    return frame.assign(**{name: shares[name] * strength for name, strength in strengths.items()})


def sweep_panels(size, seed):
    """Panels with every end, and a quarter of bare plates, with imperfections from a tenth to three times the average.

    Each other load is on a third of them. On half of them the loads grow together, and on the rest the others are held.
    """
    rng = np.random.default_rng([seed, 1])
    frame = pd.concat([wide_table(size // 2, seed), random_table(size - size // 2, seed)], ignore_index=True)
    bare = rng.random(size) < 0.25
    frame = frame.assign(
        ends=np.where(bare, "pinned", rng.choice(ENDS, size)),
        stiffener=frame["stiffener"].mask(bare, "none"),
        L=frame["L"].mask(bare, frame["b"] * rng.uniform(0.8, 6.0, size)),
    )
    p, (plate, bow, sweep) = to_panels(frame), np.exp(rng.uniform(np.log(0.1), np.log(3.0), (3, size)))
    stiffened = frame.assign(stiffener=frame["stiffener"].mask(bare, "flat"), bf=frame["bf"].mask(bare))
    loads = combined(stiffened, 1 / 3, seed)[list(MOST_SHARE)]
    return frame.assign(
        **loads,
        w0_mode=plate * p.beta**2 * p.t / 25,
        w0_stiffener_unsigned=bow * p.L / 1000,
        v0_stiffener=sweep * p.L / 1000,
        sigma_r=p.fy_plate * rng.uniform(-0.05, 0.2, size).clip(0.0),
        sigma_test=np.where(rng.random(size) < 0.5, p.fy_plate * rng.uniform(0.0, 0.7, size), np.nan),
    )


def strengths(frame):
    """The load factor of loads that grow together, or the axial stress over fy; and the least that a change is over."""
    cases = cases_of(frame)
    factor = analyse(cases.panels, cases.path).values("factor")
    held = cases.path.at(factor).sigma / cases.panels.fy_plate
    return np.where(cases.tested, factor, held), np.where(cases.tested, factor, np.maximum(held, LEAST_STRENGTH))


def jumps(chains, steps, seed):
    """The panels on both sides of the largest change that is left in each suspect step, and the number of unsolved.

    `jump` is that change over the strength.
    """
    start, rng = sweep_panels(chains, seed), np.random.default_rng([seed, 2])
    rates = rng.uniform(-1, 1, (chains, len(SIZES + OTHERS))) * ([SIZE_STEP] * len(SIZES) + [OTHER_STEP] * len(OTHERS))

    def panels_at(chain, place):
        frame = start.iloc[chain].reset_index(drop=True)
        return frame.assign(**frame[SIZES + OTHERS] * np.exp(rates[chain] * place[:, None]))

    chain, place = np.divmod(np.arange(chains * (steps + 1)), steps + 1)
    strength, scale = (values.reshape(chains, -1) for values in strengths(panels_at(chain, place)))
    unsolved = [panels_at(chain, place)[~np.isfinite(strength.ravel())]]
    change = np.diff(strength)
    trend = np.median(change, axis=1)
    chain, step = np.nonzero(np.abs(change - trend[:, None]) > SUSPECT * scale[:, 1:])
    low, width = step.astype(float), 1.0
    before, after, scale = strength[chain, step], strength[chain, step + 1], scale.max(axis=1)[chain]
    for _ in range(HALVINGS if len(chain) else 0):
        width /= 2
        middle = strengths(panels_at(chain, low + width))[0]
        unsolved.append(panels_at(chain, low + width)[~np.isfinite(middle)])
        later = np.abs(after - middle - trend[chain] * width) > np.abs(middle - before - trend[chain] * width)
        low, before, after = low + width * later, np.where(later, middle, before), np.where(later, after, middle)
    sides = [panels_at(chain, place).assign(jump=np.abs(after - before) / scale) for place in (low, low + width)]
    return pd.concat(sides).sort_index(kind="stable"), pd.concat(unsolved)
