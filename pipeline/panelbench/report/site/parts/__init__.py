"""The parts of a page: text, tables, heat maps, charts and drawings."""
