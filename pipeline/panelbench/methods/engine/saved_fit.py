"""A fitted method as a small file in `methods/`. The file is data: nothing in it is run as code."""

import json
import textwrap
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from panelbench.expressions.tokens import Unreadable
from panelbench.fields.settings import Settings, parse_settings
from panelbench.files.text import read_text
from panelbench.findings import UsageError, refuse, too_new
from panelbench.methods.engine.amendment import Multiplier, amended
from panelbench.methods.engine.declaration import Fitted, Method, Option
from panelbench.methods.engine.extent import Extent, as_ranges, other_limits, outside_of
from panelbench.methods.engine.formula import OF_LOADS, OF_PANEL, Formula
from panelbench.methods.engine.options import Value, resolve_options

SUFFIX, FORMAT = ".fit.toml", 1
HEADER = "# A fitted method, written by `panelbench fit`. Its id is the file's name. Delete the file to remove it."
COMMENTS = {
    "options": "The other options of the method, where they were not its defaults.",
    "validity": "The range of the data. A panel outside it is flagged.",
    "held_out": "Ranks and factors predict each group with the coefficients plus its shift: a fit without it.",
}


class Fold(Settings):
    """`specimens` holds their names under that of their campaign."""

    without: str
    shift: dict[str, float]
    specimens: dict[str, list[str]]


class SavedFit(Settings):
    """`coefficients` are those of the formula `times`, and the options of `method` that were fitted."""

    format: int = FORMAT
    method: str
    times: str = ""
    fitted_to: str
    coefficients: dict[str, float]
    options: dict[str, Value] = Field(default_factory=dict)
    validity: Extent
    held_out: Annotated[list[Fold], Field(min_length=1)]


def method_of(saved: SavedFit, base: Method, name: str) -> Method:
    """Raises `Unreadable` for a wrong formula, and UsageError for wrong options."""
    of_base = {option.name for option in base.options}
    free = {key: value for key, value in saved.coefficients.items() if key not in of_base}
    formula = Formula(saved.times or "1", tuple(free))
    if unused := {*free} - formula.named | {key for fold in saved.held_out for key in fold.shift} - {
        *saved.coefficients
    }:
        raise UsageError(f"{min(unused)} is no coefficient of the formula, and no option of {base.id}.")
    given = saved.options | {key: value for key, value in saved.coefficients.items() if key in of_base}
    values = resolve_options([base], given)[base.id]
    folds = [
        (
            [f"{campaign}/{specimen}" for campaign, specimens in fold.specimens.items() for specimen in specimens],
            {key: saved.coefficients[key] + shift for key, shift in fold.shift.items()},
        )
        for fold in saved.held_out
    ]
    fitted = ", ".join(f"{key} = {value:.4g}" for key, value in saved.coefficients.items())
    what = f"{base.id} times {saved.times}" if saved.times else base.id
    return amended(
        replace(base, options=tuple(replace(option, default=values[option.name]) for option in base.options)),
        Multiplier.of(formula) if saved.times else None,
        [Option(key, value, "Fitted coefficient") for key, value in free.items()],
        lambda columns: outside_of(other_limits(saved.validity), columns),
        id=name,
        title=f"{base.title}, fitted",
        reference=f"Fitted to {saved.fitted_to}. It amends: {base.reference}",
        description=f"{what}, with {fitted}. Its ranks and factor come from held-out predictions.",
        evidence_detail="It is fitted, and is judged on data that were left out of the fit.",
        validity=(*base.validity, *as_ranges(saved.validity)),
        fitted=Fitted([specimen for specimens, _ in folds for specimen in specimens], folds, given | free),
    )


def read_fit(path: Path, known: Mapping[str, Method]) -> Method:
    """`known` are the methods that it may amend."""
    file, remedy = f"{path.parent.name}/{path.name}", "Mend the file, or delete it and fit again."
    try:
        given = tomllib.loads(read_text(path, file)[0])
    except tomllib.TOMLDecodeError as error:
        raise refuse(f"This is not valid TOML: {error}.", remedy, file=file) from None
    if isinstance(given.get("format"), int) and given["format"] > FORMAT:
        raise too_new(given["format"], FORMAT, file)
    saved = parse_settings(SavedFit, given, file)
    if saved.method not in known or known[saved.method].fitted:
        remedy = "Name its file under `methods.files` in params.yaml, or delete this one."
        raise refuse(
            "The method that this amends is unknown, or is itself fitted.", remedy, file=file, value=saved.method
        )
    if unknown := saved.validity.keys() - {*OF_PANEL, *OF_LOADS}:
        raise refuse("The validity names no column of a panel.", remedy, file=file, value=min(unknown))
    try:
        return method_of(saved, known[saved.method], path.name.removesuffix(SUFFIX))
    except (Unreadable, UsageError) as error:
        raise refuse(str(error)[0].upper() + str(error)[1:], remedy, file=file) from None


def as_toml(saved: SavedFit) -> str:
    whole = saved.model_dump()
    lines = [HEADER, *(_entry(key, whole[key]) for key in ("format", "method", "times", "fitted_to") if whole[key])]
    for section in ("coefficients", "options", "validity"):
        if whole[section]:
            comment = [f"# {COMMENTS[section]}"] if section in COMMENTS else []
            lines += ["", *comment, f"[{section}]", *(_entry(key, value) for key, value in whole[section].items())]
    lines += ["", f"# {COMMENTS['held_out']}"]
    for fold in saved.held_out:
        lines += ["[[held_out]]", _entry("without", fold.without)]
        lines += [
            _entry(key, value, f"{part}.")
            for part in ("shift", "specimens")
            for key, value in getattr(fold, part).items()
        ]
        lines.append("")
    return "\n".join(lines)


def _entry(key: str, value: object, table: str = "") -> str:
    """TOML writes text, numbers and their lists as JSON does. A long list is broken between its items."""
    name = key if key.isascii() and key.replace("-", "_").isidentifier() else json.dumps(key, ensure_ascii=False)
    line = f"{table}{name} = {json.dumps(value, ensure_ascii=False)}"
    if len(line) <= 120 or not isinstance(value, list):
        return line
    items = [json.dumps(item, ensure_ascii=False) for item in value]
    count = max(110 // (max(map(len, items)) + 2), 1)
    rows = (", ".join(items[start : start + count]) + "," for start in range(0, len(items), count))
    return f"{table}{name} = [\n{textwrap.indent(chr(10).join(rows), '    ')}\n]"
