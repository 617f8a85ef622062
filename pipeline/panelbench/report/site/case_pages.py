"""One page for all the numerical cases, and a script for each campaign with the data that `case.js` draws in it."""

import json
from collections.abc import Hashable, Iterator

from markupsafe import Markup

from panelbench.fields.keys import NAMES
from panelbench.report.cases import CaseContents
from panelbench.report.site.parts.rows import OwnTable
from panelbench.report.site.paths import CASE_PAGE, cases_path
from panelbench.report.site.rendering import render_page
from panelbench.report.site.specimen_pages import specimen_bodies, specimen_tables
from panelbench.report.tables.model import Table


class _SharedTable(OwnTable):
    """Its cells are stored once for the campaign. A case's page holds only the places of its rows."""

    def __init__(self, table: Table, number: int) -> None:
        super().__init__(table, NAMES, root="", numerical=True)
        self._number = number

    def of(self, key: Hashable) -> list[tuple[str, int, Markup]]:
        rows = self.rows[key].tolist()
        html = Markup('<div data-table="{}" data-places="{}"></div>').format(self._number, ",".join(map(str, rows)))
        return [(self.grid.table.title, len(rows), html)] if rows else []


def case_files(cases: CaseContents) -> Iterator[tuple[str, str]]:
    campaigns = list(cases.frames["specimens"]["campaign"].unique())
    yield CASE_PAGE, render_page("case", cases, root="", files={name: cases_path(name) for name in campaigns})
    for campaign in campaigns:
        yield cases_path(campaign), f"CAMPAIGNS.set({json.dumps(campaign)}, {_data(cases, campaign)});\n"


def _data(cases: CaseContents, campaign: str) -> str:
    frames = {name: rows[rows["campaign"] == campaign] for name, rows in cases.frames.items() if "campaign" in rows}
    shared: list[_SharedTable] = []

    def share(table: Table) -> OwnTable:
        shared.append(_SharedTable(table, len(shared)))
        return shared[-1]

    tables = {place: list(map(share, group)) for place, group in specimen_tables(frames).items()}
    bodies = [(name, body) for (_, name), body in specimen_bodies(frames, tables, root="", numerical=True)]
    return json.dumps({"tables": [table.grid.coded() for table in shared], "cases": bodies}, separators=(",", ":"))
