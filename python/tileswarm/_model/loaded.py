"""The life of a model's table in the engine."""

import ctypes
import json
import weakref
from collections.abc import Callable
from typing import Any

from .. import _native
from .._errors import Error, InputError, ModelError

_Compile = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_void_p, ctypes.POINTER(_native.Failure))


def _address(function: Any) -> int | None:
    if not isinstance(function, ctypes._CFuncPtr):  # type: ignore[attr-defined]
        raise TypeError(f"{function!r} is no number and no word")
    return ctypes.cast(function, ctypes.c_void_p).value


def _compiling(compilers: list[Callable[[], bytes]]) -> Any:
    """A table's `to_wasm`, which the engine may call on any thread. The list has one, or none."""

    def gone() -> bytes:
        raise InputError("the model's file has changed; set its world up again, and export that")

    def give(wasm: int, failure: "ctypes._Pointer[_native.Failure]") -> bool:
        try:
            module = next(iter(compilers), gone)()
        except Exception as error:  # noqa: BLE001 - it cannot pass through C
            said = str(error) if isinstance(error, Error) else f"it cannot be exported: {error!r}"
            failure[0].fill(said, isinstance(error, InputError | ModelError))
            return False
        return bool(_native.library.ts_py_copy_bytes(wasm, module, len(module), failure))

    return _Compile(give)


class Loaded:
    """Owns a ts_model and the code that it points to. Keep it while the engine may use it."""

    def __init__(
        self, description: dict[str, Any], code: object, to_wasm: Callable[[], bytes]
    ) -> None:
        self._compilers = [to_wasm]
        description = description | {"to_wasm": _compiling(self._compilers)}
        text = json.dumps(description, allow_nan=False, default=_address)
        self.address: int = _native.call("ts_py_model_create", text.encode())
        self._code = code, description["to_wasm"], description["rules"]  # which may be callbacks
        weakref.finalize(self, _native.library.ts_py_model_destroy, self.address).atexit = False

    def forget_source(self) -> None:
        """Lets go of the class and all that its file holds. It can then no longer be exported."""
        self._compilers.clear()
