"""Elastic buckling and large deflection of a rectangular plate under five in-plane load components."""
