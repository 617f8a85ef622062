"""The declarations of methods as a table."""

from collections.abc import Mapping, Sequence

import pandas as pd

from panelbench.fields.methods import METHODS
from panelbench.methods.engine.declaration import Method, Options
from panelbench.methods.engine.options import resolve_options
from panelbench.methods.engine.registry import built_in

PROFILES = {"angle": "angle, bulb", "none": "unstiffened plate"}


def describe(methods: Sequence[Method], options: Mapping[str, Options] | None = None) -> pd.DataFrame:
    """The `methods` table."""
    own, values = {method.id for method in built_in()}, resolve_options(methods, {}, options)
    rows = [
        {
            "method": method.id,
            "title": method.title,
            "quantity": method.quantity,
            "kind": "built-in" if method.id in own else "fitted" if method.fitted else "user",
            "reference": method.reference,
            "equations": method.equations,
            "description": method.description,
            "profiles": ", ".join(PROFILES.get(kind, kind) for kind in method.stiffeners),
            "needs": ", ".join(method.needs),
            "loads": ", ".join(method.loads),
            "ends": ", ".join(method.ends),
            "validity": "; ".join(map(str, method.validity)),
            "modes": ", ".join(mode.label for mode in method.modes),
            "reverse_moment": method.reverse_moment,
            "damage": method.damage or "Computed as if undamaged, and flagged.",
            "evidence": f"{method.evidence}. {method.evidence_detail}".strip(),
            "options": "; ".join(_options(method, values[method.id])),
            "ranked": method.ranked,
            "for_design": method.for_design,
            "design_rule": method.design_rule,
        }
        for method in methods
    ]
    return pd.DataFrame(rows, columns=METHODS.names)


def _options(method: Method, values: Options) -> list[str]:
    texts = []
    for option in method.options:
        value = values[option.name]
        choices = f": {' or '.join(option.choices)}" if option.choices else ""
        shown = str(value).lower() if isinstance(value, bool) else value
        texts.append(f"{option.name} = {shown} ({option.meaning.removesuffix('.')}{choices})")
    return texts
