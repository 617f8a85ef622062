"""The sheets of a workbook as cells: a module for each file format, and what they share."""

from panelbench.files.workbooks.book import NAME_THE_SHEET, Workbook

__all__ = ["NAME_THE_SHEET", "Workbook"]
