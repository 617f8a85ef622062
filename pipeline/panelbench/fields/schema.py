"""Arrow schemas from the dictionary."""

import pandas as pd
import pyarrow as pa

from panelbench.fields.model import CAMPAIGN, Field, TableSpec

ARROW_TYPES = {
    "number": pa.float64(),
    "integer": pa.int64(),
    "text": pa.string(),
    "choice": pa.string(),
    "flag": pa.bool_(),
}


def stored_fields(spec: TableSpec) -> list[Field]:
    """The columns that the Parquet file always has: `campaign` first, and no shorthand."""
    return [*([] if CAMPAIGN.name in spec else [CAMPAIGN]), *(column for column in spec if not column.sets)]


def to_arrow(frame: pd.DataFrame, spec: TableSpec | None = None) -> pa.Table:
    """The frame with the dictionary's columns, types and units first, and any other columns after them."""
    known = {column.name: column for column in stored_fields(spec)} if spec else {}
    fields, arrays = [], []
    for name in dict.fromkeys([*known, *frame.columns]):
        column = known.get(name)
        array = pa.array(frame[name], from_pandas=True) if name in frame else pa.nulls(len(frame))
        if column:
            empty = array.null_count == len(array)
            array = pa.nulls(len(array), ARROW_TYPES[column.kind]) if empty else array.cast(ARROW_TYPES[column.kind])
        unit = {"unit": column.unit} if column and column.unit else None
        fields.append(pa.field(str(name), array.type, metadata=unit))
        arrays.append(array)
    return pa.Table.from_arrays(arrays, schema=pa.schema(fields))
