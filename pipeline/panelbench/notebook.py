"""What a result inherits to show itself in a notebook.

Result types live in many layers, and most may not import `report`. So, as pandas does with its plotting backend, these
classes load the views by name when one is first asked for. This is the only place that reaches up through the layers.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Shown:
    """A result with an HTML view, which is registered in `api/views/pages.py`."""

    def _repr_html_(self) -> str:
        return import_module("panelbench.api.views.pages").html_of(self)


class Plotted(Shown):
    """A result that also has a figure, which is registered in `api/views/figures.py`."""

    def plot(self) -> "Figure":
        """Draw the result. The Matplotlib figure shows in a notebook, and its `savefig` writes a file."""
        return import_module("panelbench.api.views.figures").figure_of(self)
