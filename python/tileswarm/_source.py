"""Finds the syntax tree of a function."""

import ast
import codecs
import functools
import io
import linecache
import os
import sys
import weakref
from collections import Counter
from collections.abc import Callable, Iterator
from importlib.util import decode_source
from types import CodeType, FunctionType
from typing import Any, TypeVar

Result = TypeVar("Result")
Definition = ast.FunctionDef | ast.Lambda
Definitions = dict[tuple[str, int], list[Definition]]  # by name and line
Comprehension = ast.ListComp | ast.GeneratorExp | ast.SetComp | ast.DictComp

_PACKAGE = os.path.join(os.path.dirname(__file__), "")
_texts: "weakref.WeakKeyDictionary[FunctionType, str]" = weakref.WeakKeyDictionary()
_trees: "weakref.WeakKeyDictionary[FunctionType, Definition | None]" = weakref.WeakKeyDictionary()
_parsed: dict[str, tuple[str, Definitions]] = {}  # by file, for its latest text alone

# A class that is sent again gets its new methods before their source, while other threads use it.
_adopted: dict[CodeType, tuple[str, str]] = {}


def is_ours(file: str) -> bool:
    return file.startswith(_PACKAGE)


def decode(path: str, data: bytes) -> str:
    """A file's text, which `text_of` will then find, whatever is on the disk by that time."""
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16").replace("\r\n", "\n") if utf16 else decode_source(data)
    linecache.cache[path] = len(text), None, io.StringIO(text).readlines(), path
    return text


def text_of(function: FunctionType) -> str:
    """Its file as of the first call, which a model makes when it is defined."""
    if function not in _texts:
        if function.__code__.co_filename.startswith("<") and function.__code__ in _adopted:
            adopt(function, *_adopted[function.__code__])
            return _texts[function]
        file = function.__code__.co_filename
        linecache.checkcache(file)
        text = "".join(linecache.getlines(file, function.__globals__))
        if not text and file == "<string>" and "-c" in sys.orig_argv[:-1]:
            text = sys.orig_argv[sys.orig_argv.index("-c") + 1]
        _texts[function] = text
    return _texts[function]


def adopt(function: FunctionType, file: str, text: str) -> None:
    """For a function that has come from another process."""
    if function.__code__.co_filename != file:
        _adopted[function.__code__] = file, text
        function.__code__ = _moved(function.__code__, file)
    if not _texts.get(function):
        _texts[function] = text
        _trees.pop(function, None)


def _moved(code: CodeType, file: str) -> CodeType:
    inner = (_moved(it, file) if isinstance(it, CodeType) else it for it in code.co_consts)
    return code.replace(co_filename=file, co_consts=tuple(inner))


def _definitions(file: str, text: str) -> Definitions:
    if file not in _parsed or _parsed[file][0] != text:
        _parsed[file] = text, _parse(text)
    return _parsed[file][1]


def _parse(text: str) -> Definitions:
    found: Definitions = {}
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.FunctionDef):
            line = min(each.lineno for each in [node, *node.decorator_list])  # type: ignore[attr-defined]
            found[node.name, line] = [node]
        elif isinstance(node, ast.Lambda):
            found.setdefault(("<lambda>", node.lineno), []).append(node)
    return found


def _outline(code: CodeType) -> object:
    constants = [each for each in code.co_consts if not isinstance(each, CodeType)]
    return sorted(code.co_names + code.co_freevars), code.co_varnames, constants


def _is_same(a: Any, b: Any) -> bool:
    """Of code and its constants. The instructions name both only by their numbers."""
    if not (isinstance(a, CodeType) and isinstance(b, CodeType)):
        return repr(a) == repr(b)
    shapes = [(it.co_code, it.co_names, len(it.co_consts)) for it in (a, b)]
    return shapes[0] == shapes[1] and all(map(_is_same, a.co_consts, b.co_consts))


def definition_of(function: FunctionType) -> Definition | None:
    if function not in _trees:
        _trees[function] = _find_definition(function)
    return _trees[function]


def _find_definition(function: FunctionType) -> Definition | None:
    code = function.__code__
    try:
        known = _definitions(code.co_filename, text_of(function))
    except SyntaxError:
        return None
    found = known.get((code.co_name, code.co_firstlineno), [])
    if len(found) > 1:  # lambdas that share a line
        trees = [ast.Expression(node) for node in found if isinstance(node, ast.Lambda)]
        codes = [compile(tree, "", "eval").co_consts[0] for tree in trees]
        alike = [
            pair for pair in zip(found, codes, strict=True) if _outline(pair[1]) == _outline(code)
        ]
        found = [node for node, other in alike if len(alike) == 1 or _is_same(other, code)]
    return found[0] if found else None


def _own_nodes(node: ast.AST) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(node):
        yield child
        if isinstance(child, Comprehension):  # its `:=` assigns to the function's variable
            yield from (it.target for it in ast.walk(child) if isinstance(it, ast.NamedExpr))
        elif not isinstance(child, Definition):
            yield from _own_nodes(child)


def kept_with_tree(work: Callable[[Definition], Result]) -> Callable[[Definition], Result]:
    """A cache that does not keep the trees of models that have been reloaded."""
    results: weakref.WeakKeyDictionary[Definition, Result] = weakref.WeakKeyDictionary()

    @functools.wraps(work)
    def cached(definition: Definition) -> Result:
        if definition not in results:
            results[definition] = work(definition)
        return results[definition]

    return cached


@kept_with_tree
def assignments(definition: Definition) -> tuple[Counter[str], frozenset[str]]:
    """How often the body assigns each name, and which it assigns once, outside any branch."""
    counts: Counter[str] = Counter()
    for node in _own_nodes(definition):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            counts[node.id] += 1
        elif isinstance(node, ast.FunctionDef):
            counts[node.name] += 1
    body = definition.body if isinstance(definition, ast.FunctionDef) else []
    targets = (target for line in body if isinstance(line, ast.Assign) for target in line.targets)
    names = (node for target in targets for node in ast.walk(target) if isinstance(node, ast.Name))
    plain = (name.id for name in names if isinstance(name.ctx, ast.Store))
    return counts, frozenset(name for name in plain if counts[name] == 1)


def names_in(node: ast.AST) -> list[str]:
    return [each.id for each in ast.walk(node) if isinstance(each, ast.Name)]


@kept_with_tree
def loop_names(definition: Definition) -> frozenset[str]:
    """The names that several `for` loops assign, and that occur only inside those."""
    loops: Counter[str] = Counter()
    inside: Counter[str] = Counter()
    for loop in _own_nodes(definition):
        if isinstance(loop, ast.For):
            names = Counter(name for part in (loop.target, *loop.body) for name in names_in(part))
            loops.update(set(names_in(loop.target)))
            inside.update({name: names[name] for name in names_in(loop.target)})
            if any(isinstance(it, ast.Attribute | ast.Subscript) for it in ast.walk(loop.target)):
                return frozenset()
    every = Counter(names_in(definition))
    nested = any(
        isinstance(inner, ast.For) and {*names_in(inner.target)} & {*names_in(loop.target)}
        for loop in _own_nodes(definition)
        if isinstance(loop, ast.For)
        for inner in _own_nodes(loop)
    )
    return frozenset(it for it in loops if loops[it] > 1 and inside[it] == every[it] and not nested)
