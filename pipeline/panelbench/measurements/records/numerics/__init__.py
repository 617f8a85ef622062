"""The reduction of a load-shortening record, on NumPy arrays alone."""
