"""The text of a file of settings, however an editor has saved it."""

from pathlib import Path

from panelbench.files.grid import clean
from panelbench.files.text import MAX_SETTINGS_BYTES, read_text
from panelbench.findings import Finding

# Of a file with nothing in it but a byte-order mark and line ends.
BLANK_BYTES, MOST_BLANK = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n", 100


def settings_text(path: Path, name: str) -> tuple[str, list[Finding]]:
    """The text without invisible characters, and a warning if its code page was guessed. It may be empty."""
    if path.is_file() and path.stat().st_size < MOST_BLANK and not path.read_bytes().strip(BLANK_BYTES):
        return "", []
    text, findings = read_text(path, name, limit=MAX_SETTINGS_BYTES)
    return clean(text), findings
