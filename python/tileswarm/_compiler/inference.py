"""Types that must hold several values: of variables, of lists' items, and where branches meet.

A function is compiled over and over until none of these types has grown after it was relied on.
"""

from __future__ import annotations

import contextlib
import functools
import struct
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NoReturn

from .._errors import Place
from .._rules import machine
from .emitter import Dead, Emitter, Label, constant
from .types import (
    BOOL,
    FLOAT,
    INT,
    NONE,
    Choice,
    Known,
    ListOf,
    Maybe,
    Number,
    Record,
    Type,
    Value,
    is_array,
    known,
    layout,
    noun,
    number_type,
)

FROZEN = -1  # the capacity of a list that lies outside the rule


class Typer(Emitter):
    """An emitter that knows about values."""

    def __init__(self) -> None:
        super().__init__()
        self.place = Place("", 0)  # of the user's line in hand
        self.types: dict[Hashable, Type] = {}
        self.relied_on: set[Hashable] = set()
        self.settled = True
        self.options: list[Any] = []  # of all choices, by number
        self.aliases: dict[Hashable, Hashable] = {}
        self._tables: dict[int, tuple[Any, Value]] = {}

    def refuse(self, sentence: str) -> NoReturn:
        raise self.place.mistake(sentence)

    # ---- Faults during the run ----

    def fail(self, sentence: str, *numbers: Value) -> NoReturn:
        """Ends the run. Each `machine.NUMBER` in the sentence stands for one of `numbers`."""
        text = machine.keep(f"{self.place}: {sentence}".encode(errors="replace") + b"\0")
        shown = [self.operand(number, FLOAT) for number in numbers] + ["0.0"] * 3
        doubles = [("double", operand) for operand in shown[:3]]
        self.invoke("ts_py_fail", "void", ("ptr", "%call"), ("i64", str(text)), *doubles)
        self.do("ret void")
        raise Dead

    def fail_if(self, condition: str, sentence: str, *numbers: Value) -> None:
        bad, good = self.label(), self.label()
        self.fork(condition, bad, good)
        with contextlib.suppress(Dead):
            self.enter(bad)
            self.fail(sentence, *numbers)
        self.enter(good)

    def present(self, value: Value, what: str = "a value here") -> Value:
        """The value, which must not be None."""
        sentence = f"{what} is None; check for that first"
        if value.obj is None:
            self.fail(sentence)
        if not isinstance(value.type, Maybe):
            return value
        self.fail_if(self.pure("xor i1 {}, 1", value.parts[0]), sentence)
        return Value(value.type.inner, value.parts[1:])

    # ---- Growing types ----

    def _root(self, key: Hashable) -> Hashable:
        while key in self.aliases:
            key = self.aliases[key]
        return key

    def type_at(self, key: Hashable) -> Type | None:
        key = self._root(key)
        self.relied_on.add(key)
        return self.types.get(key)

    def widen(self, key: Hashable, type_: Type, what: str) -> Type:
        key = self._root(key)
        old = self.types.get(key)
        new = type_ if old is None else self.join(old, type_, what)
        if new != old:
            if old is not None and isinstance(key, Fixed):
                self.refuse(f"{what} comes from elsewhere and cannot change its type; copy it")
            self.types[key] = new
            self.settled &= key not in self.relied_on
        self.relied_on.add(key)
        return new

    def option(self, obj: Any) -> int:
        """An object's number in choices."""
        for number, other in enumerate(self.options):
            if Known(other) == Known(obj):
                return number
        self.options.append(obj)
        return len(self.options) - 1

    def loosen(self, type_: Type) -> Type:
        """The type that holds this one's values at run time."""
        if isinstance(type_, Record):
            return Record(tuple(map(self.loosen, type_.items)), type_.cls)
        if not isinstance(type_, Known) or type_.obj is None:
            return type_
        obj = type_.obj
        if isinstance(obj, tuple):
            return Record(tuple(self.loosen(known(item).type) for item in obj), type(obj))
        if isinstance(obj, list | range) or is_array(obj):
            return self.table(obj).type
        return number_type(type_) or Choice(frozenset([self.option(obj)]))

    def join(self, a: Type, b: Type, what: str) -> Type:
        """The narrowest type that holds the values of both."""
        if a == b:
            return a
        if NONE.type in (a, b) or isinstance(a, Maybe) or isinstance(b, Maybe):
            inner = [t.inner if isinstance(t, Maybe) else t for t in (a, b) if t != NONE.type]
            return Maybe(self.loosen(self.join(inner[0], inner[-1], what)))
        match self.loosen(a), self.loosen(b):
            case Number() as x, Number() as y:
                return x if x.rank > y.rank else y
            case Choice() as x, Choice() as y:
                return Choice(x.options | y.options)
            case Record() as x, Record() as y if x.cls is y.cls and len(x.items) == len(y.items):
                pairs = zip(x.items, y.items, strict=True)
                return Record(tuple(self.join(p, q, what) for p, q in pairs), x.cls)
            case ListOf() as x, ListOf() as y:
                self._unite(x.key, y.key, what)
                return x
        self.refuse(f"{what} is {noun(a)} in one place and {noun(b)} in another; keep to one")

    def _unite(self, a: Hashable, b: Hashable, what: str) -> None:
        a, b = self._root(a), self._root(b)
        if a == b:
            return
        if isinstance(b, Fixed):
            a, b = b, a
        if isinstance(b, Fixed) and self.types.get(a) != self.types.get(b):
            self.refuse(f"{what} mixes lists of different types; write all numbers with a point")
        self.aliases[b] = a
        self.settled = False
        if b in self.types:
            self.widen(a, self.types[b], what)

    # ---- Conversions ----

    def operand(self, value: Value, wanted: Number) -> str:
        """A value that must be a number, as an operand of that type."""
        value = self.present(value)
        found = number_type(value.type)
        if found is None:
            self.refuse(f"a number is needed here, not {noun(value.type)}")
        if found.rank > wanted.rank:
            self.refuse("a whole number is needed here; use int(), round() or //")
        return self.convert(value, wanted).parts[0]

    def convert(self, value: Value, wanted: Type) -> Value:
        """A value in a type that `join` has made to hold it."""
        if value.type == wanted:
            return value
        return Value(wanted, tuple(self._converted(value, wanted)))

    def _converted(self, value: Value, wanted: Type) -> Iterable[str]:
        match wanted:
            case Maybe() if value.obj is None:
                return [constant(0, ir) for ir in layout(wanted)]
            case Maybe() if isinstance(value.type, Maybe):
                inner = Value(value.type.inner, value.parts[1:])
                return value.parts[0], *self.convert(inner, wanted.inner).parts
            case Maybe():
                return "1", *self.convert(value, wanted.inner).parts
            case Record():
                pairs = zip(value.items or [], wanted.items, strict=True)
                return [part for item, type_ in pairs for part in self.convert(item, type_).parts]
            case Number() if value.is_known:
                if wanted is INT and not -(2**63) <= value.obj < 2**63:
                    self.refuse(f"{value.obj} is too large for a whole number; write it as a float")
                return [constant(value.obj, wanted.ir)]
            case Number():
                found = layout(value.type)[0]
                cast = "zext" if wanted is INT else "uitofp" if found == "i1" else "sitofp"
                return [self.pure(f"{cast} {found} {{}} to {wanted.ir}", *value.parts)]
            case Choice() if value.is_known:
                return [str(self.option(value.obj))]
            case ListOf() if value.is_known:
                return self.table(value.obj).parts
        return value.parts

    def table(self, items: Any) -> Value:
        """A copy of a known sequence, as a list that rules can only read."""
        if id(items) in self._tables:
            return self._tables[id(items)][1]
        item: Type
        if is_array(items) and items.ndim == 1 and items.dtype.kind in "biuf":
            item = FLOAT if items.dtype.kind == "f" else INT
            data = items.astype(item.cls).tobytes()
        else:
            values = [known(each) for each in items]
            types = (self.loosen(value.type) for value in values)
            what = "an item of this table"
            item = functools.reduce(lambda a, b: self.join(a, b, what), types) if values else INT
            parts = (part for value in values for part in self.convert(value, item).parts)
            words = (int(part, 0) % 2**64 for part in parts)
            data = b"".join(struct.pack("Q", word) for word in words)
        header = machine.keep(struct.pack("qqq", machine.keep(data), len(items), FROZEN))
        table = Value(self.fixed_list(item), (str(header),))
        self._tables[id(items)] = items, table
        return table

    def fixed_list(self, item: Type) -> ListOf:
        self.types[Fixed((item,))] = item
        return ListOf(Fixed((item,)))

    def forget_types(self) -> None:
        self.types = {key: type_ for key, type_ in self.types.items() if isinstance(key, Fixed)}
        self.aliases = {}

    # ---- Branches ----

    def choose(self, test: Value, yes: Callable[[], Value], no: Callable[[], Value]) -> Value:
        """Compiles the branches that a truth value may take."""
        if test.is_known:
            return yes() if test.obj else no()
        labels = self.label(), self.label()
        self.fork(test.parts[0], *labels)
        merge = Merge(self, "the result")
        for label, branch in zip(labels, (yes, no), strict=True):
            with contextlib.suppress(Dead):
                self.enter(label)
                merge.arrive(branch())
        return merge.finish()

    def for_each_option(self, value: Value, use: Callable[[Value], Value]) -> Value:
        """Compiles `use` for each object that a choice may be."""
        if not isinstance(value.type, Choice):
            return use(value)
        first, *rest = sorted(value.type.options)
        if not rest:
            return use(known(self.options[first]))
        others = Value(Choice(frozenset(rest)), value.parts)
        return self.choose(
            self.flag(f"icmp eq i64 {{}}, {first}", *value.parts),
            lambda: use(known(self.options[first])),
            lambda: self.for_each_option(others, use),
        )

    def flag(self, template: str, *operands: str) -> Value:
        return Value(BOOL, (self.pure(template, *operands),))


