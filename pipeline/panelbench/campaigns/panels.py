"""A released import path of `panelbench.conversion`, kept for the programs that use it."""

from panelbench.conversion import to_loads, to_panels

__all__ = ["to_loads", "to_panels"]
