"""Write the pages of the manual that come from the code, and the README's headline table: `make docs`."""

import re
from pathlib import Path

from panelbench.campaigns import dataset
from panelbench.fields.campaigns import FINDINGS
from panelbench.fields.design import DESIGN_CHECK, LOAD_CASES
from panelbench.fields.labels import unit_text
from panelbench.fields.model import Field, TableSpec
from panelbench.fields.plan import PLAN
from panelbench.fields.plates import PLATES
from panelbench.methods.engine.describe import describe
from panelbench.methods.engine.registry import built_in
from panelbench.methods.errata import errata
from panelbench.report.site.method_pages import ABOUT
from panelbench.stages import predict
from python_reference import python_reference

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = ROOT / "docs/reference"
GENERATED = "<!-- Written by `make docs`. Change the source that it names, not this file. -->"
UNSAFE = re.compile(r"(?<=<!-- unsafe -->\n).*(?=<!-- /unsafe -->)", re.DOTALL)
HEADLINE = re.compile(r"(?<=<!-- headline -->\n).*(?=<!-- /headline -->)", re.DOTALL)


def pipe_table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(_plain(cell) for cell in line) + " |" for line in lines)


def _plain(text: str) -> str:
    """The text with its code spans as they are, and Markdown's other marks escaped."""
    parts = re.split(r"(`[^`]*`)", " ".join(text.split()))
    escaped = (part if part.startswith("`") else re.sub(r"([*<\[])", r"\\\1", part) for part in parts)
    return "".join(escaped).replace("|", r"\|")


def _allowed(column: Field) -> str:
    if column.choices:
        return ", ".join(f"`{word}`" for word in column.choices)
    if column.limits is None:
        return column.kind
    usual = " (usual: {:g} to {:g})".format(*column.usual) if column.usual else ""
    return "{:g} to {:g}".format(*column.limits) + usual


def _meaning(column: Field) -> str:
    required = ". Required" if column.required else ""
    default = f". Default: {column.default}" if column.default is not None else ""
    names = dict.fromkeys((*column.aliases, *column.wordings))
    aliases = f". Also read as: {', '.join(f'`{name}`' for name in names)}" if names else ""
    return f"{column.meaning}{required}{default}{aliases}"


def _dictionary_section(spec: TableSpec) -> str:
    rows = [[f"`{c.name}`", unit_text(c.unit), _allowed(c), _meaning(c)] for c in spec]
    return f"## {spec.name}\n\n{spec.meaning}\n\n{pipe_table(['Column', 'Unit', 'Values', 'Meaning'], rows)}"


def data_dictionary() -> list[str]:
    return [
        "# Data dictionary",
        "From `pipeline/panelbench/fields/`. Each table but the last four is `processed/<name>.parquet`, in the "
        "units shown; an input file may use any unit of the same kind. A value outside its range is an error, and one "
        "outside the usual range a warning. The tables of the statistics are described in [statistics](statistics.md).",
        *map(_dictionary_section, [*dataset.SPECS, FINDINGS, *predict.SPECS, PLATES, LOAD_CASES, DESIGN_CHECK, PLAN]),
    ]


def method_reference() -> list[str]:
    methods = describe(built_in()).to_dict("records")
    overview = [[f"`{m['method']}`", m["title"], m["quantity"], m["evidence"].split(".")[0]] for m in methods]
    blocks = [
        "# Method reference",
        "From the declarations in `pipeline/panelbench/methods/catalogue/`. `panelbench methods ID` prints the same, "
        "and `panelbench explain SPECIMEN ID` the calculation. The `ssc433-*` methods are never ranked.",
        pipe_table(["Method", "What it is", "Predicts", "Evidence"], overview),
    ]
    for method in methods:
        facts = [f"- **{label}:** {_plain(method[key])}" for key, label in ABOUT.items() if method[key]]
        blocks += [f"## {method['method']}", _plain(method["title"]) + ".", "\n".join(facts)]
    return blocks


def errata_page() -> list[str]:
    blocks = [
        "# Errata",
        "From `pipeline/panelbench/methods/errata/`. The sources were read as machine transcriptions without their "
        "figures, so a fault listed here may be the transcription's and not the publication's.",
    ]
    for source, rows in errata().groupby("source", sort=False):
        table = pipe_table(["Where", "Printed", "Read as", "Why"], rows.drop(columns="source").to_numpy().tolist())
        blocks += [f"## {source}", table]
    return blocks


def readme() -> str:
    """The README with the verdict and the headline table of `reports/README.md`, but for the table's footnotes."""
    opening, ranked = (ROOT / "reports/README.md").read_text("utf-8").split("\n## ")[:2]
    verdict, table = opening.strip().split("\n\n")[2:], ranked.strip().split("\n\n")[1:]
    text = re.sub(r"†\d+", "†", "\n\n".join([*verdict, *table]).partition(" Rules of ours")[0])
    with_headline = HEADLINE.sub(lambda _: text + "\n", (ROOT / "README.md").read_text("utf-8"))
    return UNSAFE.sub(lambda _: _unsafe_rules() + "\n", with_headline)


def _unsafe_rules() -> str:
    """That section of `reports/README.md`, which has none if it would be empty."""
    report = (ROOT / "reports/README.md").read_text("utf-8")
    found = re.search(r"^### Where the rules are unsafe\n\n(.*?)\n\n#", report, re.DOTALL | re.MULTILINE)
    return found[1] if found else "The numerical cases show no rule to be clearly unsafe."


def pages() -> dict[Path, str]:
    made = {"data-dictionary": data_dictionary(), "methods": method_reference(), "errata": errata_page()}
    made["python"] = python_reference()
    texts = {REFERENCE / f"{name}.md": "\n\n".join([GENERATED, *blocks]) + "\n" for name, blocks in made.items()}
    return {**texts, ROOT / "README.md": readme()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8", newline="\n")
