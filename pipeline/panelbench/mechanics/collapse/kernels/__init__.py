"""The inner loops of the collapse analysis, for one structure at a time, compiled by Numba.

Only `paths` imports these modules, and only when it runs them, as Numba takes a while to load. They use loops over
numbers and no array expressions, which would take several times as long to compile.
docs/reference/collapse-theory.md has the equations in the same symbols.
"""
