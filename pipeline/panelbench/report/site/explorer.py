"""The explorer's page, and the data from which the browser draws every ratio."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.labels import label
from panelbench.report.cases import CaseContents
from panelbench.report.contents import Contents, Frames
from panelbench.report.site.parts.text import plain
from panelbench.report.site.paths import method_path, specimen_path
from panelbench.report.site.rendering import render_page
from panelbench.report.tables.cases import FE_NAMES
from panelbench.report.tables.model import SAID, display
from panelbench.report.writers.csv_text import rounded
from panelbench.stats.boxes import QUANTITIES
from panelbench.stats.dependence import CORRELATION_BOUND, FEWEST_DESIGNS, NO_SCATTER
from panelbench.stats.leagues import AXIAL, CLASSES, ENTRANT, place_in_order
from panelbench.stats.summary import UNSAFE_BELOW
from panelbench.stats.where import quantity
from panelbench.typed_columns.reader import GIVEN

TREND_VARIABLES = ["interaction_index", "beta", "column_slenderness"]
OF_PREDICTIONS = ["ratio", "P_pred_kN", "mode", "load_class", "structure", "status", "own_rule", "design", "laboratory"]
FIRST = [*NAMES, *TREND_VARIABLES, *OF_PREDICTIONS, "stiffener", "failure_mode"]
# What the conditions of a region may name beside the columns.
QUOTIENTS = [name for name in QUANTITIES if " / " in name]
ADDED = ("ranked", "synthetic", "nominal_steel", *CLASSES)
SUMMARY = ("method", "n", "mean", "cov", "min", "unsafe %", "slope", "p_value", "note")


@dataclass(frozen=True, eq=False)
class Sample:
    """Ratios that are shown together, and the flags with which `compare` counts the same."""

    name: str
    title: str
    flags: list[str]
    ratios: pd.DataFrame

    @property
    def numerical(self) -> bool:
        return self.name == "numerical"

    @property
    def colour(self) -> str:
        return "stiffener" if self.numerical else "campaign"

    def picture(self, method: str) -> dict[str, object]:
        """What `ratios.js` needs to draw one method."""
        return {"set": self.name, "method": method, "colour": self.colour, "against": TREND_VARIABLES}


def samples(contents: Contents) -> list[Sample]:
    """Those that have ratios."""
    ratios = contents.frames["ratios"]
    every = [
        Sample("tests", "Tests, as built", [], ratios[~ratios["damaged"].astype(bool)]),
        cases_sample(contents.cases),
        Sample("damaged", "Tests, damaged", ["--damaged"], ratios[ratios["damaged"].astype(bool)]),
    ]
    return [sample for sample in every if len(sample.ratios)]


def cases_sample(cases: CaseContents) -> Sample:
    return Sample("numerical", "Numerical cases", ["--numerical"], cases.frames["numerical_ratios"])


def explorer_files(contents: Contents) -> Iterator[tuple[str, str]]:
    """The page, and the data of the tests."""
    found = samples(contents)
    lines = {"correlationLevel": CORRELATION_BOUND, "fewestDesigns": FEWEST_DESIGNS, "noScatter": NO_SCATTER}
    data = {
        "lines": {"confidence": contents.confidence, **lines},
        "unsafeBelow": UNSAFE_BELOW,
        "sets": [_data(contents.tests, contents.order, sample) for sample in found if not sample.numerical],
    }
    yield "assets/data.js", f"const DATA = {_json(data)};\n"
    yield "explorer.html", render_page("explorer", contents, root="", samples=found, summary=SUMMARY)


def cases_data(cases: CaseContents) -> tuple[str, str]:
    """The script that adds the numerical cases to those data."""
    sample = cases_sample(cases)
    sets = [_data(cases.frames, cases.order, sample)] if len(sample.ratios) else []
    return "assets/data-numerical.js", f"DATA.sets.splice(1, 0, ...{_json(sets)});\n"


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _data(frames: Frames, order: list[str], sample: Sample) -> dict[str, Any]:
    rows = sample.ratios.assign(
        place=pd.Index(order).get_indexer(sample.ratios["method"]),
    )
    rows = rows.sort_values(["place", "league"], key=place_in_order).reset_index(drop=True)
    specimens = frames["specimens"].merge(rows[NAMES].drop_duplicates())
    specimens = specimens.drop(columns=["design", "damaged", "laboratory"], errors="ignore")
    # As for `--where`, a user's column with the name of a computed one gets an ending.
    computed = {*frames["parameters"], *frames["predictions"], *ADDED} - {*NAMES}
    specimens = specimens.rename(columns={name: name + GIVEN for name in computed}).merge(frames["parameters"])
    specimens = specimens.assign(**{name: quantity(name, specimens) for name in QUOTIENTS})
    specimens = specimens.dropna(axis="columns", how="all")
    columns = {name: _column(specimens[name], "specimens", sample) | {"ofSpecimen": True} for name in specimens}
    columns |= {name: _column(rows[name], "predictions", sample) for name in OF_PREDICTIONS}
    return {
        "name": sample.name,
        "title": sample.title,
        "flags": sample.flags,
        "word": "case" if sample.numerical else "test",
        "colour": sample.colour,
        "pages": [specimen_path(*key, sample.numerical) for key in specimens[NAMES].itertuples(index=False)],
        "specimenOf": pd.MultiIndex.from_frame(specimens[NAMES])
        .get_indexer(pd.MultiIndex.from_frame(rows[NAMES]))
        .tolist(),
        "columns": [columns[name] for name in dict.fromkeys([*FIRST, *columns]) if name in columns],
        "groups": list(_groups(rows, sample.numerical)),
    }


def _groups(rows: pd.DataFrame, numerical: bool) -> Iterator[dict[str, object]]:
    """Each run of rows that `compare` gives a line of its own.

    `trend` is the title of its panes on a method's page. Of the cases, only the commonest load on a structure has any.
    """
    firsts = rows.drop_duplicates(ENTRANT)
    alone = ~firsts["method"].duplicated(keep=False) & (firsts["load_class"] == AXIAL)
    ends = [*firsts.index[1:], len(rows)]
    sizes = pd.Series(np.subtract(ends, firsts.index), firsts.index)
    commonest = set(sizes.groupby([firsts["method"], firsts["structure"]]).idxmax())
    for first, end, plain_name in zip(firsts.itertuples(), ends, alone, strict=True):
        words = f"{first.structure}s, {first.load_class}"
        trend = (words if first.Index in commonest else None) if numerical else "" if plain_name else words
        yield {
            "method": first.method,
            "title": first.method if plain_name else f"{first.method}: {words}",
            "trend": trend,
            "page": method_path(first.method),
            "from": int(first.Index),
            "to": int(end),
        }


def _column(values: pd.Series, table: str, sample: Sample) -> dict[str, object]:
    """`name` is that of `--where`, and `header` that of the saved file."""
    name = str(values.name)
    found = label(name, table, numerical=sample.numerical)
    header = FE_NAMES.get(name, name) if sample.numerical else name
    about: dict[str, object] = {"name": name, "header": f"{header} [{found.unit}]" if found.unit else header}
    about |= {"heading": found.heading, "meaning": plain(found.meaning), "arithmetic": name in QUOTIENTS}
    if values.dtype.kind in "iuf":
        numbers = rounded(values.to_numpy(dtype=float, na_value=np.nan))
        return {**about, "numbers": np.where(np.isfinite(numbers), numbers, None).tolist()}  # type: ignore[call-overload]
    texts = values.map(display) if values.dtype.kind == "b" else values.astype("str").fillna("")
    codes, words = pd.factorize(texts, sort=True)
    return {**about, "words": words.tolist(), "codes": codes.tolist(), "said": SAID.get(name, {})}
