"""How the analysis is divided: into batches of panels, elements, layers and steps."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Index


@dataclass(frozen=True)
class Resolution:
    """How finely the analysis is divided.

    `elements` are those of half a span, the layers are pairs of fibres, and `step` scales every step.
    """

    elements: int = 8
    web_layers: int = 4
    plate_layers: int = 2
    step: float = 1.0


def gauss_layers(count: int) -> tuple[Array, Array]:
    """Places in 0..1 and weights of two Gauss points in each of `count` equal layers."""
    centres = (np.arange(count) + 0.5) / count
    offsets = np.array([-0.5, 0.5]) / (count * np.sqrt(3))
    return (centres[:, None] + offsets).ravel(), np.full(2 * count, 0.5 / count)


def batches(rows: Index, most: int) -> list[Index]:
    """`rows` in as few equal parts as have no more than `most` each."""
    return np.array_split(rows, -(-len(rows) // most))
