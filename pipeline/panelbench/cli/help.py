"""The list of commands in `--help`."""

from typing import Any

from typer.core import TyperGroup

# In the order of use.
TASKS = {
    "Get started": ("init", "run"),
    "Add a campaign": ("add", "check", "study", "plan"),
    "Judge the methods": ("methods", "compare", "explain", "calibrate", "fit"),
    "Predict your own panels": ("assess", "simulate", "buckle"),
    "Look at one laboratory file": ("record", "coupon", "survey", "profile"),
    "Run one stage alone": ("ingest", "predict", "stats", "buckling-study", "report"),
}


class ByTask(TyperGroup):
    """Lists the commands under the user's tasks, each with the whole first paragraph of its help."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        shown = {name: command for name, command in self.commands.items() if not command.hidden}
        width = max(map(len, shown))
        others = [name for name in shown if not any(name in names for names in TASKS.values())]
        for task, names in {**TASKS, "Other commands": others}.items():
            rows = [(name.ljust(width), (shown[name].help or "").split("\n\n")[0]) for name in names if name in shown]
            if rows:
                with formatter.section(task):
                    formatter.write_dl(rows)
