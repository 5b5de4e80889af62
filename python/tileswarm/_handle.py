"""Owns one world of the engine, and keeps every use of it safe."""

import contextlib
import ctypes
import os
import sys
import tempfile
import threading
import weakref
from collections.abc import Iterator, Mapping
from typing import Any

from . import _native
from ._errors import Error, ModelError
from ._requests import encode
from ._rules import machine
from ._waiting import interruptibly


class _Owned:
    """What outlasts a `Handle`, to be destroyed when that is collected or Python exits."""

    def __init__(self, plugins: list[Any], scratch: str | None) -> None:
        self.address = 0
        self.plugins = plugins  # which must outlast the world
        self.scratch = scratch  # a file that must not
        self.stop = ctypes.c_bool()
        self.process = os.getpid()
        self.lock = threading.Lock()  # for a whole request, so that threads take turns
        self.in_use = threading.Lock()  # by the engine, even if an interrupt has ended the request

    def create(self, request: bytes) -> None:
        with self.in_use:
            self.address = _native.call("ts_py_world_create", request, self.stop)

    def interrupt(self) -> None:
        self.stop.value = True
        if self.address:
            _native.library.ts_py_world_interrupt(self.address)

    def destroy(self) -> None:
        if self.process != os.getpid():
            return
        with self.lock, self.in_use:
            address, self.address = self.address, 0
            _native.library.ts_py_world_destroy(address)
            self.plugins = []
            if scratch := self.scratch:
                self.scratch = None
                with contextlib.suppress(OSError):
                    os.remove(scratch)


@contextlib.contextmanager
def _with_causes() -> Iterator[None]:
    """In the debug mode a mistake has a traceback, and Ctrl-C may arrive inside a rule."""
    try:
        yield
    except ModelError as error:
        raised = getattr(sys.modules.get("tileswarm._model.debugging"), "raised", None)
        cause = raised.pop() if raised else None
        if cause and not isinstance(cause, Exception):
            raise cause from None
        raise error from cause


def _check_outside_rules() -> None:
    if machine.current.call:
        raise Error("a World cannot be used from inside a rule, in the middle of a tick")


class Handle:
    def __init__(self, request: Mapping[str, Any], debug: bool) -> None:
        scratch = None
        if "record" in request and not request["record_to"]:
            descriptor, scratch = tempfile.mkstemp(".csv", "tileswarm-agents-")
            os.close(descriptor)
            request = {**request, "record_to": scratch}
        owned = self._owned = _Owned(request["plugins"], scratch)
        self._debug = debug
        weakref.finalize(self, owned.destroy)
        text = encode(request)
        with _with_causes():
            if debug:
                owned.create(text)
            else:
                interruptibly(lambda: owned.create(text), owned.interrupt)

    def close(self) -> None:
        _check_outside_rules()
        self._owned.destroy()

    def ask(
        self, verb: str, data: int | None = None, slow: bool = False, **request: Any
    ) -> tuple[Any, bytearray]:
        """Has the engine carry out `ts_py_do_VERB`. A `slow` one can be interrupted."""
        owned, text = self._owned, encode(request)
        action = _native.address_of(f"ts_py_do_{verb}")
        if owned.process != os.getpid():
            raise Error("a world's threads do not survive a fork; make the World in this process")

        def work() -> tuple[Any, bytearray]:
            with owned.in_use:
                if not owned.address:
                    raise Error("this world is closed")
                return _native.ask("ts_py_world_ask", owned.address, action, text, data)

        _check_outside_rules()
        with owned.lock, _with_causes():
            owned.stop.value = False
            return interruptibly(work, owned.interrupt) if slow and not self._debug else work()
