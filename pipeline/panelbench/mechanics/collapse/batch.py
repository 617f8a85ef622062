"""How the analysis is divided: into groups of panels, elements, layers and steps."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from typing import TypeVar

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Index

B = TypeVar("B", bound=Batch)
K = TypeVar("K", bound=Hashable)
# Panels set up together: enough to spread NumPy's overhead, few enough for the processor's cache.
GROUP = 48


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


def groups(kinds: Iterable[K], most: int = GROUP) -> Iterator[tuple[K, Index]]:
    """The rows of each kind, no more than `most` at a time."""
    alike = defaultdict(list)
    for row, kind in enumerate(kinds):
        alike[kind].append(row)
    for kind, rows in alike.items():
        for part in np.array_split(np.array(rows), -(-len(rows) // most)):
            yield kind, part


def in_order(parts: Sequence[B], rows: Sequence[Index]) -> B:
    """One batch in the original order, from those of the `groups` with these rows. All their fields are arrays."""
    order = np.argsort(np.concatenate(rows))
    return type(parts[0])(*(np.concatenate([getattr(p, f.name) for p in parts])[order] for f in fields(parts[0])))
