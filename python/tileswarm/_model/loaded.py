"""The life of a model's table in the engine."""

import ctypes
import json
import weakref
from typing import Any

from .. import _native


def _address(function: Any) -> int | None:
    if not isinstance(function, ctypes._CFuncPtr):  # type: ignore[attr-defined]
        raise TypeError(f"{function!r} is no number and no word")
    return ctypes.cast(function, ctypes.c_void_p).value


class Loaded:
    """Owns a ts_model and the code that it points to. Keep it while the engine may use it."""

    def __init__(self, description: dict[str, Any], code: object) -> None:
        text = json.dumps(description, allow_nan=False, default=_address)
        self.address: int = _native.call("ts_py_model_create", text.encode())
        self._code = code, description["rules"]  # in the debug mode those are callbacks
        weakref.finalize(self, _native.library.ts_py_model_destroy, self.address).atexit = False
