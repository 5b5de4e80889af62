"""Calls and attributes."""

from __future__ import annotations

import ast
import functools
import inspect
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from types import FunctionType, MethodType, ModuleType
from typing import Any

from .._errors import ModelError, suggestion
from .._rules import collections, keyed, machine, stand_ins
from .._rules.arrays import Array
from .._rules.machine import is_array
from . import foreign
from .core import HANDLERS, Closure, Compiler
from .inference import Passing
from .types import NONE, Choice, ListOf, Maybe, Value, known, noun, record

MISSING = object()
_signature_of = functools.cache(inspect.signature)


@dataclass
class Method(Passing):
    function: Any
    owner: Value


def handler_of(obj: Any) -> Any:
    """What compiles calls to a function that the compiler knows by heart, or None."""
    return HANDLERS.get(obj) if callable(obj) and type(obj).__hash__ is not None else None


def call(c: Compiler, callee: Value, /, *arguments: Value, **keywords: Value) -> Value:
    if isinstance(callee.type, Choice):
        return c.for_each_option(callee, lambda each: call(c, each, *arguments, **keywords))
    obj = callee.obj
    if isinstance(obj, Method):
        return call(c, known(obj.function), obj.owner, *arguments, **keywords)
    if isinstance(obj, Closure):
        return c.inline(obj, *arguments, **keywords)
    if isinstance(callee.type, Maybe):
        return call(c, c.present(callee), *arguments, **keywords)
    if not callable(obj):
        c.refuse(f"{noun(callee.type)} cannot be called; leave out the brackets")
    if handler := handler_of(obj):
        try:
            _signature_of(handler).bind(c, *arguments, **keywords)
        except TypeError:
            c.refuse(f"`{obj.__name__}` cannot be compiled with these arguments")
        result: Value = handler(c, *arguments, **keywords)
        return result
    if machine.is_folded(obj):
        return _fold(c, obj, list(arguments))
    if isinstance(obj, machine.Native):
        return foreign.call(c, obj, arguments)
    if obj is Counter:
        return c.inline(keyed.counter, *arguments, **keywords)
    if obj is defaultdict:
        c.refuse("a defaultdict cannot be compiled; use a Counter, or a dict and its `get`")
    if isinstance(obj, type) and issubclass(obj, tuple) and hasattr(obj, "_fields"):
        return _construct(c, obj, arguments, keywords)
    if isinstance(obj, MethodType) and not _is_borrowed(obj.__func__):
        return call(c, known(obj.__func__), known(obj.__self__), *arguments, **keywords)
    if not isinstance(obj, FunctionType) or _is_borrowed(obj):
        c.refuse(stand_ins.refusal(obj))
    return c.inline(obj, *arguments, **keywords)


def _is_borrowed(function: Any) -> bool:
    """Whether it is from a library whose source is not meant for this compiler."""
    package = (getattr(function, "__module__", None) or "").partition(".")[0]
    return package in sys.stdlib_module_names or package in ("numpy", "scipy", "pandas", "networkx")


def _fold(c: Compiler, function: Any, arguments: list[Value]) -> Value:
    for index, argument in enumerate(arguments):
        if not argument.is_known:
            argument = c.present(argument)
            if not isinstance(argument.type, Choice):
                c.refuse(f"a kind, a word or a layer is needed here, not {noun(argument.type)}")
            before, after = arguments[:index], arguments[index + 1 :]
            return c.for_each_option(argument, lambda it: _fold(c, function, [*before, it, *after]))  # noqa: B023
    return attempt(c, function, *(argument.obj for argument in arguments))


def attempt(c: Compiler, function: Any, *arguments: Any) -> Value:
    """Runs a function now. What it raises is the mistake of the line in hand."""
    try:
        return known(function(*arguments))
    except ModelError:
        raise
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise c.place.mistake(str(error)) from None


def _construct(
    c: Compiler, cls: Any, arguments: tuple[Value, ...], keywords: dict[str, Value]
) -> Value:
    if "_fields" not in vars(cls) and "__new__" in vars(cls):
        return c.inline(cls.__new__, known(cls), *arguments, **keywords)
    defaults = {name: known(default) for name, default in cls._field_defaults.items()}
    given = defaults | dict(zip(cls._fields, arguments, strict=False)) | keywords
    if len(arguments) > len(cls._fields) or set(given) != set(cls._fields):
        c.refuse(f"`{cls.__name__}` takes {', '.join(cls._fields)}")
    return record([given[name] for name in cls._fields], cls)


