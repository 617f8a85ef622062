"""Parquet files that say what made them, and show when they are damaged."""

import json
import re
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from panelbench.findings import DataError, refuse, too_new
from panelbench.version import __version__

FORMAT_VERSION = 1
METADATA_KEY = b"panelbench"
# Parquet's own checksums cover the pages of data, but neither their headers nor the footer with the names and types.
# So the footer also holds a CRC-32 of the whole file, taken while its digits were zeros.
SEAL_KEY, BLANK = b"panelbench_crc32", b"00000000"
# As the footer encodes a key and its value, so that the seal is found however damaged the rest is.
SEAL = re.compile(SEAL_KEY + rb"\x18\x08([0-9a-f]{8})")


def stamp(table: pa.Table, inputs: Mapping[str, str], **extra: object) -> pa.Table:
    """The table with its format version, units and input hashes in the schema's metadata."""
    units = {f.name: f.metadata[b"unit"].decode() for f in table.schema if f.metadata and b"unit" in f.metadata}
    about = {"format_version": FORMAT_VERSION, "version": __version__, "units": units, "inputs": dict(inputs), **extra}
    return table.replace_schema_metadata({METADATA_KEY: json.dumps(about)})


def sealed(table: pa.Table) -> bytes:
    """The content of the table's file."""
    sink = pa.BufferOutputStream()
    with pq.ParquetWriter(sink, table.schema, write_page_checksum=True) as writer:
        writer.write_table(table)
        # Not in the schema, from which another program would carry it into a file of its own.
        writer.add_key_value_metadata({SEAL_KEY: BLANK})
    content = bytearray(sink.getvalue())
    content[slice(*_seals(content)[-1])] = b"%08x" % zlib.crc32(content)
    return bytes(content)


def _seals(content: bytes | bytearray) -> list[tuple[int, int]]:
    footer = len(content) - 8 - int.from_bytes(content[-8:-4], "little")
    return [found.span(1) for found in SEAL.finditer(content, max(footer, 0))]


def _open(path: Path) -> tuple[pq.ParquetFile, dict[str, Any]]:
    """The file and what `stamp` wrote. One with no checksum opens too."""
    content = path.read_bytes()
    for start, end in _seals(content):
        if content[start:end] != b"%08x" % zlib.crc32(content[:start] + BLANK + content[end:]):
            raise _damaged(path, "Its checksum does not match")
    try:
        file = pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True)
        stamped = (file.schema_arrow.metadata or {}).get(METADATA_KEY)
        if stamped is None:
            raise refuse("This is not a table that panelbench wrote.", "Run `panelbench run`.", file=str(path))
        about = json.loads(stamped)
        if about["format_version"] > FORMAT_VERSION:
            raise too_new(about["format_version"], FORMAT_VERSION, str(path))
    except (pa.ArrowException, KeyError, OSError, TypeError, ValueError):
        raise _damaged(path, "It is cut short or is not Parquet") from None
    return file, about


def _damaged(path: Path, sign: str) -> DataError:
    return refuse(f"This file is damaged. {sign}.", "Run `panelbench run` to make it again.", file=str(path))


def read_metadata(path: Path) -> dict[str, Any]:
    return _open(path)[1]


def read_parquet(path: Path) -> pd.DataFrame:
    file, _ = _open(path)
    try:
        return file.read().to_pandas()
    except (pa.ArrowException, OSError, ValueError):
        raise _damaged(path, "Its data cannot be read, or a checksum does not match") from None


def is_foreign(path: Path) -> bool:
    """Whether this is a sound Parquet file that some other program wrote."""
    try:
        return METADATA_KEY not in (pq.read_schema(path).metadata or {})
    except (pa.ArrowException, OSError, ValueError):
        return False
