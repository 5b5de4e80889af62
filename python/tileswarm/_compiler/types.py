"""What the compiler knows about a value."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from types import MethodType
from typing import Any


@dataclass(frozen=True)
class Number:
    """A bool, an int or a float. One of lower `rank` converts to one of higher."""

    rank: int
    ir: str
    cls: type


BOOL = Number(0, "i1", bool)
INT = Number(1, "i64", int)
FLOAT = Number(2, "double", float)
NUMBERS: dict[type, Number] = {number.cls: number for number in (BOOL, INT, FLOAT)}


@dataclass(frozen=True, eq=False)
class Known:
    """An object that is known before the run, and so needs no storage."""

    obj: Any

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Known) and _same(self.obj, other.obj)

    def __hash__(self) -> int:
        return hash(self.obj) if isinstance(self.obj, str) else hash(type(self.obj))


def _same(a: Any, b: Any) -> bool:
    if a is b or type(a) is not type(b):
        return a is b
    if isinstance(a, tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    return isinstance(a, int | float | str | range | MethodType) and bool(a == b)


@dataclass(frozen=True)
class Choice:
    """One of several known objects, such as words or kinds, held as its number in the module."""

    options: frozenset[int]


@dataclass(frozen=True)
class Record:
    """A tuple, a named tuple or a range, held as the parts of its items."""

    items: tuple[Type, ...]
    cls: type = tuple


@dataclass(frozen=True)
class ListOf:
    """The address of a list. The type of its items is inferred under `key`."""

    key: Hashable


@dataclass(frozen=True)
class Maybe:
    """None or a value, held as a flag and the value's parts."""

    inner: Type


Type = Number | Known | Choice | Record | ListOf | Maybe


def layout(type_: Type) -> list[str]:
    """The LLVM types of a value's parts."""
    match type_:
        case Number():
            return [type_.ir]
        case Known():
            return []
        case Record():
            return [part for item in type_.items for part in layout(item)]
        case Maybe():
            return ["i1", *layout(type_.inner)]
    return ["i64"]


@dataclass(frozen=True)
class Value:
    """A type, and an LLVM operand for each of its parts."""

    type: Type
    parts: tuple[str, ...] = ()

    @property
    def is_known(self) -> bool:
        return isinstance(self.type, Known)

    @property
    def obj(self) -> Any:
        """The object if it is known, and otherwise a placeholder that equals nothing."""
        return self.type.obj if isinstance(self.type, Known) else _UNKNOWN

    @property
    def items(self) -> list[Value] | None:
        """The items of a tuple, or None for anything else."""
        if isinstance(self.obj, tuple):
            return [known(item) for item in self.obj]
        if not isinstance(self.type, Record):
            return None
        parts = iter(self.parts)
        return [Value(item, tuple(next(parts) for _ in layout(item))) for item in self.type.items]

    @property
    def cls(self) -> Any:
        """The class that the value has in Python, or `object` if that varies."""
        match self.type:
            case Number() | Record():
                return self.type.cls
            case Known():
                return type(self.obj)
            case ListOf():
                return list
        return object


_UNKNOWN = object()


def is_array(obj: Any) -> bool:
    """Whether it is a NumPy array, told without importing NumPy."""
    return type(obj).__name__ == "ndarray"


def known(obj: Any) -> Value:
    if type(obj).__module__ == "numpy" and getattr(obj, "shape", None) == ():
        obj = obj.item()
    return Value(Known(obj))


NONE = known(None)


def record(items: list[Value], cls: type = tuple) -> Value:
    if cls is tuple and all(item.is_known for item in items):
        return known(tuple(item.obj for item in items))
    parts = tuple(part for item in items for part in item.parts)
    return Value(Record(tuple(item.type for item in items), cls), parts)


def number_type(type_: Type) -> Number | None:
    """The kind of number that a type stands for, known or not."""
    if isinstance(type_, Known):
        return next((n for cls, n in NUMBERS.items() if isinstance(type_.obj, cls)), None)
    return type_ if isinstance(type_, Number) else None


def noun(type_: Type) -> str:
    """A type in words, for a message."""
    if isinstance(type_, Maybe):
        return noun(type_.inner)
    if isinstance(type_, Choice):
        return "a word or a kind"
    value = Value(type_)
    if value.obj is None:
        return "None"
    if hasattr(value.obj, "__name__"):
        return f"`{value.obj.__name__}`"
    plain = {bool: "True or False", int: "a number", float: "a number", str: "a word"}
    name = getattr(value.cls, "_noun", value.cls.__name__)
    return plain.get(value.cls, f"{'an' if name[0] in 'aeiouAEIOU' else 'a'} {name}")
