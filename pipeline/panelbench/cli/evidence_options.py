"""The options by which several commands select their tests or numerical cases."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    import pandas as pd

    from panelbench.report.tables.model import Table

Where = Annotated[
    str | None,
    typer.Option(metavar="EXPR", help="Keep the rows that meet this: \"campaign != 'ssc-399' and beta < 3\"."),
]
Damaged = Annotated[bool, typer.Option("--damaged", help="Use the damaged specimens instead of the as-built ones.")]
WithinValidity = Annotated[bool, typer.Option("--within-validity", help="Leave out predictions that are flagged.")]
Synthetic = Annotated[bool, typer.Option("--synthetic", help="Count campaigns that are marked synthetic too.")]
Numerical = Annotated[bool, typer.Option("--numerical", help="Use the numerical cases in place of the tests.")]
Full = Annotated[bool, typer.Option("--full", help="Show every column and table, and the exclusions.")]


def exclusion_tables(exclusions: "pd.DataFrame") -> list["Table"]:
    from panelbench.report.tables.statistics import exclusions_table

    return [exclusions_table(exclusions)] if len(exclusions) else []
