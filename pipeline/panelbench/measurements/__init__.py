"""Laboratory measurements, by kind: records, coupons, surveys and residual stress profiles."""
