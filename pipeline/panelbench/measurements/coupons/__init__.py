"""Tensile coupons: from an export to the modulus and strengths."""
