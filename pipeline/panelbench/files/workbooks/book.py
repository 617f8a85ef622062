"""A workbook of any format: its sheets by name, each as a grid."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from panelbench.files.grid import Grid, clean
from panelbench.files.text import MAX_UNPACKED_BYTES, ZIP, over_limit
from panelbench.files.workbooks.binary import ValuesAlone, Xls
from panelbench.files.workbooks.ods import Ods
from panelbench.files.workbooks.package import Package
from panelbench.files.workbooks.sheet import Sheet, TooManyCellsError
from panelbench.files.workbooks.to_grid import to_grid
from panelbench.files.workbooks.xlsx import Xlsx
from panelbench.findings import refuse

NAME_THE_SHEET = 'Name the one to read: `--sheet NAME`, or sheet = "NAME" in campaign.toml.'
# The stream in which Office keeps a protected XLSX file.
ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


class Format(Protocol):
    """`shown` has each sheet's title, and whether it is visible."""

    shown: dict[str, bool]

    def sheet(self, title: str) -> Sheet: ...


class Workbook:
    """An XLSX, ODS, XLS or XLSB file. Its size is checked before anything is unpacked.

    Hidden rows and columns are read with a warning, unless `hidden` says to `read` or to `skip` them.
    """

    def __init__(self, path: Path, name: str, hidden: str | None = None) -> None:
        self.name, self._hidden = name, hidden
        data = path.read_bytes()
        if not data.startswith(ZIP) and ENCRYPTED in data:
            remedy = "Open it, and save a copy without a password or a sensitivity label."
            raise refuse("This workbook cannot be read: it is protected by a password.", remedy, file=name)
        with self._reading():
            archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(ZIP) else None
            size = sum(part.file_size for part in archive.infolist()) if archive else len(data)
        if size > MAX_UNPACKED_BYTES:
            message = f"The workbook unpacks to {over_limit(size, MAX_UNPACKED_BYTES)}."
            raise refuse(message, "Save the sheet with the table as CSV.", file=name)
        with self._reading():
            self._book = _open(data, archive)
        self.sheets = list(self._book.shown)
        self.visible = [sheet for sheet, shown in self._book.shown.items() if shown]

    def find(self, wanted: str) -> str | None:
        """The sheet of this name, in any letter case."""
        by_name = {clean(sheet).strip().casefold(): sheet for sheet in self.sheets}
        return wanted if wanted in self.sheets else by_name.get(clean(wanted).strip().casefold())

    def named(self, wanted: str) -> str:
        """The sheet that the user named."""
        if (sheet := self.find(wanted)) is None:
            remedy = f"Its sheets are {', '.join(self.sheets)}."
            raise refuse("The workbook has no such sheet.", remedy, file=self.name, value=wanted)
        return sheet

    def grid(self, sheet: str) -> Grid:
        """One sheet. A cell with an error, or with a formula that has no result, holds text that starts with `#`."""
        with self._reading():
            cells = self._book.sheet(sheet)
        return to_grid(cells, self.name, self._hidden)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            raise
        except TooManyCellsError as error:
            raise refuse(str(error), "Delete what is not the table, or save it as CSV.", file=self.name) from None
        except BaseException:
            # A damaged archive raises errors of many kinds, and a panic of calamine is no Exception.
            message = "This workbook cannot be read: it is cut short, damaged, protected by a password, or no workbook."
            raise refuse(message, "Open it, and save it again as XLSX or CSV.", file=self.name) from None


def _open(data: bytes, archive: zipfile.ZipFile | None) -> Format:
    if archive is None:
        try:
            return Xls(data)
        except Exception:  # xlrd stops at slips in a file's bookkeeping that Excel and calamine pass over.
            return ValuesAlone(data, "This XLS file is not well formed, so")
    if "content.xml" in archive.namelist():
        return Ods(archive)
    package = Package(archive)
    return ValuesAlone(data, "In XLSB,") if package.workbook.endswith(".bin") else Xlsx(package)
