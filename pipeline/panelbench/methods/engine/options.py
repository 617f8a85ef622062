"""Users' settings of methods, from `params.yaml` and `--set`."""

from collections.abc import Mapping, Sequence

from panelbench.findings import UsageError, log
from panelbench.methods.engine.declaration import GAMMA_M, Method, Option

Value = float | bool | str
MOST_NAMED = 20
SWITCH = {"true": True, "on": True, "yes": True, "1": True, "false": False, "off": False, "no": False, "0": False}


def resolve_options(
    methods: Sequence[Method], given: Mapping[str, object], base: Mapping[str, Mapping[str, Value]] | None = None
) -> dict[str, dict[str, Value]]:
    """Each method's options: its defaults, then `base`, then `given`.

    A key of `given` is `option` for every method that has it, or `method.option`, which wins.
    """
    resolved = {m.id: {**{o.name: o.default for o in m.options}, **(base or {}).get(m.id, {})} for m in methods}
    for key in sorted(given, key=lambda key: "." in key):
        owner, _, name = key.rpartition(".")
        targets = [(m, o) for m in methods if owner in ("", m.id) for o in m.options if o.name.lower() == name.lower()]
        if not targets:
            known = sorted({option.name for m in methods if owner in ("", m.id) for option in m.options})
            raise UsageError(f"No chosen method has the option {key!r}. They have: {', '.join(known) or 'none'}.")
        for method, option in targets:
            resolved[method.id][option.name] = _convert(option, given[key])
    return resolved


def warn_of_partial_options(methods: Sequence[Method], given: Mapping[str, object]) -> None:
    """Name the methods that lack an option which was set for all, unless it is set to its default."""
    for key, value in given.items():
        own = {m.id: o for m in methods for o in m.options if o.name.lower() == key.lower()}
        lacking = [method.id for method in methods if method.id not in own]
        if lacking and any(_convert(option, value) != option.default for option in own.values()):
            if len(lacking) > max(len(own), MOST_NAMED):
                which = f"only to {', '.join(own)}. The other {len(lacking)} methods have no such option"
            else:
                which = f"to some of the methods only. There is no such option in {', '.join(lacking)}"
            unfactored = ", so those results stay unfactored. `assess --factor` acts on every method"
            log.warning("warning: %s = %s applies %s%s.", key, value, which, unfactored * (key.lower() == GAMMA_M.name))


def _convert(option: Option, value: object) -> Value:
    text = str(value).strip()
    if isinstance(option.default, bool):
        if text.lower() in SWITCH:
            return SWITCH[text.lower()]
        allowed = "true or false"
    elif isinstance(option.default, str):
        if text in option.choices or not option.choices:
            return text
        allowed = " or ".join(option.choices)
    else:
        low, high = option.limits
        try:
            if low <= float(text) <= high:
                return float(text)
        except ValueError:
            pass
        allowed = f"a number from {low:g} to {high:g}"
    raise UsageError(f"The option {option.name} is {text!r}, but must be {allowed}.")
