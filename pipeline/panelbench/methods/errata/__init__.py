"""Misprints in the sources and the readings adopted: one TOML file for each source."""

import tomllib
from importlib.resources import files

import pandas as pd


def errata() -> pd.DataFrame:
    """All of them, with the columns source, where, printed, read_as and why."""
    paths = sorted((path for path in files(__name__).iterdir() if path.name.endswith(".toml")), key=lambda p: p.name)
    sources = [tomllib.loads(path.read_text("utf-8")) for path in paths]
    rows = [{"source": source["source"], **entry} for source in sources for entry in source["erratum"]]
    return pd.DataFrame(rows, columns=["source", "where", "printed", "read_as", "why"])
