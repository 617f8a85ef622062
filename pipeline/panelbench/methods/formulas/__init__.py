"""Formulas that several methods of the catalogue share."""
