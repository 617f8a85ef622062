"""The files that a new campaign starts with."""

import datetime
import io
from collections.abc import Mapping, Sequence

import tomlkit

from panelbench.campaigns.config import FORMAT, CampaignConfig
from panelbench.fields.specimens import SPECIMENS
from panelbench.measurements.config import TEMPLATE as MEASUREMENTS
from panelbench.typed_columns.headers import KEEP

WORKBOOK_COLUMNS = (
    "specimen", "stiffener", "b", "t", "L", "hw", "tw", "bf", "tf", "n_stiffeners", "B", "fy_plate", "fy_web",
    "fy_flange", "E", "ends", "e", "M", "pressure", "w0_plate", "w0_stiffener", "sigma_r", "P_test", "P_buckle_test",
    "failure_mode", "damage",
)  # fmt: skip
LAST_CHECKED_ROW = 2000

TEMPLATE = """\
format = {format}

# Who made the {made}. The report credits them with these words.
title = ""
laboratory = ""
# year = 2024
citation = ""
licence = ""
rig = ""      # supports, edge restraints and loading
notes = ""
kind = "{kind}"    # "test" for physical tests, "numerical" for computed cases; the two are never pooled
synthetic = {synthetic}    # true for made-up data, which is then labelled so

# How to read the specimen table, where it does not show that itself.
{reading}

# A header, and the column that it stands for; "{keep}" leaves it as a column of your own.
[columns]
{columns}

# Units for columns that state none. lengths, stresses, forces and moments stand for all of their kind.
[units]
{units}

# Values for the cells that the table leaves empty.
[defaults]
{defaults}

# Where the values come from. Those with no entry trace to their row of the table.
[sources]
# "b, t, hw, tw, bf, tf" = "Test report, Table 2"

# Values that were specified rather than measured.
[nominal]
# fy = "Steel grade on the drawing"

# Values that the source does not state, and why they were chosen.
[inferred]
# L = "Scaled from Figure 3"

# A typing error in the table, which itself stays as it is. Repeat the block for each.
# [[corrections]]
# specimen = "A2"
# column = "t"
# value = "9.8 mm"
# reason = "The table has 98; the drawing and the other specimens have 9.8"

{measurements}"""
READING_EXAMPLES = {"sheet": "Results", "encoding": "cp1251", "decimal": ",", "hidden": "skip"}


def settings_text(config: CampaignConfig, unread: Sequence[str] = ()) -> str:
    """A commented `campaign.toml` with the settings that `add` was given. `unread` headers are listed as comments."""
    reading = [
        _line(key, value) if (value := getattr(config, key)) else f"# {_line(key, example)}"
        for key, example in READING_EXAMPLES.items()
    ]
    columns = _section(config.columns, {"tp (mm)": "t"})
    return TEMPLATE.format(
        format=FORMAT,
        keep=KEEP,
        kind=config.kind,
        made="cases" if config.numerical else "tests",
        synthetic=str(config.synthetic).lower(),
        reading="\n".join(reading),
        columns="\n".join([columns, *(f"# {_line(header, KEEP)}" for header in unread)]),
        units=_section(config.units, {"t": "in", "stresses": "ksi"}),
        defaults=_section(config.defaults, {"E": "206 GPa", "ends": "pinned"}),
        measurements=MEASUREMENTS,
    )


def _line(key: str, value: object) -> str:
    return tomlkit.dumps({key: value}).strip()


def _section(values: Mapping[str, object], examples: Mapping[str, str]) -> str:
    return "\n".join(("" if values else "# ") + _line(key, value) for key, value in (values or examples).items())


def workbook(*, numerical: bool = False) -> bytes:
    """An empty specimen sheet whose headers carry units, and a sheet that explains every column."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "strings_to_formulas": False}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        bold, text = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "@"})
        sheet = book.add_worksheet(SPECIMENS.name)
        sheet.freeze_panes(1, 1)
        for place, column in enumerate(SPECIMENS[name] for name in WORKBOOK_COLUMNS):
            sheet.write_string(0, place, column.header.replace("P_test", "P_FE") if numerical else column.header, bold)
            # As text, a name such as 007 or 1-2 is not turned into a number or a date.
            sheet.set_column(place, place, max(len(column.header) + 2, 10), text if column.kind == "text" else None)
            check = {"validate": "list", "source": list(column.choices)} if column.choices else {"validate": "any"}
            sheet.data_validation(1, place, LAST_CHECKED_ROW, place, {**check, "input_message": column.meaning[:255]})
        guide = book.add_worksheet("columns")
        guide.write_row(0, 0, ["Header", "Needed", "Meaning"], bold)
        for row, column in enumerate(SPECIMENS, start=1):
            meaning = f"{column.meaning}: {', '.join(column.choices)}" if column.choices else column.meaning
            guide.write_row(row, 0, [column.header, "yes" if column.required else "", meaning.replace("`", "")])
        guide.autofit()
    return buffer.getvalue()
