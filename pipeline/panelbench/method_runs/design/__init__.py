"""The panels of a numerical study, from a short file of ranges."""
