"""`add` and `check`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from panelbench.cli.completion import campaign_names
from panelbench.cli.output import FormatOption, OutputOption, is_text, pairs, show
from panelbench.cli.reader_options import reader_options
from panelbench.findings import Finding

if TYPE_CHECKING:
    import pandas as pd

app = typer.Typer()


@app.command()
@reader_options()
def add(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The campaign's folder in raw/.")],
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A specimen table: CSV or XLSX.")] = None,
    defaults: Annotated[
        list[str] | None, typer.Option("--default", metavar="COLUMN=VALUE", help='A value for empty cells: "L=2 m".')
    ] = None,
    measurements: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Machine exports to copy in, named after the specimens.")
    ] = None,
    synthetic: Annotated[bool, typer.Option("--synthetic", help="Label the data as made up.")] = False,
    numerical: Annotated[
        bool, typer.Option("--numerical", help="The rows are finite element cases, to be kept apart from tests.")
    ] = False,
    **reading: Any,
) -> None:
    """Start a campaign from a laboratory's table, or from a template."""
    from panelbench.api import campaigns
    from panelbench.report.tables.model import Table

    added = campaigns.add(
        name,
        file,
        defaults=pairs(defaults, "--default"),
        measurements=measurements,
        synthetic=synthetic,
        numerical=numerical,
        **reading,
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
