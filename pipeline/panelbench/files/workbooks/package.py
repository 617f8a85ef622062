"""The parts of an Office Open XML file, found by its relationships (ECMA-376, Part 2) and not by their usual names."""

import posixpath
import zipfile
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, parse

USUAL_WORKBOOKS = ("xl/workbook.xml", "xl/workbook.bin")


class Link(NamedTuple):
    """`kind` is the last word of the relationship's type, such as `worksheet`."""

    kind: str
    part: str


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {_key(name): name for name in archive.namelist()}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._names

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._names[_key(part)])

    def xml(self, part: str) -> Element:
        with self.open(part) as stream:
            return parse(stream).getroot()

    def links(self, part: str = "") -> dict[str, Link]:
        """The relationships of a part, or of the whole file, by their ids."""
        folder, name = posixpath.split(part)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id", ""): Link(link.get("Type", "").rpartition("/")[2], self._target(folder, link))
            for link in (self.xml(listed) if listed in self else ())
            if link.get("TargetMode") != "External"
        }

    def _target(self, folder: str, link: Element) -> str:
        """A target is relative to its source's folder. Some programs write it from the root, without a slash."""
        target = link.get("Target", "").replace("\\", "/")
        part = posixpath.join(folder, target)
        return _key(target if part not in self and target in self else part)

    @property
    def workbook(self) -> str:
        declared = (link.part for link in self.links().values() if link.kind == "officeDocument")
        return next(part for part in (*declared, *USUAL_WORKBOOKS) if part in self)


def _key(name: str) -> str:
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()
