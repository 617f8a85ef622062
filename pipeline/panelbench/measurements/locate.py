"""Which file in a campaign's folder belongs to which specimen."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path, PurePosixPath

from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.files.folders import is_litter
from panelbench.files.text import inside
from panelbench.findings import Finding, refuse, reporting
from panelbench.measurements.config import Folder

NOT_DATA = re.compile(r"(readme|notes?|licen[cs]e)(\.\w+)?$", re.IGNORECASE)
DOCUMENTS = (".pdf", ".png", ".jpg", ".jpeg", ".svg", ".doc", ".docx", ".md", ".mp4", ".tdms_index")


def tokens(text: str) -> tuple[str, ...]:
    """`SP-A1`, `sp_a1` and `SPA 1` differ in none of their letters or numbers."""
    return tuple(re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFKC", text).casefold()))


def named_in(text: str, names: Iterable[str]) -> list[str]:
    """The names that `text` is, or else the longest that it holds as whole words.

    A number straight after a name makes it another name, as `A1-2` is not `A1`. A name that is only a number must not
    follow another number, as in a date.
    """
    names, words = list(names), tokens(text)
    for key in (str, tokens):
        if exact := [name for name in names if key(name) == key(text)]:
            return exact
    pieces = [tokens(piece) for piece in re.findall(r"[^\W_]+", text)]
    bounds = [sum(map(len, pieces[:count])) for count in range(len(pieces) + 1)]
    spans = [
        (start, start + len(own), name)
        for name in names
        if (own := tokens(name))
        for start in bounds
        if words[start : start + len(own)] == own and start + len(own) in bounds
    ]
    spans = [
        (start, end, name)
        for start, end, name in spans
        if not (end < len(words) and words[end].isdigit() and len(words[end]) < 4)
        and not (start and words[start].isdigit() and (words[start - 1].isdigit() or words[start - 1] == "run"))
    ]
    longest = [n for s, e, n in spans if not any(a <= s and e <= b and b - a > e - s for a, b, _ in spans)]
    return list(dict.fromkeys(longest))


def stem(name: str) -> str:
    """A file's name without its ending; the `.2` of `SP1.2` is no ending."""
    return re.sub(r"\.[A-Za-z]\w{0,5}$", "", PurePosixPath(name).name)


def files_in(folder: Path, relative: str | None, usual: str, findings: list[Finding]) -> dict[str, Path]:
    """The data files in and under a measurement folder, by their paths from the campaign's folder."""
    found: dict[str, Path] = {}
    with reporting(findings):
        twins = [path.name for path in sorted(folder.iterdir()) if tokens(path.name) == tokens(usual) and path.is_dir()]
        root = inside(folder, relative or next(iter(twins), usual), CAMPAIGN_TOML)
        if relative and not root.is_dir():
            raise refuse(
                "There is no such folder.", "Give its path from the campaign's.", file=CAMPAIGN_TOML, value=relative
            )
        for path in sorted(root.rglob("*")) if root.is_dir() else ():
            name = path.relative_to(folder).as_posix()
            hidden = any(is_litter(part) or NOT_DATA.match(part) for part in path.relative_to(root).parts)
            if hidden or path.suffix.lower() in DOCUMENTS or (path.is_dir() and not path.is_symlink()):
                continue
            with reporting(findings):
                found[name] = inside(folder, name, name)
    return found


def files_by_specimen(
    folder: Path,
    settings: Folder,
    section: str,
    specimens: list[str],
    findings: list[Finding],
    named_within: Callable[[Path, str], list[str]] = lambda path, name: [],
) -> Iterator[tuple[str, Path, str]]:
    """Each specimen's one file, with its path and the name for messages. Any other file is reported.

    `named_within` gives the specimens for which a file holds data under their own names.
    """
    listed: dict[str, Path] = {}
    for specimen, relative in settings.files.items():
        with reporting(findings):
            if specimen not in specimens:
                message = f"{section}.files names a specimen that the table lacks."
                raise refuse(message, "Spell it as the specimen table does.", file=CAMPAIGN_TOML, value=specimen)
            listed[specimen] = inside(folder, relative, CAMPAIGN_TOML)
    taken = {path.resolve() for path in listed.values()}
    claims: dict[str, list[str]] = defaultdict(list)
    paths = files_in(folder, settings.folder, section, findings)
    remedy = f'Say whose it is under [{section}] in campaign.toml: files = {{ "SPECIMEN" = "PATH" }}.'
    for name in (name for name, path in paths.items() if path.resolve() not in taken):
        owners = named_in(stem(name), specimens) or named_in(PurePosixPath(name).parent.name, specimens)
        if within := [owner for owner in named_within(paths[name], name) if owner not in settings.files]:
            for owner in within:
                claims[owner].append(name)
        elif len(owners) == 1 and owners[0] not in settings.files:
            claims[owners[0]].append(name)
        elif len(owners) == 1:
            findings.append(
                Finding("note", f"This file is not read: campaign.toml names another for {owners[0]}.", file=name)
            )
        else:
            whose = f"several specimens ({', '.join(owners)})" if owners else "no specimen"
            findings.append(Finding("warning", f"This file's name matches {whose}, so it is not read.", remedy, name))
    for specimen in specimens:
        if specimen in listed:
            yield specimen, listed[specimen], listed[specimen].relative_to(folder).as_posix()
        elif len(names := claims[specimen]) == 1:
            yield specimen, paths[names[0]], names[0]
        elif names:
            message = f"Several files are named after {specimen}: {', '.join(names)}."
            findings.append(Finding("error", message, remedy.replace("whose it is", "which to read"), names[0]))
