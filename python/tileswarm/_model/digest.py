"""A digest of a model's code and constants, which stored files keep.

It is taken from the source and not from the compiler's output, so that it outlasts releases of
Tileswarm and of Python. Comments, layout, docstrings and unused names do not count.
"""

import ast
import dis
import enum
import functools
import hashlib
import sys
from collections.abc import Iterator, Mapping
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from .. import _source
from .._rules.agent import Agent
from .._rules.fields import Param
from .._rules.model import Model
from .reading import AGENT_HOOKS, MODEL_HOOKS, members, stages_of

_READ_BY_THE_ENGINE = "received", "space", "stages", "update", "count", "solid", "mark"
_LIBRARIES = {*sys.stdlib_module_names, "numpy", "tileswarm"} - {"__main__"}
_LOOKS = {"_help", "_unit", "_group", "_shows", "_colour", "_hidden", "_max"}
_IN_THE_SCENARIO = {"_initial", "_min", "_live"}  # of a parameter
_NOT_CODE = {"annotation", "returns", "type_comment", "type_params", "ctx", "kind", "simple"}


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES


def _is_ours(value: Any) -> bool:
    return type(value).__module__.partition(".")[0] == "tileswarm"


def _spelt(node: Any) -> str:
    """Unlike `ast.dump`, the same in every version of Python."""
    if isinstance(node, list):
        return f"[{','.join(_spelt(each) for each in node if not _is_docstring(each))}]"
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if not isinstance(node, ast.AST):
        return ascii(node)
    parts = sorted((k, v) for k, v in ast.iter_fields(node) if v and k not in _NOT_CODE)
    return f"{type(node).__name__}({','.join(f'{k}={_spelt(v)}' for k, v in parts)})"


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _global_names(code: CodeType) -> Iterator[str]:
    yield from (it.argval for it in dis.get_instructions(code) if it.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _global_names(inner)


@_source.kept_with_tree
def _read(definition: _source.Definition) -> tuple[str, set[str], set[str]]:
    """Its text, the names in it, and the words that may stand for attributes."""
    nodes = list(ast.walk(definition))
    words = {it.attr for it in nodes if isinstance(it, ast.Attribute)}
    docstrings = [it.value for it in nodes if isinstance(it, ast.Expr) and _is_docstring(it)]
    constants = [it.value for it in nodes if isinstance(it, ast.Constant) and it not in docstrings]
    words |= {each for each in constants if isinstance(each, str)}
    return _spelt(definition), {it.id for it in nodes if isinstance(it, ast.Name)}, words


def _outside_values(function: FunctionType, names: set[str]) -> dict[str, Any]:
    code, known = function.__code__, function.__globals__
    found = {name: known[name] for name in names & {*_global_names(code)} & known.keys()}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        if name in names and cell != type(cell)():  # an empty one has no contents
            found[name] = cell.cell_contents
    return found


class Survey:
    """All that a model's rules can reach. With `exact`, also its looks, defaults and lines.

    Of a class, a module or an object only those attributes count that the rules name somewhere.
    """

    def __init__(self, model: type[Model], exact: bool = False) -> None:
        self._exact = exact
        self._named = {*AGENT_HOOKS, *MODEL_HOOKS, *_READ_BY_THE_ENGINE, *stages_of(model)}
        count = 0
        while count < len(self._named):
            count = len(self._named)
            self.functions: list[FunctionType] = []
            self.classes: list[type] = []
            self._seen: dict[int, tuple[int, Any]] = {}  # which keeps each id taken
            self._hash = hashlib.blake2b(digest_size=8)
            self._add(model)
        self.digest = self._hash.hexdigest()

    def _say(self, *words: object) -> None:
        self._hash.update(ascii(words).encode())

    def _add_named(self, values: Mapping[str, Any]) -> None:
        self._say(len(values))
        for name in sorted(values):
            self._say(name)
            self._add(values[name])

    def _add(self, value: Any) -> None:
        if type(value).__module__ == "numpy" and getattr(value, "shape", None) == ():
            value = value.item()
        if value is None or type(value) in (bool, int, float, complex, str, bytes, range):
            self._say(value)
            if isinstance(value, str) and value.isidentifier():  # for getattr
                self._named.add(value)
        elif isinstance(value, tuple):
            self._add_items(value)
        elif id(value) in self._seen:
            self._say("again", self._seen[id(value)][0])
        else:
            self._seen[id(value)] = len(self._seen), value
            self._add_once(value)

    def _add_items(self, items: Any) -> None:
        self._say(type(items).__name__, len(items), getattr(items, "_fields", ()))
        self._add_class(type(items))
        for each in sorted(items, key=repr) if isinstance(items, set | frozenset) else items:
            self._add(each)
            if isinstance(items, Mapping):
                self._add(items[each])

    def _add_once(self, value: Any) -> None:
        if isinstance(value, type):
            self._say(value.__name__)
            self._add_class(value)
        elif isinstance(value, FunctionType) and not _is_library(value.__module__):
            self._add_function(value)
        elif isinstance(value, ModuleType):
            self._add_named({} if _is_library(value.__name__) else self._chosen(vars(value)))
        elif isinstance(value, list | set | frozenset | Mapping):
            self._add_items(value)
        elif isinstance(value, property):
            self._add((value.fget, value.fset))
        elif isinstance(value, staticmethod | classmethod):
            self._add(value.__func__)
        elif isinstance(value, MethodType) and not _is_library(value.__func__.__module__):
            self._add((value.__func__, value.__self__))
        elif isinstance(value, functools.partial):
            self._add((value.func, value.args, value.keywords))
        elif hasattr(type(value), "__array__"):
            self._add_array(value)
        elif _is_ours(value):
            self._add_declaration(value)
        elif callable(value) and _is_library(getattr(value, "__module__", None) or "builtins"):
            self._say(getattr(value, "__name__", ""))
        else:
            self._add_object(value)

    def _add_function(self, function: FunctionType) -> None:
        self.functions.append(function)
        definition = _source.definition_of(function)
        text, names, words = _read(definition) if definition else ("", set(), set())
        self._say(text)
        if self._exact:
            self._say(function.__code__.co_filename, _source.text_of(function))
        self._named |= words
        self._add((function.__defaults__, function.__kwdefaults__))
        self._add_named(_outside_values(function, names))

    def _chosen(self, attributes: Mapping[str, Any]) -> dict[str, Any]:
        return {
            name: value
            for name, value in attributes.items()
            if name in self._named
            or (
                isinstance(value, FunctionType) and (name[:2] == "__" or "is_metric" in vars(value))
            )
        }

    def _add_class(self, cls: type) -> None:
        if issubclass(cls, enum.Enum):
            self._add(tuple((each.name, each.value) for each in cls))
        declares = issubclass(cls, Model | Agent)
        if declares:  # in their order, which numbers the kinds and fields
            for name, value in members(cls).items():
                is_kind = isinstance(value, type) and issubclass(value, Agent)
                if name[0] != "_" and (is_kind or _is_ours(value)):
                    self._say(name)
                    self._add(value)
        for base in cls.__mro__:
            if not _is_library(base.__module__):
                self.classes += [base] if declares else []
                own = vars(base)
                plain = [name for name in own if name[0] != "_" and not callable(own[name])]
                self._named.update(plain if self._exact and declares else ())
                self._add_named(self._chosen(own))

    def _add_declaration(self, declared: Any) -> None:
        """What is empty or off does not count, so that a later release can add options."""
        ignored = _LOOKS | _IN_THE_SCENARIO if isinstance(declared, Param) else _LOOKS
        given = {name: it for name, it in vars(declared).items() if hasattr(it, "shape") or it}
        self._say(type(declared).__name__)
        self._add_named({n: it for n, it in given.items() if self._exact or n not in ignored})

    def _add_array(self, value: Any) -> None:
        import numpy as np

        array = np.asarray(value)
        self._say(array.shape)
        if array.dtype.kind in "biufc":
            self._say(array.dtype.str)
            self._hash.update(array.tobytes())
        else:
            self._say(array.tolist())
        for labels in getattr(value, "axes", ()):  # of pandas
            self._say(labels.tolist())

    def _add_object(self, value: Any) -> None:
        self._add(type(value))
        names = {*getattr(value, "__dict__", ()), *getattr(value, "__slots__", ())} & self._named
        self._add_named({name: getattr(value, name, None) for name in names})
        if isinstance(value, enum.Enum):
            self._say(value.name)
        elif hasattr(type(value), "__float__"):
            self._say(float(value))
