"""Functions of compressive strain, one for each panel, on a grid that is fine around yield and reaches far beyond."""

import numpy as np

from panelbench.mechanics.arrays import Array, Index

# Half of the points lie below the strain `SPREAD`.
POINTS, SPREAD = 256, 3.0
_EVEN = np.arange(POINTS) * SPREAD / POINTS
# In units of the plate's yield strain.
STRAINS = _EVEN / (1 - _EVEN / SPREAD)
# Up to this strain buckling is taken to be elastic, so the plate unloads along its own curve; beyond, parallel to it.
ELASTIC_STRAIN = 0.6
REVERSIBLE = int(np.searchsorted(STRAINS, ELASTIC_STRAIN))


def tabulate(strain: Array, stress: Array, count: Index) -> Array:
    """A table from the first `count` points of each row of a computed curve.

    Between the points it is a monotone cubic. Beyond them the stress falls with the power of strain that the curve ends
    with, as in a plastic mechanism. Where the curve snaps back, the table drops at once.
    """
    rows, places = np.arange(len(strain))[:, None], np.arange(strain.shape[1])
    strain = np.maximum.accumulate(strain, axis=1) + 1e-9 * places
    width = np.diff(strain, axis=1)
    chord = np.diff(stress, axis=1) / width
    before, after = chord[:, :-1], chord[:, 1:]
    share = (width[:, :-1] + 2 * width[:, 1:]) / (3 * (width[:, :-1] + width[:, 1:]))
    inner = np.where(before * after > 0, before * after / (share * after + (1 - share) * before + 1e-300), 0.0)
    slope = np.concatenate([chord[:, :1], inner, chord[:, -1:]], axis=1)
    last = np.maximum(count, 2)[:, None] - 1
    slope[rows, last] = chord[rows, last - 1]

    i = np.clip((strain[:, None, :] <= STRAINS[:, None]).sum(axis=2) - 1, 0, last - 1)
    h, mean, left, right = width[rows, i], chord[rows, i], slope[rows, i], slope[rows, i + 1]
    u = np.clip((STRAINS - strain[rows, i]) / h, 0.0, 1.0)
    inside = stress[rows, i] + h * u * (left + u * (3 * mean - 2 * left - right + u * (left + right - 2 * mean)))
    end, final = strain[rows, last], stress[rows, last]
    power = np.clip(chord[rows, last - 1] * end / final, -0.5, 0.0)
    return inside * np.maximum(STRAINS / np.maximum(end, 0.1), 1.0) ** np.nan_to_num(power)
