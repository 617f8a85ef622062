"""Arrays with one row for each panel, and records of them."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Index = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Batch:
    """A dataclass of arrays and other batches. Fields of any other type are shared by all rows."""

    def take(self, rows: Index | Mask | slice) -> Self:
        """The chosen rows."""
        values = {f.name: getattr(self, f.name) for f in fields(self)}
        arrays = {name: value[rows] for name, value in values.items() if isinstance(value, np.ndarray)}
        batches = {name: value.take(rows) for name, value in values.items() if isinstance(value, Batch)}
        return replace(self, **arrays, **batches)


class lazy(Generic[T]):
    """`functools.cached_property` without its lock, which in Python 3.11 makes all instances' threads take turns."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self.compute.__name__] = self.compute(instance)
        return value


def first_known(*choices: Array) -> Array:
    """For each row, the first of the choices that is not NaN."""
    value = choices[0]
    for choice in choices[1:]:
        value = np.where(np.isnan(value), choice, value)
    return value
