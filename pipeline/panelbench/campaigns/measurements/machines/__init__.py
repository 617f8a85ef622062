"""Testing machines' files: which channel is which, and what records and coupons reduce to."""
