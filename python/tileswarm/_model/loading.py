"""Reads a model from a file."""

import os
import sys
import traceback
import types

from .. import _source
from .._errors import InputError, ModelError, Place
from .._rules.model import Model

_MODULE = "tileswarm_model"


def _mistake(error: BaseException, path: str) -> ModelError:
    if isinstance(error, SyntaxError):
        return Place(error.filename or path, error.lineno or 1).mistake(error.msg)
    folder = os.path.join(os.path.dirname(path), "")
    own = [
        Place(frame.filename, frame.lineno or 1)
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename.startswith(folder)
        and "site-packages" not in frame.filename
        and not _source.is_ours(frame.filename)
    ]
    sentence = str(error).replace(".__init__()", "()") or type(error).__name__
    return (own[-1] if own else Place(path, 1)).mistake(sentence)


def load(path: str) -> type[Model]:
    """Runs the file, and returns the last model that it defines."""
    path = os.path.abspath(path)
    try:
        with open(path, "rb") as file:
            text = file.read()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    module = types.ModuleType(_MODULE)
    module.__file__ = path
    sys.modules[_MODULE] = module
    sys.path.insert(0, os.path.dirname(path))  # for its own modules, as when it is run as a script
    try:
        exec(compile(_source.decode(path, text), path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise _mistake(error, path) from error
    finally:
        sys.path.remove(os.path.dirname(path))
    classes = [each for each in vars(module).values() if isinstance(each, type)]
    models = [each for each in classes if issubclass(each, Model) and each.__module__ == _MODULE]
    if not models:
        raise Place(path, 1).mistake("this file defines no class that derives from ts.Model")
    return models[-1]
