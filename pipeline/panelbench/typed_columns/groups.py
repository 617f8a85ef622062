"""Headings that stand over a group of columns, as in the sheets of PULS and other programs."""

import re

from panelbench.typed_columns.wording import fold

# Under these a header keeps its own meaning, though it is repeated under another heading, such as that of the results.
INPUT = re.compile(
    r"(primary|main|longitudinal)stiffeners?|(applied|design)?(loads?|stresses)|(plate|panel)?geometry|input(data|s)?"
)
# What another program has found, which is no input.
RESULT = re.compile(r"(local|global)?elasticbuckling|ultimatecapacity|bucklingstrength")


def holds_input(heading: str) -> bool:
    return bool(INPUT.fullmatch(fold(heading)))


def holds_results(heading: str) -> bool:
    return bool(RESULT.fullmatch(fold(heading)))
