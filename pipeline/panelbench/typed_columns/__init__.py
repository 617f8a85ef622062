"""A table of any kind into typed columns. `reader` makes the one pass, and the other modules are its steps."""
