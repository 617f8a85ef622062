"""Read, validate and reduce a campaign's files."""
