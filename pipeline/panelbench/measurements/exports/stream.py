"""A text file of any size as pieces of UTF-8 that end with a line."""

import codecs
from collections.abc import Callable, Iterator
from pathlib import Path

from panelbench.files.text import MB
from panelbench.findings import refuse

FIRST_PIECE, PIECE = 1 << 18, 1 << 23
LONGEST_LINE = 1 * MB


def pieces(path: Path, name: str, codec: str, advance: Callable[[float], None]) -> Iterator[bytes]:
    """Every line ends with `\\n`. What follows the last line end comes as a last piece of its own."""
    wide = codec.startswith(("utf-16", "utf-32"))
    decoder = codecs.getincrementaldecoder(codec)(errors="replace")
    rest, size = b"", FIRST_PIECE
    with path.open("rb") as stream:
        while data := stream.read(size):
            advance(len(data))
            data = rest + (decoder.decode(data).encode() if wide else data)
            end = data.rfind(b"\n") + 1 or data.rfind(b"\r", 0, -1) + 1
            piece, rest, size = data[:end], data[end:], PIECE
            if len(rest.rstrip(b"\0")) > LONGEST_LINE:
                message = f"A line is longer than {LONGEST_LINE // MB} MB."
                raise refuse(message, "Export the data with one reading to a line.", file=name)
            rest = rest[:LONGEST_LINE]
            if piece:
                yield _tidy(piece, "utf-8" if wide else codec)
    # A logger that loses power leaves zero bytes behind its last line.
    last = _tidy(rest.rstrip(b"\0\x1a"), "utf-8" if wide else codec)
    end = last.rfind(b"\n") + 1
    yield from filter(bytes.strip, (last[:end], last[end:]))


def _tidy(piece: bytes, codec: str) -> bytes:
    if not piece.isascii():
        try:
            text = piece.decode(codec)
        except UnicodeDecodeError:
            text = piece.decode("cp1252" if codec.startswith("utf-8") else codec, errors="replace")
        piece = text.removeprefix("\ufeff").removeprefix("ï»¿").replace("−", "-").encode()
    if b"\r" in piece:
        piece = piece.replace(b"\r", b"") if b"\n" in piece else piece.replace(b"\r", b"\n")
    return piece
