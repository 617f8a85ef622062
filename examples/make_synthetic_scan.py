"""Make up a laser scan of a welded panel. SYNTHETIC: nothing here was measured.

`python examples/make_synthetic_scan.py FILE [POINTS]` writes bare x, y and z in mm, in the scanner's own coordinates.
The scan shows the stiffeners' side, with noise, stray points and a piece of the floor.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

LENGTH, SPACING, STIFFENERS, THICKNESS, WEB, FLANGE = 1600.0, 400.0, 3, 6.0, 110.0, 50.0
WIDTH = STIFFENERS * SPACING
LINES = SPACING * (np.arange(STIFFENERS) + 0.5)
# The bow, the plating's one wave between the webs, its buckling mode, and the sweep of the webs' tops.
BOW, HUNGRY_HORSE, MODE, SWEEP = 1.5, 2.0, 0.6, 1.2
NOISE, STRAYS, FLOOR = 0.1, 0.02, 0.1
Array = NDArray[np.float64]


def deflection(x: Array, y: Array) -> Array:
    """Of the plate, towards the stiffeners."""
    along, across = np.pi * x / LENGTH, np.sin(np.pi * (y - LINES[0]) / SPACING)
    return np.asarray((BOW + HUNGRY_HORSE * np.abs(across)) * np.sin(along) + MODE * np.sin(4 * along) * across)


def scan(count: int, seed: int = 0, *, stiffeners: bool = True) -> Array:
    """About `count` points in the panel's own axes. Without `stiffeners` it is the view from the other side."""
    rng = np.random.default_rng(seed)

    def box(share: float, low: tuple[float, ...], high: tuple[float, ...]) -> Array:
        return rng.uniform(low, high, (int(share * count), 3))

    plate = box(0.7 if stiffeners else 0.88, (0, 0, 0), (LENGTH, WIDTH, 0))
    plate[:, 2] = deflection(plate[:, 0], plate[:, 1])
    parts = [plate]
    if stiffeners:
        parts = [plate[np.abs(plate[:, 1:2] - LINES).min(axis=1) > FLANGE / 2]]  # The flanges' shadows.
        web, flange = (
            box(0.14, (0, -1, 0), (LENGTH, 1, WEB)),
            box(0.09, (0, -FLANGE / 2, WEB), (LENGTH, FLANGE / 2, WEB)),
        )
        web[:, 1] = np.sign(web[:, 1]) * THICKNESS / 2
        for part in (web, flange):
            wave = np.sin(np.pi * part[:, 0] / LENGTH)
            part[:, 1] += rng.choice(LINES, len(part)) + SWEEP * wave * part[:, 2] / WEB
            part[:, 2] += BOW * wave
            parts.append(part)
    parts += [
        box(FLOOR, (-300, WIDTH, -400), (LENGTH + 300, WIDTH + 300, -400)),
        box(STRAYS, (-500, -500, -400), (2100, 1700, 400)),
    ]
    points = rng.permutation(np.concatenate(parts))
    return points + rng.normal(0, NOISE, points.shape)


def as_scanned(points: Array, seed: int = 0) -> Array:
    """The points turned and moved at random."""
    rng = np.random.default_rng(seed)
    return np.asarray(points @ np.linalg.qr(rng.normal(size=(3, 3)))[0] + rng.uniform(-5000, 5000, 3))


def write_scan(path: Path, count: int) -> None:
    np.savetxt(path, as_scanned(scan(count)), fmt="%.3f", header="SYNTHETIC scan [mm]")


if __name__ == "__main__":
    write_scan(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 100_000)
