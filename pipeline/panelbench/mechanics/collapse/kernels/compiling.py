"""How the inner loops are compiled, and how the machine code is kept for the next run."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np
from numba import njit
from numba.core.errors import NumbaError
from numba.extending import register_jitable

F = TypeVar("F", bound=Callable[..., Any])

# Sums may be reordered, so that they run in vector registers; NaN and infinity keep their meaning. No kernel allocates
# an array, so reference counting is off: for the rows that a kernel slices it would take as long as the arithmetic.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"reassoc", "contract", "arcp", "nsz"}, "_nrt": False}


def kernel(function: F) -> F:
    """A function that is compiled into whichever `Compiled` function calls it. It also runs as plain Python.

    It is always inlined. Otherwise the process that compiles it would call another copy than the cached one, with its
    sums in another order, and the last digits of a first run would differ from those of later runs.
    """
    return register_jitable(**OPTIONS, forceinline=True)(function)


class Compiled:
    """A function as machine code, which is cached on disk under `name`.

    Numba notices changes to the function's own file only, and trusts its cache files. So their name also has the hash
    of everything that is compiled in, and a checksum beside them shows whether they are still whole.
    """

    def __init__(self, function: Callable, name: str) -> None:
        function.__qualname__ = self.name = f"{name}_{fingerprint(function)}"
        self.function, self.folder = function, None
        cached: dict[str, Any] = {**OPTIONS, "cache": True, "no_cfunc_wrapper": True}
        try:
            self.dispatcher: Any = njit(**cached)(function)
            self.folder = Path(self.dispatcher.stats.cache_path)
            if self._checksum_file().read_bytes() != self._checksum():
                self._discard()
        except RuntimeError:  # There is no folder that the cache could be written to.
            self.dispatcher = njit(**OPTIONS)(function)
        except OSError:
            self._discard()

    def __call__(self, *arguments: Any) -> Any:
        loaded = len(self.dispatcher.overloads)
        try:
            result = self.dispatcher(*arguments)
        except Exception as error:  # The kernels raise nothing, so the cache could not be read or written.
            if self.folder is None or isinstance(error, NumbaError):
                raise
            self._discard()
            self.dispatcher, self.folder = njit(**OPTIONS)(self.function), None
            return self.dispatcher(*arguments)
        if len(self.dispatcher.overloads) > loaded and self.folder and self.dispatcher.stats.cache_misses:
            with suppress(OSError):
                self._checksum_file().write_bytes(self._checksum())
        return result

    def _files(self) -> list[Path]:
        return sorted(self.folder.glob(f"*.{self.name}-*.nb[ic]")) if self.folder else []

    def _checksum_file(self) -> Path:
        assert self.folder is not None
        return self.folder / f"{self.name}.sha256"

    def _checksum(self) -> bytes:
        return hashlib.sha256(b"".join(file.read_bytes() for file in self._files())).hexdigest().encode()

    def _discard(self) -> None:
        for file in self._files():
            with suppress(OSError):
                file.unlink()


def fingerprint(function: Callable) -> str:
    """A hash of a function's code, of the functions and constants that it uses, and of its records' field names."""
    options = {name: sorted(value) if isinstance(value, set) else value for name, value in OPTIONS.items()}
    return hashlib.sha256("\n".join([repr(options), *_contents(function, set())]).encode()).hexdigest()[:12]


def _contents(value: Any, seen: set[int]) -> Iterator[str]:
    if isinstance(value, FunctionType | type):
        if id(value) not in seen:
            seen.add(id(value))
            for used in _used_by(value):
                yield from _contents(used, seen)
    elif isinstance(value, CodeType):
        yield from _contents((value.co_code, value.co_names, value.co_consts), seen)
    elif isinstance(value, tuple):
        yield f"{len(value)} items"
        for item in value:
            yield from _contents(item, seen)
    elif isinstance(value, np.ndarray):
        yield repr((value.dtype.str, value.shape, value.tobytes()))
    else:
        yield value.__name__ if isinstance(value, ModuleType) else repr(value)


def _used_by(owner: Any) -> list[Any]:
    """What the machine code of a function, or the layout of a named tuple, depends on."""
    records = [kind for kind in getattr(owner, "__annotations__", {}).values() if hasattr(kind, "_fields")]
    if isinstance(owner, type):
        return [owner.__module__, owner.__name__, getattr(owner, "_fields", ()), *records]
    named = [owner.__globals__[name] for name in _names(owner.__code__) if name in owner.__globals__]
    enclosed = [cell.cell_contents for cell in owner.__closure__ or ()]
    return [owner.__code__, owner.__defaults__, *named, *enclosed, *records]


def _names(code: CodeType) -> list[str]:
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return [*code.co_names, *(name for each in inner for name in _names(each))]
