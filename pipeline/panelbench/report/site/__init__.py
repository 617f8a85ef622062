"""The HTML pages of the report. They open from disk and load nothing remote."""
