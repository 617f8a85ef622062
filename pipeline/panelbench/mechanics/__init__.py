"""Sections, widths, column curves and solvers, on NumPy arrays in N, mm and MPa."""
