"""Nonlinear collapse analysis of a stiffener with its plating. `analysis.analyse` is the way in."""
