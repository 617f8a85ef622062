"""Coefficients by least squares, and how they do on data that were left out of the fit."""
