"""The shared library that holds the engine. Every call to it releases the GIL."""

import ctypes
import functools
import json
import os
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_int64, c_void_p
from typing import Any

from ._errors import from_engine

_NAME = "tileswarm-python.so"
_FAILED, _BAD_INPUT = 1, 2


class Failure(ctypes.Structure):
    """ts_error"""

    _fields_ = (("status", c_int), ("key", ctypes.c_char * 64), ("message", ctypes.c_char * 512))

    def fill(self, message: str, bad_input: bool) -> None:
        self.status = _BAD_INPUT if bad_input else _FAILED
        self.message = message.encode(errors="replace")[:511].decode(errors="ignore").encode()


class Answer(ctypes.Structure):
    """ts_py_answer"""

    _fields_ = (("json", c_char_p), ("data", c_void_p), ("size", ctypes.c_size_t))


class Watch(ctypes.Structure):
    """ts_py_watch"""

    _fields_ = (("done", ctypes.c_uint64), ("total", ctypes.c_uint64), ("stop", c_bool))


def _find() -> str:
    """It lies in the package once installed, and in build/ in a checkout."""
    package = os.path.dirname(os.path.abspath(__file__))
    for folder in package, os.path.join(package, "..", "..", "build"):
        if os.path.exists(path := os.path.join(folder, _NAME)):
            return path
    raise ImportError(f"{_NAME} is missing; run `pip install .`, or `make python-library`")


_PATH = _find()
library = ctypes.CDLL(_PATH)

_REPLY = POINTER(Answer), POINTER(Failure)
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "ts_py_version": (c_char_p,),
    "ts_py_program": (c_int, c_void_p, c_void_p),
    "ts_py_reload": (None, c_void_p, c_void_p, c_char_p),
    "ts_py_offset": (c_int64, c_char_p),
    "ts_py_fail": (None, c_void_p, c_char_p, c_double, c_double, c_double),
    "ts_py_model_create": (c_void_p, c_char_p, POINTER(Failure)),
    "ts_py_model_destroy": (None, c_void_p),
    "ts_py_copy_bytes": (c_bool, c_void_p, c_char_p, ctypes.c_size_t, POINTER(Failure)),
    "ts_py_parameters": (c_bool, c_char_p, *_REPLY),
    "ts_py_world_create": (c_void_p, c_char_p, POINTER(c_bool), POINTER(Failure)),
    "ts_py_world_destroy": (None, c_void_p),
    "ts_py_world_interrupt": (None, c_void_p),
    "ts_py_world_ask": (c_bool, c_void_p, c_void_p, c_char_p, c_void_p, *_REPLY),
    "ts_py_study": (c_bool, c_char_p, POINTER(Watch), *_REPLY),
    "ts_py_answer_free": (None, POINTER(Answer)),
}
for _name, (_result, *_arguments) in _SIGNATURES.items():
    getattr(library, _name).restype = _result
    getattr(library, _name).argtypes = _arguments


def version() -> str:
    return str(library.ts_py_version().decode())


@functools.cache
def address_of(name: str) -> int:
    return ctypes.cast(library[name], c_void_p).value or 0


def lend_symbols() -> None:
    """Lets C plugins and the MPI module link to the engine. Only they need its names global."""
    ctypes.CDLL(_PATH, mode=ctypes.RTLD_GLOBAL)


def is_loaded(path: str) -> bool:
    """Whether this process has loaded a shared object from that path."""
    try:
        return bool(ctypes.CDLL(os.path.realpath(path), mode=os.RTLD_NOLOAD))
    except OSError:
        return False


def call(name: str, *arguments: Any) -> Any:
    """Calls a function whose last argument is a ts_error, and raises that if it fails."""
    failure = Failure()
    if result := getattr(library, name)(*arguments, failure):
        return result
    raise from_engine(failure.message.decode(errors="replace"), failure.status == _BAD_INPUT)


def ask(name: str, *arguments: Any) -> tuple[Any, bytearray]:
    """Calls one that also fills a ts_py_answer, and returns copies of its JSON and its data."""
    answer = Answer()
    try:
        call(name, *arguments, answer)
        data = (ctypes.c_char * answer.size).from_address(answer.data) if answer.data else b""
        return json.loads(answer.json or "null"), bytearray(data)
    finally:
        library.ts_py_answer_free(answer)