class Fixed(tuple[Type]):
    """The key of lists whose items were laid out elsewhere: by the engine, or in a table."""

    __slots__ = ()


class Merge:
    """A point at which branches meet, each with a value."""

    def __init__(self, typer: Typer, what: str) -> None:
        self._typer, self._what = typer, what
        self._arrivals: list[tuple[Label, Value]] = []

    def arrive(self, value: Value) -> NoReturn:
        self._arrivals.append((self._typer.label(), value))
        self._typer.leave(self._arrivals[-1][0])

    def finish(self) -> Value:
        c = self._typer
        if not self._arrivals:
            raise Dead
        if len(self._arrivals) == 1:
            c.enter(self._arrivals[0][0])
            return self._arrivals[0][1]
        types = (value.type for _, value in self._arrivals)
        joined = functools.reduce(lambda a, b: c.join(a, b, self._what), types)
        end, columns = c.label(), []
        for label, value in self._arrivals:
            c.enter(label)
            columns.append(c.convert(value, joined).parts)
            c.jump(end)
        c.enter(end)
        parts = []
        for ir, *row in zip(layout(joined), *columns, strict=True):
            pairs = zip(row, self._arrivals, strict=True)
            ways = ", ".join(f"[{part}, %{label.name}]" for part, (label, _) in pairs)
            parts.append(c.get(f"phi {ir} {ways}"))
            c.note_largest(parts[-1], ir, row)
        return Value(joined, tuple(parts))


