"""From a file's bytes to text, within the limits on what is read."""

import codecs
import re
from pathlib import Path

from panelbench.files import code_pages
from panelbench.findings import DataError, Finding, refuse

MB = 1_000_000
MAX_TABLE_BYTES = 500 * MB
MAX_RECORD_BYTES = 4000 * MB
MAX_SETTINGS_BYTES = 1 * MB
MAX_UNPACKED_BYTES = 200 * MB
MAX_COLUMNS = 1000
MAX_CELLS = 100_000_000
HEAD_BYTES = 65_536

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
ZIP, OFFICE, TDMS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"TDSm"
# Excel 2 to 4, which old instruments still write, and later records without their container.
BARE_XLS = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08\x08\x00", b"\x09\x08\x10\x00")
SIGNATURES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"\x1f\x8b": "a gzip archive",
    ZIP: "a workbook or a zip archive",
    OFFICE: "an Office document",
    b"PAR1\x15": "a Parquet file",
    TDMS: "a binary LabVIEW file",
    b"LASF": "a binary point cloud",
    b"ASTM-E57": "a binary point cloud",
}
CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
# Anything but ASCII and the signs of units, which show that cp1252 was the right guess.
DOUBTFUL_IN_CP1252 = re.compile("[^\x00-\x7f\xa0²³·µ°±×–—‰]")
STRAY_BYTE = re.compile("[\udc80-\udcff]")
WHOLE_UTF8 = re.compile("[\x80-\ud7ff\ue000-\U0010ffff]")
NAME_THE_ENCODING = (
    'Save it as UTF-8, or name the encoding: `--encoding cp1251`, or encoding = "cp1251" in campaign.toml. '
    "Japanese is cp932, Chinese gbk or big5, and Korean cp949."
)


def read_head(path: Path, name: str, limit: int = MAX_TABLE_BYTES) -> bytes:
    """The first bytes of a file that messages call `name`. One that is absent, empty or over `limit` is refused."""
    if not path.is_file():
        problem = "This is not a plain file." if path.exists() else "There is no such file."
        raise refuse(problem, "Check the path.", file=name)
    size = path.stat().st_size
    if size == 0:
        raise _empty(name)
    if size > limit:
        message = f"The file has {over_limit(size, limit)}."
        raise refuse(message, "Check that it is the right file, or split it.", file=name)
    try:
        with path.open("rb") as stream:
            return stream.read(HEAD_BYTES)
    except OSError as error:
        raise refuse(f"The file cannot be read: {error.strerror}.", "Close it in other programs.", file=name) from None


