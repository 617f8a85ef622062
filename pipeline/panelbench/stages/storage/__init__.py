"""How a workspace keeps its files: hashed, sealed, locked, and replaced together."""
