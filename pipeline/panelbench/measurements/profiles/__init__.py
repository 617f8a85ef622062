"""Residual stress profiles from sectioning."""