def member(cls: type, name: str) -> Any:
    """What a class holds under a name, without running descriptors."""
    return next((vars(base)[name] for base in cls.__mro__ if name in vars(base)), MISSING)


def special(value: Value, name: str) -> FunctionType | None:
    """A method such as `__add__`, if the value's class has it in Python."""
    found = member(value.cls, name)
    return found if isinstance(found, FunctionType) and not _is_borrowed(found) else None


def get_attribute(c: Compiler, owner: Value, name: str) -> Value:
    if isinstance(owner.type, Choice):
        return c.for_each_option(owner, lambda each: get_attribute(c, each, name))
    obj, cls = owner.obj, owner.cls
    if issubclass(cls, tuple) and name in getattr(cls, "_fields", ()):
        return (owner.items or [])[int(cls._fields.index(name))]
    if method := collections.method(cls, name):
        return known(Method(method, owner))
    if owner.is_known and (sentence := stand_ins.unreadable(obj)):
        c.refuse(sentence)
    found = member(cls, name)
    if isinstance(found, property) and isinstance(found.fget, FunctionType):
        if not _is_borrowed(found.fget):
            return call(c, known(found.fget), owner)
    elif isinstance(found, FunctionType):
        return known(Method(found, owner))
    elif isinstance(found, machine.Accessor):
        return c.inline(type(found)._read, known(found))
    if is_array(obj) and name not in ("shape", "ndim", "T"):
        obj, owner = MISSING, Value(ListOf(None, cls))
    if owner.is_known and inspect.getattr_static(obj, name, MISSING) is not MISSING:
        return c.assume(obj, name, lambda: getattr(obj, name))
    if isinstance(obj, ModuleType | super) and hasattr(obj, name):
        return known(getattr(obj, name))
    if found is not MISSING and hasattr(cls, "_fields"):
        return known(getattr(cls, name))
    if fallback := special(owner, "__getattr__"):
        return call(c, known(fallback), owner, known(name))
    if found is not MISSING:
        c.refuse(f"`.{name}` of {noun(owner.type)} cannot be compiled")
    hint = suggestion(name, set(dir(obj if owner.is_known else cls)) - {name})
    if cls is Array or hasattr(keyed.STANDS_FOR.get(cls, object), name):
        c.refuse(f"`.{name}` of {noun(owner.type)} cannot be compiled")
    if cls is list and not hint:
        hint = "; loop over it, or take one item"
    c.refuse(f"{noun(owner.type)} has no `{name}`{hint}")


def set_attribute(c: Compiler, owner: Value, name: str, value: Value) -> None:
    found = member(owner.cls, name)
    if isinstance(owner.type, Choice):
        c.for_each_option(owner, lambda each: set_attribute(c, each, name, value) or NONE)  # type: ignore[func-returns-value]
    elif isinstance(found, machine.Accessor):
        c.inline(type(found)._write, known(found), value)
    elif isinstance(found, property) and found.fset:
        call(c, known(found.fset), owner, value)
    elif (fallback := special(owner, "__setattr__")) and not hasattr(owner.cls, "_why_not_set"):
        call(c, known(fallback), owner, known(name), value)
    elif hasattr(owner.cls, "_why_not_set"):
        c.refuse(owner.cls._why_not_set(name))
    else:
        c.refuse(f"a rule cannot change `{name}` of {noun(owner.type)}; use a field or a patch")


def substituted(c: Compiler, value: Value, node: ast.AST) -> Value:
    """A value, or our own function in place of one such as `math.sin`."""
    obj = value.obj
    if (is_array(obj) or type(obj).__module__ == "numpy") and hasattr(obj, "dtype"):
        if obj.dtype.kind == "f" and obj.dtype.itemsize != 8:
            c.refuse("rules count in 64 bits; convert this array with .astype(float)")
        if obj.dtype.kind == "u" or (obj.dtype.kind == "i" and obj.dtype.itemsize != 8):
            c.note_fact(
                f"?rules count in 64 bits, where NumPy would wrap this {obj.dtype} around; "
                "convert it with .astype(int)"
            )
        return value
    stand_in = stand_ins.find(obj)
    if stand_in is None or (c.frame.is_ours and handler_of(obj)):
        return value
    if node in c.vector_sums:
        stand_in = collections.add_vectors
    c.note_stand_in(node, stand_in)
    return known(stand_in)