def over_limit(size: int, limit: int) -> str:
    """The end of a sentence. The size is rounded up, so that it never reads the same as the limit."""
    tenths = -(-10 * size // MB)
    return f"{f'{tenths / 10:,.1f}'.removesuffix('.0')} MB, and the limit is {limit / MB:,.0f} MB"


def _empty(name: str) -> DataError:
    return refuse("The file is empty.", "Export or copy it again.", file=name)


def is_workbook(head: bytes) -> bool:
    """Whether a file that starts with `head` is an XLSX, ODS or XLS file, if it is a table at all."""
    return head.startswith((ZIP, OFFICE, *BARE_XLS))


def detect_encoding(head: bytes, name: str, encoding: str | None = None) -> str:
    """The codec of a text that starts with `head`. A binary file is refused.

    In order: a byte-order mark, `encoding`, UTF-16 by its zero bytes, UTF-8, a code page that its words show, cp1252.
    """
    marked = next((codec for mark, codec in BYTE_ORDER_MARKS if head.startswith(mark)), None)
    codec = marked or (_known_codec(encoding, name) if encoding else _guess(head))
    kind = next((kind for signature, kind in SIGNATURES.items() if head.startswith(signature)), None)
    sample = head.decode(codec, errors="replace")
    if kind or len(CONTROL.findall(sample)) > max(2, len(sample) // 25):
        raise refuse(f"This is {kind or 'a binary file'}, not text.", "Export the data as CSV.", file=name)
    return codec


def _known_codec(encoding: str, name: str) -> str:
    try:
        "a".encode(encoding)
        b"a\xff".decode(encoding, errors="replace")
    except (LookupError, ValueError):
        remedy = "Use a name such as utf-8, utf-16, cp1252, cp1251, gbk or cp932."
        raise refuse("This is not a known encoding.", remedy, file=name, value=encoding) from None
    return codecs.lookup(encoding).name


def _guess(head: bytes) -> str:
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return code_pages.recognise(head) or "cp1252"
    return "utf-8"


def read_text(
    path: Path, name: str, *, encoding: str | None = None, limit: int = MAX_TABLE_BYTES
) -> tuple[str, list[Finding]]:
    """A file's text with `\\n` for every line end, and a warning where its code page had to be guessed."""
    codec = detect_encoding(read_head(path, name, limit), name, encoding)
    data = path.read_bytes()
    guessed = encoding is None and codec in ("utf-8", "cp1252")
    try:
        text, legacy = data.decode("utf-8" if guessed else codec), False
    except UnicodeDecodeError as error:
        if not guessed and codec != "utf-8-sig":
            row = data[: error.start].decode(codec, errors="replace").count("\n") + 1
            message = f"The text is not valid {codec} here: the file is cut short, or has another encoding."
            raise refuse(message, NAME_THE_ENCODING, file=name, row=row) from None
        text, legacy = _decode_legacy(data), True
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text or text.isspace():
        raise _empty(name)
    return text, _code_page_warning(text, name, DOUBTFUL_IN_CP1252) if legacy else _recognised(codec, name, encoding)


def guessed_code_page(head: bytes, name: str, codec: str, encoding: str | None) -> list[Finding]:
    """What to say of a machine's file that is read as `codec`. Most are Western: only garbled text gets a warning."""
    if encoding is None and codec == "cp1252":
        return _code_page_warning(head.decode(codec, errors="replace"), name, code_pages.GARBLED)
    return _recognised(codec, name, encoding)


def _recognised(codec: str, name: str, encoding: str | None) -> list[Finding]:
    if encoding or codec not in code_pages.NAMES:
        return []
    message = f"The file is not UTF-8, and was read as {code_pages.NAMES[codec]} ({codec})."
    return [Finding("note", message, f"Does the text look wrong? {NAME_THE_ENCODING}", name)]


def _decode_legacy(data: bytes) -> str:
    """cp1252, or UTF-8 in which an editor has left a few cp1252 bytes."""
    text = data.decode("utf-8", errors="surrogateescape")
    if len(WHOLE_UTF8.findall(text)) < len(STRAY_BYTE.findall(text)):
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    return STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", errors="replace"), text)


def _code_page_warning(text: str, name: str, doubt: re.Pattern[str]) -> list[Finding]:
    doubtful = doubt.search(text)
    if not doubtful:
        return []
    start = doubtful.start()
    shown = text[max(text.rfind("\n", 0, start) + 1, start - 10) : start + 15].partition("\n")[0]
    message = "The file is not UTF-8, and was read as Western European (cp1252)."
    remedy = f"Does the text look wrong? {NAME_THE_ENCODING}"
    return [Finding("warning", message, remedy, name, text.count("\n", 0, start) + 1, value=shown)]


def inside(folder: Path, relative: str, name: str) -> Path:
    """`folder / relative`, refused if it or a link leads out of `folder`. `name` is the file that gives the path."""
    path = folder / relative.replace("\\", "/")
    try:
        stays = not re.match(r"[A-Za-z]:|[\\/]", relative) and path.resolve().is_relative_to(folder.resolve())
    except (OSError, RuntimeError, ValueError):
        stays = False
    if not stays:
        remedy = "Copy the file into the folder, and give its path from there."
        raise refuse("This path leads out of the campaign's folder.", remedy, file=name, value=relative)
    return path
