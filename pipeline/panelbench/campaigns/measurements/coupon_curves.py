"""The former place of `CouponResult`."""

from panelbench.campaigns.measurements.machines.coupon_curves import CouponResult

__all__ = ["CouponResult"]
