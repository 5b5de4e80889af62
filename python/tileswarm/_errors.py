"""The exceptions that the package raises."""

import contextvars
import difflib
import linecache
import os
import re
from collections.abc import Iterable
from typing import NamedTuple


class Error(Exception):
    """Tileswarm could not do what was asked. The message is the engine's own."""

    __module__ = "tileswarm"


class InputError(Error, ValueError):
    """A scenario, a parameter or a file was refused, and nothing has changed."""

    __module__ = "tileswarm"


class ModelError(Error):
    """A mistake in a Python model. The message reads ``FILE:LINE: sentence``."""

    __module__ = "tileswarm"

    def _render_traceback_(self) -> list[str]:
        """What IPython shows in place of a traceback, which would lead through the compiler."""
        place = _PLACE.match(str(self))
        source = linecache.getline(place[1], int(place[2])).strip() if place else ""
        return [f"ModelError: {self}", f"    {source}"]


_PLACE = re.compile(r"([^\n:]+\.py|<[^\n>]+>):(\d+): ")


# Set while a model is exported, since the names of its author's folders are not for its readers.
without_folders = contextvars.ContextVar("without_folders", default=False)


class Place(NamedTuple):
    """A line of a user's source."""

    file: str
    line: int

    def __str__(self) -> str:
        folder = os.path.dirname(self.file) if without_folders.get() else os.getcwd()
        folder = os.path.join(folder, "")
        return f"{self.file.removeprefix(folder)}:{self.line}"

    def mistake(self, sentence: str) -> ModelError:
        return ModelError(f"{self}: {sentence}")


def from_engine(message: str, bad_input: bool) -> Error:
    """The exception for one of the engine's errors."""
    if bad_input:
        return InputError(message)
    return ModelError(message) if _PLACE.match(message) else Error(message)


def suggestion(word: str, names: Iterable[str]) -> str:
    """A clause that offers the nearest of the public `names`, or nothing."""
    public = {name.lower(): name for name in names if not name.startswith("_")}
    near = difflib.get_close_matches(word.lower(), public, n=1, cutoff=0.7)
    return f"; did you mean `{public[near[0]]}`?" if near else ""
