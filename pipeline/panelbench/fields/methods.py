"""The columns that describe the methods."""

from panelbench.fields.model import Field, TableSpec

_TEXTS = {
    "method": "Id of the method",
    "title": "What it is",
    "quantity": "`collapse`, or the `onset` of plate buckling",
    "kind": "`built-in`, a `user`'s own, a `fitted` one, or `outside` predictions from a table",
    "reference": "Publication",
    "equations": "Equation numbers there",
    "description": "How it is applied",
    "profiles": "Stiffener profiles that it covers",
    "needs": "Inputs beyond the section and its yield stresses",
    "loads": "Loads that it has terms for, beside axial compression",
    "ends": "End conditions that it models",
    "validity": "Ranges outside which a result is flagged",
    "modes": "Failure modes that it tells apart",
    "reverse_moment": "What it does with a moment that compresses the stiffener",
    "damage": "What it does with damage",
    "evidence": "How the implementation was checked",
    "options": "Options, with the values in force",
}
METHODS = TableSpec(
    "methods",
    "One row for each method in the run.",
    (
        *(Field(name, meaning, kind="text") for name, meaning in _TEXTS.items()),
        Field("ranked", "Whether it takes part in rankings", kind="flag"),
        Field("for_design", "Whether it is meant for design; if not, the numerical cases pass no verdict", kind="flag"),
        Field("design_rule", "Whether a classification society or a standard prescribes it", kind="flag"),
    ),
)
