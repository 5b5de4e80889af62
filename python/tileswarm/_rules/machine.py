"""The few operations on which the rest of the API is built.

The compiler has its own version of each. The versions here serve the debug mode.
"""

from __future__ import annotations

import ctypes
import functools
import math
import struct
import sys
import threading
import typing
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import MethodType
from typing import Any, Generic, NewType, ParamSpec, TypeVar

from .. import _native
from .._errors import Error, Place
from .._source import is_ours
from .constants import Frozen
from .table import Column, Table

NUMBER = "\x01"  # in the sentence of a fault, where a number goes

Address = NewType("Address", int)  # of what `keep` has been given
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Who may do what, by the names of the methods that the engine calls.
STEP = ("step",)
SENDING = (*STEP, "claimed", "won", "hit_wall")
LIVING = (*SENDING, "received")
AGENT = (*LIVING, "setup")
KNOWING = (*LIVING, "after_tick", "metric")
PATCH = ("setup_patch", "step_patch")
CHANGING = (*AGENT, *PATCH, "populate", "after_tick")
RUNNING = (*CHANGING, "metric", "outcome")
ANY = (*RUNNING, "check")


@dataclass(frozen=True)
class Rule:
    """Which of a model's methods is being compiled or run."""

    model: Table
    role: str
    kind: type | None = None

    @functools.cached_property
    def lists(self) -> tuple[Column, ...]:
        """The list fields that it may change, which it holds as lists until it ends."""
        own = self.model.fields if self.kind else self.model.memory
        changes = self.kind or self.role == "after_tick"
        return tuple(field for field in own.values() if field.length and changes)

    @property
    def held(self) -> list[str]:
        return [field.name for field in self.lists]


class Current(threading.local):
    rule: Rule | None = None
    call = 0  # the address of the ts_py_call, in the debug mode
    held: dict[str, Any]
    keeper: Callable[[bytes], int] | None = None  # while compiling for another machine


current = Current()


