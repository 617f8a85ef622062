"""Nonlinear finite element models of a specimen, solved by CalculiX as a separate program."""
