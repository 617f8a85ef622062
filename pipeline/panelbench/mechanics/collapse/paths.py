"""The equilibrium path of one structure, as the compiled continuation finds it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array

MOST_POINTS = 600


class State(NamedTuple):
    """The unknowns, and the stress that yielding has relaxed."""

    x: Array
    history: Array


class Path(NamedTuple):
    """The unknowns and the outputs at each solved point. `complete` is false if a step could not be solved."""

    x: Array
    output: Array
    complete: bool
    history: Array

    @property
    def reached(self) -> float:
        """The highest value of the unknown that drives the path."""
        return float(self.x[:, -1].max(initial=0.0))

    @property
    def restart(self) -> State:
        """The last state, with the driving unknown set back to zero for the next stage of loading."""
        return State(np.append(self.x[-1, :-1], 0.0), self.history)


def trace(follow: Callable, structure: tuple, start: State, outputs: int, ceiling: float) -> Path:
    """The path from `start`, until the structure has gone far enough or its last unknown reaches `ceiling`."""
    size, history = len(start.x), start.history.copy()
    points = np.empty((MOST_POINTS, size + outputs))
    count, complete = follow(structure, start.x.copy(), history, float(ceiling), points)
    solved = points[:count].copy()
    return Path(solved[:, :size], solved[:, size:], complete, history)
