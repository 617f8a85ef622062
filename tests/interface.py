"""All that users' programs can depend on, as lists of names by place.

To record a release, run this in a workspace of the published tests that the release has made:

    python tests/interface.py > tests/releases/VERSION.json
"""

import contextlib
import dataclasses
import enum
import importlib
import inspect
import io
import json
import re
import shlex
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import typer

import panelbench
from panelbench.cli.main import app
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import Section

EXAMPLES = Path(__file__).parents[1] / "examples"
RECORD, COUPON = (EXAMPLES / "synthetic-campaign" / name for name in ("records/SYN-1.csv", "coupons/all_plate_1.csv"))
PLATE = {"a": 2400, "b": 800, "t": 12, "E": 206_000, "sx": 100}
PLATE_FLAGS = " ".join(f"--{name} {value}" for name, value in PLATE.items())
# What the manual has shown of the internal modules.
SHOWN = {
    "campaigns.panels": ("to_loads", "to_panels"),
    "methods.catalogue.c201.girder": ("Girder", "check_girder"),
    "methods.catalogue.c201.plate": ("k_sigma_outstand", "c_x_outstand", "design_sigma_y"),
    "methods.catalogue.iacs.curves": ("load_end_shortening",),
}
LINES = (
    "methods --format csv",
    "check --format csv",
    "assess {examples}/panels.csv -m csa-s16 --format csv",
    "explain SP-A2 csa-s16 --json",
    "compare -m csa-s16 --format csv",
    "compare -m csa-s16 --by campaign --format json",
    "compare -m csa-s16 -m faulkner --table pairs --format csv",
    "compare -m faulkner --table modes --format csv",
    "compare -m csa-s16 --table exclusions --format csv",
    "calibrate csa-s16 --json",
    "calibrate --pairs {examples}/synthetic-pairs.csv --test test --predicted rule --json",
    "simulate SP-A1 csa-s16 --samples 40 --workers 1 --json",
    "record {record} --json",
    "coupon {coupon} --json",
    f"buckle {PLATE_FLAGS} --json",
    f"buckle {PLATE_FLAGS} --format csv",
)


def commands():
    group = typer.main.get_command(app)
    for name, command in {"": group, **group.commands}.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        flags = [each for each in command.params if each not in arguments]
        yield (
            f"panelbench {name}".strip(),
            [
                *(f"argument {place}" for place in range(len(arguments))),
                *(flag + " VALUE" * (not each.is_flag) for each in flags for flag in each.opts),
                *(f"{each.opts[0]} repeated" for each in flags if each.multiple),
                *(f"{each.opts[0]} {choice}" for each in flags for choice in _choices(each, command)),
                f"{sum(each.required for each in command.params)} required",
            ],
        )


def _choices(flag, command):
    usage = (flag.get_help_record(typer.Context(command)) or [""])[0]
    return re.findall(r"[\w-]+", usage.split()[-1]) if "|" in usage else []


def signatures():
    found = {name: getattr(panelbench, name) for name in panelbench.__all__}
    yield "names", sorted(found)
    for module, names in SHOWN.items():
        found |= {f"{module}.{name}": getattr(importlib.import_module(f"panelbench.{module}"), name) for name in names}
    for name, value in found.items():
        if isinstance(value, enum.EnumType):
            yield name, list(value.__members__)
        elif callable(value) and not (inspect.isclass(value) and issubclass(value, Exception)):
            yield f"{name}()", list(_arguments(value))


def attributes():
    """What a user's method is given."""
    for kind in (Panels, Loads, Section):
        names = [*(field.name for field in dataclasses.fields(kind)), *dir(kind)]
        yield f"attributes of {kind.__name__}", [name for name in dict.fromkeys(names) if not name.startswith("_")]


def _arguments(function):
    parameters = inspect.signature(function).parameters.values()
    for place, each in enumerate(parameters):
        plain = each.default is None or type(each.default) in (bool, int, float, str)
        yield f"{each.name}={each.default!r}" if plain else each.name
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"{each.name} at {place}"
    yield f"{sum(each.default is each.empty for each in parameters)} required"


def methods():
    table = panelbench.list_methods()
    yield "method ids", list(table["method"])
    for method, options in zip(table["method"], table["options"], strict=True):
        choices = [word for words in re.findall(r": (\S+(?: or \S+)+)\)", options) for word in words.split(" or ")]
        yield f"options of {method}", [*re.findall(r"(?:^|; )(\w+) = ", options), *choices]


def printed():
    places = {"examples": EXAMPLES, "record": RECORD, "coupon": COUPON}
    for line in LINES:
        with contextlib.redirect_stdout(io.StringIO()) as out:
            app([word.format(**places) for word in shlex.split(line)], standalone_mode=False)
        text = out.getvalue()
        yield line, _names(json.loads(text) if "json" in line else pd.read_csv(io.StringIO(text)))


def returned():
    results = {
        "run": panelbench.run(stage="buckling_study"),
        "compare": panelbench.compare(["csa-s16"]),
        "explain": panelbench.explain("SP-A2", "csa-s16"),
        "calibrate": panelbench.calibrate("csa-s16"),
        "simulate": panelbench.simulate("SP-A1", "csa-s16", samples=40, workers=1),
        "record": panelbench.record(RECORD),
        "coupon": panelbench.coupon(COUPON),
        "buckle": panelbench.buckle(**PLATE),
        "buckle_table": panelbench.buckle_table(pd.DataFrame([PLATE])),
        "large_deflection": panelbench.large_deflection(**PLATE, w0={(3, 1): 1.0}),
        "add": panelbench.add("lab", EXAMPLES / "panels.csv"),
    }
    for name, result in results.items():
        yield f"result of {name}", _names(result)


def stored():
    for path in sorted(Path("processed").glob("*.parquet")):
        yield path.as_posix(), pq.read_schema(path).names
    for path in sorted(Path("reports/tables").glob("*.csv")):
        yield path.as_posix(), list(pd.read_csv(path, nrows=0))
    yield "metrics.json", _names(json.loads(Path("metrics.json").read_text("utf-8"))["csa-s16"])


def _names(value):
    """The keys, columns or fields of a result, and those within them as `outer.inner`."""
    if isinstance(value, pd.DataFrame):
        return list(map(str, value))
    if dataclasses.is_dataclass(value):
        return _names({field.name: getattr(value, field.name) for field in dataclasses.fields(value)})
    if isinstance(value, dict):
        return [name for key, item in value.items() for name in (key, *(f"{key}.{inner}" for inner in _names(item)))]
    return _names(value[0]) if isinstance(value, list) and value else []


def interface():
    """That of the installed release. It is found in the current folder, a workspace, which it changes."""
    return {
        place: names
        for part in (commands, signatures, attributes, methods, stored, printed, returned)
        for place, names in part()
    }


if __name__ == "__main__":
    print(
        "{",
        ",\n".join(f"{json.dumps(place)}: {json.dumps(names)}" for place, names in interface().items()),
        "}",
        sep="\n",
    )
