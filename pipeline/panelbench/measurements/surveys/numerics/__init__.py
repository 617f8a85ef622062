"""The reduction of surveyed and scanned points, on NumPy arrays alone."""
