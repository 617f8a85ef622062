"""The one grammar of filters and formulas. It is parsed here, and never run as code."""
