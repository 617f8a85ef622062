"""The published methods, their registry, and the engine that applies them."""
