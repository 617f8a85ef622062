"""A frame as CSV, column by column in Arrow: for a large table, several times as fast as `DataFrame.to_csv`."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from panelbench.mechanics.arrays import Array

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


def _cells(column: pd.Series) -> pa.Array:
    if column.dtype.kind == "f":
        return _numbers(column.to_numpy(dtype=float, na_value=np.nan)).fill_null("")
    text = column.astype("str").fillna("")
    if (risky := text.str.contains(FORMULA)).any():
        text = text.mask(risky, "'" + text)
    if (special := text.str.contains('[",\r\n]')).any():
        text = text.mask(special, '"' + text.str.replace('"', '""') + '"')
    return pa.array(text, TEXT)


def _numbers(values: Array) -> pa.Array:
    """Arrow prints the shortest text that gives a float back, so the values are rounded first."""
    size = np.abs(values)
    ordinary = (size >= 1e-4) & (size < 1e9)
    scale = 10.0 ** (DIGITS - 1 - np.floor(np.log10(np.where(ordinary, size, 1.0))))
    rounded = np.rint(np.where(ordinary, values, 0.0) * scale) / scale
    text = pa.array(rounded, mask=np.isnan(values)).cast(TEXT)
    rare = ~(ordinary | (values == 0) | np.isnan(values))
    return pc.replace_with_mask(text, rare, pa.array([f"{value:.{DIGITS}g}" for value in values[rare]], TEXT))
