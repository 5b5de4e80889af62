"""Waiting for the engine: Ctrl-C, and the progress bar."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from ._requests import in_notebook

Result = TypeVar("Result")

QUIET_SECONDS = 1.0  # shorter work shows no bar
POLL_SECONDS = 0.05


class Bar:
    """A progress bar on stderr. By default only long work shows one, and only to a person."""

    def __init__(self, unit: str, wanted: bool | None) -> None:
        watched = in_notebook() or (sys.stderr is not None and sys.stderr.isatty())
        self._unit, self._wanted = unit, watched if wanted is None else wanted
        self._due = time.monotonic() + (0 if wanted else QUIET_SECONDS)
        self._bar: Any = None

    def __enter__(self) -> "Bar":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def show(self, done: int, total: int) -> None:
        if self._bar is not None:
            self._bar.total = total
            self._bar.update(done - self._bar.n)
        elif self._wanted and total > 0 and time.monotonic() >= self._due:
            from tqdm import tqdm

            self._bar = tqdm(total=total, initial=done, unit=f" {self._unit}")


def interruptibly(
    work: Callable[[], Result], stop: Callable[[], None], poll: Callable[[], None] = lambda: None
) -> Result:
    """Does `work` on another thread, so that this one hears Ctrl-C.

    It then calls `stop`, and in any case returns only once the engine is done with its memory.
    """
    results: list[Result] = []
    errors: list[BaseException] = []
    finished = threading.Event()
    claim = threading.Lock()  # taken by the work, or by an interrupt that comes before it

    def run() -> None:
        try:
            if claim.acquire(blocking=False):
                results.append(work())
        except BaseException as error:  # noqa: BLE001 - raised again below
            errors.append(error)
        finally:
            finished.set()

    try:
        threading.Thread(target=run, name="tileswarm").start()
        while not finished.wait(POLL_SECONDS):
            poll()
    except BaseException:
        if not claim.acquire(blocking=False):
            _wait_out(finished, stop)
        raise
    poll()
    if errors:
        raise errors.pop()
    return results.pop()


def _wait_out(finished: threading.Event, stop: Callable[[], None]) -> None:
    while not finished.is_set():
        try:
            stop()
            finished.wait(POLL_SECONDS)
        except KeyboardInterrupt:  # noqa: PERF203
            continue
