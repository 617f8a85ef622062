"""The inner loops of the collapse analysis, for one structure at a time, compiled by Numba.

Import these modules only where they are run: Numba takes a while to load. They use loops over numbers and no array
expressions, which would take several times as long to compile.
"""
