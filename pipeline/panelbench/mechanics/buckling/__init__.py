"""Elastic buckling and large deflection of a simply supported plate under five in-plane load components."""
