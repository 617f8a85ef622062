"""One file of measurements, reduced without a workspace."""

from panelbench.api.measurements.imperfections import profile, survey
from panelbench.api.measurements.loading import coupon, record
from panelbench.measurements.coupons.reduction import CouponResult
from panelbench.measurements.profiles.reduction import ProfileResult
from panelbench.measurements.records.reduction import RecordResult
from panelbench.measurements.surveys.reduction import SurveyResult

__all__ = ["CouponResult", "ProfileResult", "RecordResult", "SurveyResult", "coupon", "profile", "record", "survey"]
