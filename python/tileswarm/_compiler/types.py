"""What the compiler knows about a value."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from types import MethodType
from typing import Any

from .._rules.arrays import Array
from .._rules.machine import is_array


@dataclass(frozen=True)
class Number:
    """A bool, an int or a float. One of lower `rank` converts to one of higher."""

    rank: int
    ir: str
    cls: type
    numpy: bool | None = False  # whether it is one of NumPy's; None if only at times
    mixed: bool = False


BOOL = Number(0, "i1", bool)
INT = Number(1, "i64", int)
FLOAT = Number(2, "double", float)
# An int at times and a float at others, held as its float, a flag for an int, and that int.
MIXED = replace(FLOAT, mixed=True)
NUMBERS: dict[type, Number] = {number.cls: number for number in (BOOL, INT, FLOAT)}


@dataclass(frozen=True, eq=False)
class Known:
    """An object that is known before the run, and so needs no storage."""

    obj: Any
    numpy: bool = False  # whether it stands for one of NumPy's numbers

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Known) and self.numpy == other.numpy and _same(self.obj, other.obj)

    def __hash__(self) -> int:
        return hash(self.obj) if isinstance(self.obj, str) else hash(type(self.obj))


def _same(a: Any, b: Any) -> bool:
    if a is b or type(a) is not type(b):
        return a is b
    if isinstance(a, tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    if isinstance(a, float):
        return repr(a) == repr(b)
    return isinstance(a, int | str | range | MethodType) and bool(a == b)


@dataclass(frozen=True)
class Choice:
    """One of several known objects, such as words or kinds, held as its number in the module."""

    options: frozenset[int]
    noun: str = field(default="a word or a kind", compare=False)


@dataclass(frozen=True)
class Record:
    """A tuple, a named tuple or a range, held as the parts of its items."""

    items: tuple[Type, ...]
    cls: type = tuple


@dataclass(frozen=True)
class ListOf:
    """The address of a list. The type of its items is inferred under `key`."""

    key: Hashable
    cls: type = list  # or what is laid out as one, such as an array


@dataclass(frozen=True)
class Maybe:
    """None or a value, held as a flag and the value's parts."""

    inner: Type


Type = Number | Known | Choice | Record | ListOf | Maybe


def layout(type_: Type) -> list[str]:
    """The LLVM types of a value's parts."""
    match type_:
        case Number():
            return ["double", "i1", "i64"] if type_.mixed else [type_.ir]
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
        return self.members if isinstance(self.type, Record) and self.cls is not range else None

    @property
    def members(self) -> list[Value]:
        """What a record is made of."""
        assert isinstance(self.type, Record)
        parts = iter(self.parts)
        return [Value(item, tuple(next(parts) for _ in layout(item))) for item in self.type.items]

    @property
    def cls(self) -> Any:
        """The class that the value has in Python, or `object` if that varies."""
        match self.type:
            case Number() | Record() | ListOf():
                return self.type.cls
            case Known():
                return Array if is_array(self.obj) else type(self.obj)
        return object


_UNKNOWN = object()


def known(obj: Any) -> Value:
    if type(obj).__module__ == "numpy" and getattr(obj, "shape", None) == ():
        return Value(Known(obj.item(), numpy=obj.dtype.kind in "biuf"))
    return Value(Known(obj))


NONE = known(None)


def contents_of(obj: Any) -> object:
    """Something that equals another taken later, unless the constant has changed."""
    if is_array(obj) and not obj.dtype.hasobject:
        return obj.shape, obj.dtype, hashlib.blake2b(obj.tobytes()).digest()
    if isinstance(obj, dict):
        return type(obj), [(contents_of(key), contents_of(item)) for key, item in obj.items()]
    if isinstance(obj, list | tuple | set) or is_array(obj):
        return type(obj), [contents_of(item) for item in obj]
    return known(obj)


def record(items: list[Value], cls: type = tuple) -> Value:
    if cls is tuple and all(item.is_known and not is_numpy(item.type) for item in items):
        return known(tuple(item.obj for item in items))
    parts = tuple(part for item in items for part in item.parts)
    return Value(Record(tuple(item.type for item in items), cls), parts)


def number_type(type_: Type) -> Number | None:
    """BOOL, INT or FLOAT: the one that holds a number of that type, known or not."""
    if isinstance(type_, Known):
        return next((n for cls, n in NUMBERS.items() if isinstance(type_.obj, cls)), None)
    return NUMBERS[type_.cls] if isinstance(type_, Number) else None


def is_mixed(type_: Type) -> bool:
    return isinstance(type_, Number) and type_.mixed


def is_numpy(*types: Type) -> bool | None:
    """Whether arithmetic on these is NumPy's; None if only at times."""
    flags = [getattr(type_, "numpy", False) for type_ in types]
    return True if True in flags else None if None in flags else False


def tagged(value: Value, numpy: bool | None) -> Value:
    """A number as NumPy's or as Python's. Anything else stays as it is."""
    if isinstance(value.type, Number):
        return Value(replace(value.type, numpy=numpy), value.parts)
    return Value(Known(value.obj, bool(numpy))) if number_type(value.type) else value


def noun(type_: Type) -> str:
    """A type in words, for a message."""
    if isinstance(type_, Maybe):
        return noun(type_.inner)
    if isinstance(type_, Choice):
        return type_.noun
    value = Value(type_)
    if value.obj is None:
        return "None"
    if isinstance(name := getattr(value.obj, "__dict__", {}).get("__name__"), str) or (
        callable(value.obj) and isinstance(name := getattr(value.obj, "__name__", None), str)
    ):
        return f"`{name}`"
    if value.cls is tuple:
        return f"a tuple of {len(type_.items if isinstance(type_, Record) else value.obj)}"
    plain = {bool: "True or False", int: "a number", float: "a number", str: "a word"}
    name = getattr(value.cls, "_noun", value.cls.__name__)
    return plain.get(value.cls, f"{'an' if name[0] in 'aeiouAEIOU' else 'a'} {name}")
