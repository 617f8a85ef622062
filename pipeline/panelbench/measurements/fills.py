"""The cells of the specimen table that the measurement tables can fill."""

from collections.abc import Iterator, Mapping

import pandas as pd

from panelbench.measurements.coupons.checks import STEEL_MODULUS

Fill = tuple[str, str, float, str]
COLUMNS = ["specimen", "column", "value", "source"]
NO_PEAK = ("rising", "unloaded")
RANGES = {"u1": "w0_stiffener_unsigned", "u2": "w0_plate", "u3": "v0_stiffener"}


def fills_from(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """At most one value for each specimen and column, with the file that it comes from.

    `bound` is the record's ending where a load is only a lower bound, and otherwise empty.
    """
    found = [*_imperfections(tables), *_residual_stresses(tables), *_coupons(tables), *_records(tables)]
    fills = pd.DataFrame(found, columns=COLUMNS).astype({"value": float})
    endings = tables["records"].set_index("specimen")["ending"]
    bounds = fills["specimen"].map(endings[endings.isin(NO_PEAK)]).astype(object)
    fills["bound"] = bounds.where(fills["column"] == "P_test").fillna("")
    return fills.dropna(subset="value").drop_duplicates(["specimen", "column"]).reset_index(drop=True)


def _cells(rows: pd.DataFrame, name: str, column: str) -> Iterator[Fill]:
    for specimen, value, file in zip(rows["specimen"], rows[name], rows["file"], strict=True):
        yield specimen, column, value, file


def _imperfections(tables: Mapping[str, pd.DataFrame]) -> Iterator[Fill]:
    ranges, surveys = tables["imperfections"], tables["surveys"]
    ranges = ranges.assign(size=ranges[["min", "max"]].astype(float).abs().max(axis=1))
    for quantity, column in RANGES.items():
        yield from _cells(ranges[ranges["quantity"] == quantity], "size", column)
    yield from _cells(surveys, "w0_mode", "w0_mode")
    yield from _cells(surveys[surveys["direction_known"].astype(bool)], "bow", "w0_stiffener")


def _residual_stresses(tables: Mapping[str, pd.DataFrame]) -> Iterator[Fill]:
    stresses = tables["residual_stresses"]
    plate = stresses[stresses["part"] == "plate"]
    yield from _cells(plate, "mean_compression", "sigma_r")
    yield from _cells(plate, "eta", "eta")
    yield from _cells(stresses[stresses["part"] == "web"], "mean_compression", "sigma_r_web")


def _coupons(tables: Mapping[str, pd.DataFrame]) -> Iterator[Fill]:
    """Means over the coupons of each part, and over all of a specimen's coupons for E, where it is that of steel."""
    coupons = tables["coupons"]
    wanted = [(coupons[coupons["E"].between(*STEEL_MODULUS)], "E", "E")]
    for part, rows in coupons.groupby("part"):
        wanted += [(rows, "fy", f"fy_{part}"), (rows, "Rm", f"fu_{part}")]
    for rows, name, column in wanted:
        for specimen, own in rows.dropna(subset=name).groupby("specimen", sort=False):
            files = own["curve"].astype(object).fillna(own["file"]).unique()
            yield str(specimen), column, own[name].mean(), ", ".join(files)


def _records(tables: Mapping[str, pd.DataFrame]) -> Iterator[Fill]:
    records = tables["records"]
    marks = [" (digitised)" if digitised is True else "" for digitised in records["digitised"].tolist()]
    records = records.assign(file=[f"{file}{mark}" for file, mark in zip(records["file"], marks, strict=True)])
    records = records[records["peak_reached"].astype(bool) | records["ending"].isin(NO_PEAK)]
    yield from _cells(records, "peak_load", "P_test")
    yield from _cells(records, "buckling_load", "P_buckle_test")
