"""The former place of `RecordResult`."""

from panelbench.campaigns.measurements.machines.records import RecordResult

__all__ = ["RecordResult"]
