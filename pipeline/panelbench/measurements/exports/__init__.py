"""Exports of testing machines and data loggers: preambles, blocks of readings, channels with units."""
