"""One module for each group of commands. `main` finds the Typer `app` of each."""
