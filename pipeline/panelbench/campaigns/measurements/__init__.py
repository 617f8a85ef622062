"""A campaign's records, surveys, residual stresses, coupons and outside predictions."""
