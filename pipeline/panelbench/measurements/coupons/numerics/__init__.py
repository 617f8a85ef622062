"""The reduction of a stress-strain curve, on NumPy arrays alone."""
