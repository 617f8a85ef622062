"""Imperfection surveys: their points, where those lie on the panel, and what they reduce to."""
