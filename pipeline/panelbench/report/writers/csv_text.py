"""A frame as CSV, column by column in Arrow: for a large table, several times as fast as `DataFrame.to_csv`."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from panelbench.mechanics.arrays import Array, Mask

DIGITS = 10
# What a spreadsheet would run as a formula. A plain signed number, or a lone sign, is harmless.
FORMULA = r"^(?:[=@\t\r]|[+-][0-9.]*[^0-9.])"
TEXT = pa.large_string()


def to_csv(frame: pd.DataFrame) -> str:
    """CSV with ten significant digits. Text that a spreadsheet would run gets a leading apostrophe."""
    header = ",".join(_cells(pd.Series(frame.columns, dtype="str")).to_pylist())
    columns = [_cells(frame.iloc[:, position]) for position in range(frame.shape[1])]
    lines = pc.binary_join_element_wise(*columns, pa.scalar(",", TEXT)).to_pylist() if columns else []
    return "\n".join([header, *lines, ""])


def for_excel(text: str) -> str:
    """A CSV file's text. Without a byte-order mark, Excel reads any letter beyond ASCII in the local code page."""
    return text if text.isascii() else f"\N{BYTE ORDER MARK}{text}"


def _cells(column: pd.Series) -> pa.Array:
    if column.dtype.kind == "f":
        return _numbers(column.to_numpy(dtype=float, na_value=np.nan)).fill_null("")
    text = pa.array(column.astype("str"), TEXT).fill_null("")
    if pc.any(risky := pc.match_substring_regex(text, FORMULA)).as_py():
        text = pc.if_else(risky, _between("'", text, ""), text)
    if pc.any(special := pc.match_substring_regex(text, '[",\r\n]')).as_py():
        text = pc.if_else(special, _between('"', pc.replace_substring(text, '"', '""'), '"'), text)
    return text


def _between(before: str, text: pa.Array, after: str) -> pa.Array:
    return pc.binary_join_element_wise(pa.scalar(before, TEXT), text, pa.scalar(after, TEXT), pa.scalar("", TEXT))


def _ordinary(values: Array) -> Mask:
    return (np.abs(values) >= 1e-4) & (np.abs(values) < 1e9)


def rounded(values: Array) -> Array:
    """To ten significant digits, so that their shortest text is short. The very small and large stay as they are."""
    ordinary = _ordinary(values)
    scale = 10.0 ** (DIGITS - 1 - np.floor(np.log10(np.where(ordinary, np.abs(values), 1.0))))
    return np.where(ordinary, np.rint(np.where(ordinary, values, 0.0) * scale) / scale, values)


def _numbers(values: Array) -> pa.Array:
    """Arrow prints the shortest text that gives a float back."""
    text = pa.array(rounded(values) + 0.0, mask=np.isnan(values)).cast(TEXT)
    rare = ~(_ordinary(values) | (values == 0) | np.isnan(values))
    return pc.replace_with_mask(text, rare, pa.array([f"{value:.{DIGITS}g}" for value in values[rare]], TEXT))