class Variable:
    """A local variable on the stack, which LLVM then keeps in registers."""

    def __init__(self, typer: Typer, key: Hashable, name: str, assigned_once: bool) -> None:
        self._typer, self._key, self._name, self._once = typer, key, name, assigned_once
        self._cells: dict[Type, list[tuple[str, str]]] = {}
        self._only: Value | None = None
        self._stored: list[Value] = []
        self._unset = typer.cell("i1")
        typer.do(f"store i1 1, ptr {self._unset}")

    def _cells_for(self, type_: Type) -> list[tuple[str, str]]:
        if type_ not in self._cells:
            self._cells[type_] = [(ir, self._typer.cell(ir)) for ir in layout(type_)]
        return self._cells[type_]

    def put(self, value: Value) -> None:
        c = self._typer
        c.do(f"store i1 0, ptr {self._unset}")
        if isinstance(value.obj, Passing):
            if not self._once:
                c.refuse(f"`{self._name}` holds a function or a generator, so assign it only once")
            self._only = value
            return
        type_ = value.type if self._once else c.loosen(value.type)
        value = c.convert(value, c.widen(self._key, type_, f"`{self._name}`"))
        self._only = value if self._once else None
        self._stored.append(value)
        for part, (ir, cell) in zip(value.parts, self._cells_for(value.type), strict=True):
            c.do(f"store {ir} {part}, ptr {cell}")

    def get(self) -> Value:
        c = self._typer
        sentence = f"`{self._name}` is used before it has a value"
        type_ = self._only.type if self._only else c.type_at(self._key)
        if type_ is None:
            c.fail(sentence)
        c.fail_if(c.get(f"load i1, ptr {self._unset}"), sentence)
        parts = tuple(c.get(f"load {ir}, ptr {cell}") for ir, cell in self._cells_for(type_))
        stored = [value.parts for value in self._stored if value.type == type_]
        for part, ir, *originals in zip(parts, layout(type_), *stored, strict=True):
            c.note_largest(part, ir, originals)
            if self._only:
                c.note_copy(part, originals[0], ir)
        return Value(type_, parts)


class Passing:
    """A known object that lasts for one pass of the compiler, such as a closure."""
