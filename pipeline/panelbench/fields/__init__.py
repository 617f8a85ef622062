"""The one dictionary of columns, behind the schemas, the expectations, the template and the documented table."""
