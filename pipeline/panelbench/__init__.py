"""Design methods for welded stiffened steel panels, judged against collapse tests.

The names in `__all__` are the public interface. The subpackages are internal, and may change between releases.
"""

import importlib
from typing import Any

from panelbench.version import __version__

# Each is imported when it is first used, so that the command line starts quickly.
_PUBLIC = {
    "api.pipeline": ("init", "run", "read_table"),
    "api.campaigns": ("add", "check"),
    "api.assess": ("assess", "explain", "list_methods"),
    "api.compare": ("compare",),
    "api.calibrate": ("calibrate", "calibrate_pairs"),
    "api.measurements": ("record", "coupon"),
    "api.buckle": ("buckle", "buckle_table"),
    "api.large_deflection": ("large_deflection",),
    "api.simulate": ("simulate",),
    "findings": ("PanelbenchError", "DataError", "UsageError"),
    # For writing a method.
    "methods.engine.declaration": ("Method", "Result", "Step", "Remark", "Range", "Option"),
    "fields.modes": ("Mode",),
    "mechanics.section": ("section",),
}
_MODULES = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = ["__version__", *_MODULES]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
