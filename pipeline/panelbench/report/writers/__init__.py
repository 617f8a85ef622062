"""A table as the text or bytes of a file format."""
