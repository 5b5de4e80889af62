"""The ``tileswarm`` command: the C program, with a host that loads models from .py files."""

import contextlib
import ctypes
import os
import signal
import sys
import threading
from ctypes import CFUNCTYPE, POINTER, c_bool, c_char_p, c_void_p
from typing import NoReturn

from . import _native
from ._errors import Error
from ._model.loaded import Loaded

POLL_SECONDS = 0.2

_Load = CFUNCTYPE(c_void_p, c_char_p, c_bool, POINTER(_native.Failure))
_Serving = CFUNCTYPE(None, c_void_p)


class _Host(ctypes.Structure):
    """ts_host"""

    _fields_ = (("load", _Load), ("serving", _Serving))


def _note(text: str) -> None:
    print(f"tileswarm: {text}", file=sys.stderr, flush=True)


def _leave_signals_to_the_engine() -> None:
    """For this thread and those that it starts, such as NumPy's."""
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})


class _Plugin:
    """A model's file, and the user's own modules that it imports."""

    def __init__(self, path: str, debug: bool) -> None:
        self.path, self._debug = os.path.abspath(path), debug
        self._modules: dict[str, str] = {}
        self._seen: dict[str, object] = {}
        self._tables: list[Loaded] = []  # an experiment or a world may still have an old one

    def _stamps(self) -> dict[str, object]:
        stamps: dict[str, object] = {}
        for path in [self.path, *self._modules.values()]:
            with contextlib.suppress(OSError):  # an editor may be replacing it
                status = os.stat(path)
                stamps[path] = status.st_mtime_ns, status.st_size
        return stamps

    def has_changed(self) -> bool:
        return any(self._seen.get(path) != stamp for path, stamp in self._stamps().items())

    def build(self) -> tuple[int | None, str]:
        """The address of the model's table, or what is wrong with it."""
        from ._model.building import build
        from ._model.loading import load

        for name in self._modules:
            sys.modules.pop(name, None)
        before, self._seen = set(sys.modules), self._stamps()
        try:
            self._tables.append(loaded := build(load(self.path), self._debug))
            for old in self._tables[:-2]:  # the page shows the last but one until it has reloaded
                old.forget_source()
            return loaded.address, ""
        except Error as error:
            return None, str(error)
        except Exception as error:  # noqa: BLE001 - a server must outlive it
            return None, f"{self.path} cannot be compiled: {error!r}"
        finally:
            folder = os.path.join(os.path.dirname(self.path), "")
            for name in set(sys.modules) - before:
                file = getattr(sys.modules[name], "__file__", None) or ""
                foreign = "site-packages" in file or name.startswith("tileswarm")
                if file.startswith(folder) and not foreign:
                    self._modules[name] = file
            self._seen = self._stamps() | self._seen


class _Session:
    def __init__(self) -> None:
        self._plugins: list[_Plugin] = []
        self._ended = threading.Event()
        self._watcher: threading.Thread | None = None

    def load(
        self, path: bytes, debug: bool, failure: "ctypes._Pointer[_native.Failure]"
    ) -> int | None:
        plugin, built = _Plugin(os.fsdecode(path), debug), []

        def build() -> None:
            _leave_signals_to_the_engine()
            built.append(plugin.build())

        thread = threading.Thread(target=build)
        thread.start()
        thread.join()
        address, mistake = built[0] if built else (None, f"{plugin.path} did not load")
        self._plugins.append(plugin)
        if not address:
            failure[0].fill(mistake, bad_input=True)
        return address

    def serving(self, server: int | None) -> None:
        if server and self._plugins:
            self._watcher = threading.Thread(target=self._watch, args=(server,))
            self._watcher.start()
        elif self._watcher:
            self._ended.set()
            self._watcher.join()

    def _watch(self, server: int) -> None:
        _leave_signals_to_the_engine()
        while not self._ended.wait(POLL_SECONDS):
            for plugin in filter(_Plugin.has_changed, self._plugins):
                address, mistake = plugin.build()
                _note(mistake or f"reloaded {os.path.basename(plugin.path)}")
                _native.library.ts_py_reload(server, address, mistake.encode(errors="replace"))


def main() -> NoReturn:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.dont_write_bytecode = True  # which goes by whole seconds, and would miss a quick edit
    with contextlib.suppress(AttributeError):
        sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    _native.lend_symbols()
    session = _Session()
    host = _Host(_Load(session.load), _Serving(session.serving))
    # Writable, since `serve` blanks out a token.
    buffers = [ctypes.create_string_buffer(os.fsencode(word)) for word in sys.argv[1:]]
    words = (c_void_p * (len(buffers) + 1))(*map(ctypes.addressof, buffers))
    sys.exit(_native.library.ts_py_program(words, ctypes.byref(host)))


if __name__ == "__main__":
    main()
