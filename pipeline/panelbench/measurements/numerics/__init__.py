"""Signal processing that records and coupons share, on NumPy arrays alone."""
