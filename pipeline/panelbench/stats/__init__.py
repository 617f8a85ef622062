"""Ratios, regressions and calibration: frames in, frames out."""
