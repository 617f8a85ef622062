"""Which specimens to test next."""
