"""Finds the line of a model's class that a mistake in its declarations is about."""

import ast
import linecache
import re
from collections.abc import Iterator

from .._errors import ModelError, Place


def _mentions(node: ast.AST) -> Iterator[tuple[object, int]]:
    """What is declared or given by name outside the methods, with its line."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Name) and isinstance(child.ctx, ast.Store):
            yield child.id, child.lineno
        elif isinstance(child, ast.keyword):
            yield child.arg, child.lineno
        elif isinstance(child, ast.Constant):
            yield child.value, child.lineno
        if not isinstance(child, ast.FunctionDef | ast.Lambda):
            yield from _mentions(child)


def _mentions_in_class(place: Place) -> list[tuple[object, int]]:
    try:
        tree = ast.parse("".join(linecache.getlines(place.file)))
    except SyntaxError:
        return []
    classes = (it for it in ast.walk(tree) if isinstance(it, ast.ClassDef))
    return [each for it in classes if it.lineno == place.line for each in _mentions(it)]


def pinpoint(error: ModelError, place: Place) -> None:
    """Moves it from the class's line to that of the first name in it that only one line has."""
    before, _, sentence = str(error).partition(f"{place}: ")
    mentions = [] if before else _mentions_in_class(place)
    complaint = sentence.partition("did you mean")[0]  # the line of a suggested name is sound
    for name in re.findall(r'(?:[`"]|bad default: )(\w+)', complaint):
        lines = {line for word, line in mentions if word == name}
        if len(lines) == 1:
            error.args = Place(place.file, lines.pop()).mistake(sentence).args
            return
