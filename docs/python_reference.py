"""The reference page of the Python interface, from the numpydoc docstrings of the names in `panelbench.__all__`."""

import enum
import inspect
import re
import textwrap
from collections.abc import Callable

import panelbench

WITH_ENTRIES = ("Parameters", "Attributes", "Returns", "Raises")
FOR_OWN_METHODS = (
    "Method", "Result", "Panels", "Loads", "Mode", "Step", "Remark", "Range", "Option", "Fitted", "Section", "section",
    "get_method", "amend",
)  # fmt: skip
ERRORS = ("PanelbenchError", "UsageError", "DataError", "Finding")
INTRODUCTION = (
    "From the docstrings, which `help` shows too. The examples run in a workspace after `panelbench run`, and the "
    "tests run them. In a notebook, a result shows as tables and words, and its `plot()` returns a Matplotlib figure. "
    "[This notebook](../../examples/three-jobs.ipynb) adds a campaign, regenerates the tables and applies a factor."
)


def public() -> dict[str, Callable]:
    """The public functions and classes by name."""
    found = {name: getattr(panelbench, name) for name in sorted(panelbench.__all__)}
    return {name: value for name, value in found.items() if callable(value)}


def sections(value: object) -> dict[str, str]:
    """The parts of a docstring by their headings. The opening text has the heading ""."""
    opening, *rest = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(value.__doc__ or ""))
    return {heading: text.strip() for heading, text in zip(["", *rest[::2]], [opening, *rest[1::2]], strict=True)}


def entries(section: str) -> list[tuple[list[str], str, str]]:
    """The names, the type and the description of each entry."""
    found = []
    for head, body in re.findall(r"(?m)^(\S.*)((?:\n +.*)*)", section):
        names, _, kind = head.partition(" : ")
        found.append((names.split(", "), kind, " ".join(body.split())))
    return found


def _markdown(text: str) -> str:
    """Code stays code, and a star outside it is no emphasis."""
    parts = re.split(r"(`[^`]*`)", text.replace("``", "`"))
    return "".join(part if part.startswith("`") else re.sub(r"([*<\[])", r"\\\1", part) for part in parts)


def _is_class(name: str) -> bool:
    return name in panelbench.__all__ and inspect.isclass(getattr(panelbench, name))


def _link(name: str) -> str:
    """The anchors of `Fit` and `fit` would be the same, so a class has the word in its heading."""
    return f"[`{name}`](#{'class-' * _is_class(name)}{name.lower()})"


def _call(name: str, function: Callable) -> str:
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name != "self"]
    return f"{name}{signature.replace(parameters=bare, return_annotation=signature.empty)}"


def _entry(names: list[str], kind: str, description: str) -> str:
    shown = ", ".join(_link(name) if not kind and _is_class(name) else f"`{name}`" for name in names)
    return f"- {shown}" + f" ({_markdown(kind)})" * bool(kind) + f": {_markdown(description)}" * bool(description)


def _example(text: str) -> list[str]:
    return [f"```pycon\n{part}\n```" if part.startswith(">>>") else _markdown(part) for part in text.split("\n\n")]


def _described(name: str, value: Callable) -> list[str]:
    blocks = [f"### {'class ' * _is_class(name)}{name}"]
    if inspect.isfunction(value):
        blocks.append(f"```python\n{textwrap.fill(_call(name, value), 100, subsequent_indent='    ')}\n```")
    for heading, text in sections(value).items():
        if heading == "Examples":
            blocks += [*_members(value), "**Example**", *_example(text)]
        elif heading in WITH_ENTRIES:
            blocks += [f"**{heading}**", "\n".join(_entry(*entry) for entry in entries(text))]
        else:
            blocks += [f"**{heading}**"] * bool(heading) + [_markdown(text)]
    return blocks


def _members(value: object) -> list[str]:
    """An enumeration's names, or a class's own public methods."""
    if isinstance(value, enum.EnumType):
        return ["**Members**", ", ".join(f"`{name}`" for name in value.__members__)]
    own = {name: member for name, member in vars(value).items() if inspect.isfunction(member) and name[0] != "_"}
    lines = [_entry([_call(name, member)], "", " ".join(sections(member)[""].split())) for name, member in own.items()]
    return ["**Methods**", "\n".join(lines)] * bool(lines)


def python_reference() -> list[str]:
    found = public()
    rest = [name for name in found if name not in (*FOR_OWN_METHODS, *ERRORS)]
    groups = {
        "Functions": [name for name in rest if not _is_class(name)],
        "Results": [name for name in rest if _is_class(name)],
        "Methods of your own": FOR_OWN_METHODS,
        "Errors": ERRORS,
    }
    contents = "\n".join(f"- **{title}:** {', '.join(map(_link, names))}" for title, names in groups.items())
    blocks = ["# Python reference", INTRODUCTION, contents]
    for title, names in groups.items():
        blocks += [f"## {title}", *(block for name in names for block in _described(name, found[name]))]
    return blocks
