"""What the shell offers for the values of arguments. Typer itself completes commands, flags and choices."""

from pathlib import Path

from panelbench.stages import layout


def method_ids(incomplete: str) -> list[str]:
    """The built-in methods. A user's own are left out, since pressing Tab must not run the code of a workspace."""
    from panelbench.methods.engine.registry import built_in

    return [method.id for method in built_in() if method.id.startswith(incomplete)]


def campaign_names(incomplete: str) -> list[str]:
    return [name for name in layout.campaign_names(Path()) if name.startswith(incomplete)]
