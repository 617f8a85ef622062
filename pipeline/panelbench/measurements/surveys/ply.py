"""The vertices of a PLY file, text or binary, as its header declares them. Faces and colours are passed over."""

import re
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np

from panelbench.files.numbers import NOT_A_NUMBER
from panelbench.findings import DataError, refuse
from panelbench.mechanics.arrays import Array, Index

SIGNATURE = re.compile(rb"(?:\xef\xbb\xbf)?ply[ \t]*[\r\n]", re.IGNORECASE)
HEADER_END = re.compile(rb"[\r\n]end_header[ \t]*(?:\r\n|\r|\n)")
BYTE_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
TYPES = {
    "char": "int8", "uchar": "uint8", "short": "int16", "ushort": "uint16", "int": "int32", "uint": "uint32",
    "float": "float32", "double": "float64",
}  # fmt: skip
EXPORT_AGAIN = "Export the scan again, as PLY or as text with x, y and z."


@dataclass
class Element:
    """A table in the file. `properties` maps each column to its NumPy type, which is empty for a list."""

    name: str
    count: int
    properties: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Vertices:
    """`rows` are the lines of a text file, or count the vertices of a binary one. A comment may state the unit."""

    xyz: Array
    rows: Index
    comments: list[str]


def read_vertices(path: Path, name: str, head: bytes) -> Vertices:
    """`head` is the start of a file that has PLY's `SIGNATURE`."""
    end = HEADER_END.search(head)
    if end is None:
        raise refuse("The PLY header has no end; the file may be cut short (truncated).", EXPORT_AGAIN, file=name)
    lines = [line.decode("latin-1") for line in head[: end.end()].splitlines()]
    byte_order, elements = _declared(lines, name)
    place = next((place for place, each in enumerate(elements) if each.name == "vertex" and each.count), None)
    if place is None or not all(map(elements[place].properties.get, "xyz")):
        raise refuse("The PLY header declares no vertices with x, y and z.", EXPORT_AGAIN, file=name)
    *earlier, vertex = elements[: place + 1]
    if any("" in each.properties.values() for each in ([*earlier, vertex] if byte_order else [vertex])):
        raise refuse("Lists in or before the vertices of a PLY file cannot be read.", EXPORT_AGAIN, file=name)
    if byte_order:
        first_row, xyz = 1, _binary(path, end.end(), byte_order, earlier, vertex)
    else:
        first_row = len(lines) + sum(each.count for each in earlier) + 1
        xyz = _text(path, name, first_row, vertex)
    if len(xyz) < vertex.count:
        message = f"The file is cut short (truncated): it declares {vertex.count:,} vertices, and has {len(xyz):,}."
        raise refuse(message, "Export or copy it again.", file=name)
    comments = [line for line in lines if line.startswith(("comment", "obj_info"))]
    return Vertices(xyz, first_row + np.arange(len(xyz)), comments)


def _declared(lines: list[str], name: str) -> tuple[str, list[Element]]:
    """The byte order, which is empty for text, and the elements in the order of the file."""
    byte_order, elements = "", []
    for row, line in enumerate(lines, 1):
        keyword, *words = line.lower().split() or [""]
        try:
            if keyword == "format":
                byte_order = BYTE_ORDERS[words[0]]
            elif keyword == "element":
                elements.append(Element(words[0], max(int(words[1]), 0)))
            elif keyword == "property":
                if words[-1] in elements[-1].properties or words[0] not in ("list", *TYPES, *TYPES.values()):
                    raise ValueError
                elements[-1].properties[words[-1]] = "" if words[0] == "list" else TYPES.get(words[0], words[0])
        except (IndexError, KeyError, ValueError):
            message = "This line of the PLY header cannot be read."
            raise refuse(message, EXPORT_AGAIN, file=name, row=row, value=line[:60]) from None
    return byte_order, elements


def _binary(path: Path, start: int, byte_order: str, earlier: list[Element], vertex: Element) -> Array:
    def layout(element: Element) -> np.dtype[np.void]:
        return np.dtype([(key, byte_order + np.dtype(kind).str[1:]) for key, kind in element.properties.items()])

    size = path.stat().st_size
    start = min(start + sum(each.count * layout(each).itemsize for each in earlier), size)
    count = min(vertex.count, (size - start) // layout(vertex).itemsize)
    table = np.fromfile(path, layout(vertex), count, offset=start)
    with np.errstate(invalid="ignore"):
        return np.column_stack([table[axis] for axis in "xyz"]).astype(float)


def _text(path: Path, name: str, first_row: int, vertex: Element) -> Array:
    places, size = [list(vertex.properties).index(axis) for axis in "xyz"], path.stat().st_size
    with path.open(encoding="latin-1") as stream:
        filled = (line for line in islice(stream, min(first_row - 1, size), None) if not line.isspace())
        lines = list(islice(filled, min(vertex.count, size)))
    if len(lines) < vertex.count:
        return np.empty((len(lines), 3))
    try:
        table = np.loadtxt(lines, ndmin=2, comments=None)
    except ValueError:
        table = np.empty((0, 0))
    if table.shape[1] != len(vertex.properties):
        raise _first_fault(lines, name, first_row, vertex)
    return table[:, places]


def _first_fault(lines: list[str], name: str, first_row: int, vertex: Element) -> DataError:
    for row, line in enumerate(lines, first_row):
        cells = line.split()
        if len(cells) != len(vertex.properties):
            message = f"This vertex has {len(cells)} numbers, and the header declares {len(vertex.properties)}."
            return refuse(message, EXPORT_AGAIN, file=name, row=row, value=line.strip()[:60])
        for column, cell in zip(vertex.properties, cells, strict=True):
            try:
                float(cell)
            except ValueError:
                return refuse(NOT_A_NUMBER.message, EXPORT_AGAIN, file=name, row=row, column=column, value=cell[:60])
    return refuse("The vertices cannot be read.", EXPORT_AGAIN, file=name)
