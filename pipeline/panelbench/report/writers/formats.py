"""Tables as Markdown and XLSX."""

from panelbench.report.writers.markdown import escape_markdown, to_markdown
from panelbench.report.writers.xlsx import to_xlsx

__all__ = ["escape_markdown", "to_markdown", "to_xlsx"]