def folded(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Marks a function that the compiler runs, with known arguments, and does not compile."""
    function.is_folded = True  # type: ignore[attr-defined]
    return function


def is_folded(function: Any) -> bool:
    return getattr(function, "is_folded", None) is True


@folded
def rule() -> Rule:
    if current.rule is None:
        raise Error("this works only inside a rule, while a World runs it")
    return current.rule


class Opaque:
    """A tuple only to the compiler. To a rule it is an object, such as a neighbour."""

    __slots__ = ()
    _is_opaque = True


class Accessor(Generic[Result]):
    """An attribute of a class whose value lies in the engine, such as a field."""

    name = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, owner: object, cls: type | None = None) -> Result:
        return self if owner is None else self._read()  # type: ignore[return-value]

    def __set__(self, owner: object, value: Any) -> None:
        self._write(value)

    def _read(self) -> Any:
        raise NotImplementedError

    def _write(self, value: Any, /) -> None:
        raise NotImplementedError


_kept: dict[bytes, ctypes.Array[ctypes.c_char]] = {}


@folded
def keep(data: bytes) -> Address:
    """The address of a copy that lasts for good. Equal bytes share one."""
    if current.keeper:
        return Address(current.keeper(data))
    copy = _kept.setdefault(data, ctypes.create_string_buffer(data, len(data) + 8))
    return Address(ctypes.addressof(copy))


# ---- The engine's memory ----


@functools.cache
def offset(member: str) -> int:
    """Where the C compiler has put a member, such as "agent.velocity"."""
    found = int(_native.library.ts_py_offset(member.encode()))
    assert found >= 0, member
    return found


@dataclass(frozen=True)
class Cell:
    """A number in the call, or in a struct that the call points to."""

    base: str
    member: str  # as `offset` takes it; empty for the start of the base
    index: int
    offset: int  # of that item, on this machine
    type: str
    what: str
    roles: tuple[str, ...]


@folded
@functools.cache
def cell(
    member: str, type_: str, index: int = 0, what: str = "", roles: tuple[str, ...] = ANY
) -> Cell:
    """The `index`-th word from a member such as "agent.field", or from the start of "params"."""
    base, _, name = member.partition(".")
    member = member.replace("child.", "agent.") if name else ""
    start = offset(member) if member else 0
    return Cell(base, member, index, start + 8 * index, type_, what, roles)


_CTYPES: dict[str, Any] = {
    "double": ctypes.c_double,
    "i64": ctypes.c_int64,
    "size": ctypes.c_ssize_t,
    "address": ctypes.c_ssize_t,
    "i32": ctypes.c_int32,
    "u32": ctypes.c_uint32,
    "i8": ctypes.c_bool,
}


def _call_for(subject: Native | Cell) -> int:
    if sentence := misuse(subject):
        raise Error(sentence)
    return current.call


def _locate(which: Cell, index: int | None) -> Any:
    address, ctype = _call_for(which), _CTYPES[which.type]
    if which.base != "call":
        address = ctypes.c_int64.from_address(address + offset(f"call.{which.base}")).value
    address += which.offset
    if index is not None:
        start = ctypes.c_int64.from_address(address).value if which.base == "row" else address
        address = start + index * ctypes.sizeof(ctype)
    return ctype.from_address(address)


def read(which: Cell, index: int | None = None) -> Any:
    """The cell's value; with an index, that item of the array there, to which a row only points."""
    return _locate(which, index).value


def write(which: Cell, value: float, index: int | None = None) -> None:
    _locate(which, index).value = value


def misuse(subject: Native | Cell) -> str:
    """Why the present rule may not use it, or nothing."""
    role = rule().role
    if role in subject.roles:
        return ""
    where = {"check": "in a setting or in `check`", "metric": "in a metric"}
    allowed = " or ".join(where.get(each, f"in `{each}`") for each in subject.roles)
    advice = f"; only {allowed}" if len(subject.roles) <= 3 else ""
    return f"{subject.what} cannot be used {where.get(role, f'in `{role}`')}{advice}"


# ---- The engine's functions ----


@functools.cache
def items_of(record: Any) -> list[Any]:
    """The types of a named tuple's items."""
    hints = typing.get_type_hints(record)
    return [hints[name] for name in record._fields]


def _flatten(annotation: Any, value: Any) -> Iterator[Any]:
    if annotation in (float, int, bool, Address):
        yield ctypes.c_double(value) if annotation is float else ctypes.c_int64(int(value))
        return
    for item, part in zip(items_of(annotation), value, strict=True):
        yield from _flatten(item, part)


def _gather(annotation: Any, address: int) -> tuple[Any, int]:
    """A value at an address, and the address after it."""
    if annotation in (float, int, bool):
        ctype: Any = ctypes.c_double if annotation is float else ctypes.c_int64
        return annotation(ctype.from_address(address).value), address + 8
    items = []
    for item in items_of(annotation):
        value, address = _gather(item, address)
        items.append(value)
    return annotation(*items), address


class Native:
    """A function of server/python/services.c. Its arguments and its result are words."""

    def __init__(
        self, signature: Callable[..., Any], what: str, roles: tuple[str, ...], symbol: str
    ) -> None:
        self.symbol = symbol or "ts_py_" + signature.__name__
        self.what, self.roles, self.pure = what, roles, not what
        *self.arguments, self.result = typing.get_type_hints(signature).values()
        self._function = _native.library[self.symbol]
        self._function.restype = ctypes.c_double if self.result is float else ctypes.c_int64

    def __call__(self, *values: Any) -> Any:
        words = [] if self.pure else [ctypes.c_void_p(_call_for(self))]
        for annotation, value in zip(self.arguments, values, strict=True):
            words += _flatten(annotation, value)
        function = self._function
        if hasattr(self.result, "_fields"):
            out = (ctypes.c_int64 * 16)()
            function(*words, out)
            return _gather(self.result, ctypes.addressof(out))[0]
        word = function(*words)
        if typing.get_origin(self.result) is not list:
            return None if self.result is type(None) else self.result(word)
        address, length = struct.unpack("qq", ctypes.string_at(word, 16)) if word else (0, 0)
        items = []
        for _ in range(length):
            item, address = _gather(typing.get_args(self.result)[0], address)
            items.append(item)
        return items


def native(
    what: str = "", roles: tuple[str, ...] = ANY, symbol: str = ""
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Declares a `Native` by its signature. Without `what`, it is pure, and gets no call."""
    return lambda signature: typing.cast(Any, Native(signature, what, roles, symbol))


# ---- Operations that Python has no word for ----


def expect(what: str, distance: float | None) -> None:
    """Tells the compiler how far a rule looks or moves, so that the model need not declare it."""


def note(fact: str) -> None:
    """Tells the compiler what a rule does here, for the model's table and its warnings."""


def here() -> Address:
    """The address of the text "FILE:LINE" for the user's line in hand."""
    frame = sys._getframe()
    while frame.f_back and is_ours(frame.f_code.co_filename):
        frame = frame.f_back
    return keep(str(Place(frame.f_code.co_filename, frame.f_lineno)).encode(errors="replace"))


@native("a warning", RUNNING)
def give_warning(place: Address, sentence: Address) -> None: ...


@folded
def _text(sentence: str, name: str) -> Address:
    return keep(sentence.replace("{}", name).encode())


def warn(sentence: str, name: str = "") -> None:
    """Gives the world a warning about the user's line in hand, with `name` in place of {}."""
    give_warning(here(), _text(sentence, name))


def recall(name: str) -> Any:
    """What `hold` has been given under one of the rule's `held` names in this call, or None."""
    return current.held.get(name)


def hold(name: str, value: Any) -> None:
    current.held[name] = value


def frozen(items: list[Any]) -> list[Any]:
    """A new list, which from now on can only be read."""
    return Frozen(items)


def is_own_list(items: Any) -> bool:
    """Whether it is a list that the rule may change."""
    return type(items) is list


def each(items: Any, use: Callable[..., None]) -> None:
    """A loop whose body is compiled anew for each item of a tuple, or each of ``**keywords``."""
    for item in items.items() if isinstance(items, dict) else zip(items):
        use(*item)


def is_array(value: Any) -> bool:
    """Whether it is a NumPy array, told without importing NumPy."""
    return type(value).__name__ == "ndarray"


def is_whole(number: Any) -> bool:
    """Whether it is an int or a bool, Python's or NumPy's."""
    of_numpy = type(number).__module__ == "numpy" and number.shape == ()
    return isinstance(number, int) or (of_numpy and number.dtype.kind in "bi")


def check_class(value: Any, classes: Any) -> None:
    """Has the compiler refuse an `isinstance` whose answer it cannot know."""


def remainder(x: float, y: float) -> float:
    return math.fmod(x, y) if math.isfinite(x) else math.nan


def bind(function: Any, owner: Any) -> Any:
    """The function as a method of any owner."""
    return MethodType(function, owner)


def at_most(value: float, _bound: float) -> float:
    """The value, with a word to the compiler on how large it can be."""
    return value


def farthest(what: str) -> tuple[float, bool]:
    """The largest such distance that follows from the parameters, and whether others do not."""
    raise NotImplementedError("settings are always compiled")


def pick(test: bool, yes: Any, no: Any) -> Any:
    """A choice without a branch, which can follow from the parameters."""
    return yes if test else no


def shorten(items: list[Any], length: int) -> None:
    del items[length:]


def floor(x: float) -> float:
    return math.copysign(math.floor(x), x) if math.isfinite(x) else x


def nearest_whole(x: float) -> float:
    return math.copysign(round(x), x) if math.isfinite(x) else x
