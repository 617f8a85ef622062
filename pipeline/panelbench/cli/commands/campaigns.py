"""`add` and `check`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from panelbench.cli.completion import campaign_names
from panelbench.cli.output import FormatOption, OutputOption, is_text, pairs, show
from panelbench.findings import Finding

if TYPE_CHECKING:
    import pandas as pd

app = typer.Typer()

MapOption = Annotated[
    list[str] | None,
    typer.Option("--map", metavar="HEADER=COLUMN", help='What a header means: "σy=fy". HEADER=keep leaves it aside.'),
]
UnitOption = Annotated[
    list[str] | None,
    typer.Option(
        "--unit", metavar="COLUMN=UNIT", help="A missing unit: t=mm, or lengths=in, stresses=ksi, forces=kip."
    ),
]
SheetOption = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet with the table.")]
EncodingOption = Annotated[str | None, typer.Option(metavar="NAME", help="The text's code page, such as cp1251.")]
DecimalOption = Annotated[str | None, typer.Option(metavar=".|,", help="The decimal mark, where 1,234 is ambiguous.")]
HiddenOption = Annotated[
    str | None, typer.Option(metavar="read|skip", help="What to do with a workbook's hidden rows and columns.")
]


@app.command()
def add(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The campaign's folder in raw/.")],
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A specimen table: CSV or XLSX.")] = None,
    mapping: MapOption = None,
    units: UnitOption = None,
    defaults: Annotated[
        list[str] | None, typer.Option("--default", metavar="COLUMN=VALUE", help='A value for empty cells: "L=2 m".')
    ] = None,
    sheet: SheetOption = None,
    encoding: EncodingOption = None,
    decimal: DecimalOption = None,
    hidden: HiddenOption = None,
    measurements: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Machine exports to copy in, named after the specimens.")
    ] = None,
    synthetic: Annotated[bool, typer.Option("--synthetic", help="Label the data as made up.")] = False,
    numerical: Annotated[
        bool, typer.Option("--numerical", help="The rows are finite element cases, to be kept apart from tests.")
    ] = False,
) -> None:
    """Start a campaign from a laboratory's table, or from a template."""
    from panelbench.api import campaigns
    from panelbench.report.tables.model import Table

    added = campaigns.add(
        name,
        file,
        mapping=pairs(mapping, "--map"),
        units=pairs(units, "--unit"),
        defaults=pairs(defaults, "--default"),
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        hidden=hidden,
        measurements=measurements,
        synthetic=synthetic,
        numerical=numerical,
    )
    if file is None:
        print(f"Made raw/{name}. Fill in specimens.xlsx and campaign.toml there, then: panelbench check {name}")
        return
    show(Table("columns", f"How {file.name} was read", added.columns))
    for note in (found for found in _as_findings(added.findings) if found.severity == "note"):
        place = (Path(note.file).name, f"row {note.row}" if note.row else "", repr(note.value) if note.value else "")
        print(f"{', '.join(filter(None, place))}: {note.message}")
    rows = "numerical case(s)" if numerical else "specimen(s)"
    print(f"\nMade raw/{name} with {added.n_specimens} {rows}. The mapping is in its campaign.toml.")
    print("Next: give the title, citation and licence there, then: panelbench run")


@app.command()
def check(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", help="One campaign; by default, all.", autocompletion=campaign_names),
    ] = None,
    form: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Validate the campaigns in raw/ without writing anything."""
    from panelbench.api import campaigns
    from panelbench.report.tables.model import Table

    findings = campaigns.check(name)
    errors, warnings = ((findings["severity"] == severity).sum() for severity in ("error", "warning"))
    if output or not is_text(form):
        show(Table("findings", "Findings", findings), form, output)
    else:
        for found in _as_findings(findings):
            print(found, file=sys.stderr)
        print(f"{name or 'raw/'}: {'refused' if errors else 'valid'}; {errors} error(s), {warnings} warning(s).")
    raise typer.Exit(1 if errors else 0)


def _as_findings(frame: "pd.DataFrame") -> list[Finding]:
    return [Finding(**row) for row in frame.astype(object).where(frame.notna(), None).to_dict("records")]
