"""Types that must hold several values: of variables, of lists' items, and where branches meet.

A function is compiled over and over until none of these types has grown after it was relied on.
"""

from __future__ import annotations

import contextlib
import functools
import struct
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, NoReturn

from .._errors import Place
from .._rules import machine
from .._rules.arrays import Array
from .._rules.machine import is_array
from .._rules.others import Contact
from .emitter import Dead, Emitter, Label, constant
from .types import (
    BOOL,
    FLOAT,
    INT,
    MIXED,
    NONE,
    Choice,
    Known,
    ListOf,
    Maybe,
    Number,
    Record,
    Type,
    Value,
    is_mixed,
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
        self._tables_grew = False  # in the function in hand

    def refuse(self, sentence: str) -> NoReturn:
        raise self.place.mistake(sentence)

    def adapt(self, value: Value, wanted: Type) -> Value:
        """One sort of agent as another, such as `self` as a neighbour, or an iterator as a list."""
        raise NotImplementedError

    # ---- What depends on the machine; see wasm.py ----

    SIZE = "i64"  # of a size_t
    keeper: Callable[[bytes], int] | None = None  # in place of `machine.keep`

    def pointer(self, address: str) -> str:
        """Rules hold addresses as whole numbers of 64 bits."""
        return self.get(f"inttoptr i64 {address} to ptr")

    def passed(self, address: str) -> tuple[str, str]:
        """An address as C takes it: its type and operand."""
        return "i64", address

    def member(self, base: str, cell: machine.Cell) -> str:
        """A pointer to a cell of the struct at `base`."""
        return self.pure(f"getelementptr i8, ptr {{}}, i64 {cell.offset}", base)

    # ---- Faults during the run ----

    def fail(self, sentence: str, *numbers: Value) -> NoReturn:
        """Ends the run. Each `machine.NUMBER` in the sentence stands for one of `numbers`."""
        text = machine.keep(f"{self.place}: {sentence}".encode(errors="replace") + b"\0")
        shown = [self.operand(number, FLOAT) for number in numbers] + ["0.0"] * 3
        doubles = [("double", operand) for operand in shown[:3]]
        self.invoke("ts_py_fail", "void", ("ptr", "%call"), self.passed(str(text)), *doubles)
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
        if self._is_passing(type_):
            self.refuse(f"{what} cannot hold a function or a generator that is made in the rule")
        new = type_ if old is None else self.join(old, type_, what)
        if new != old:
            if old is not None and isinstance(key, Fixed):
                self.refuse(
                    "this list comes from outside the rule and cannot take such an item; "
                    "change a copy, made with list(...)"
                )
            if old is not None:
                self._lay_out_again(key)
            self.types[key] = new
            self.settled &= key not in self.relied_on
        self.relied_on.add(key)
        return new

    def _is_passing(self, type_: Type) -> bool:
        match type_:
            case Choice():
                return any(isinstance(self.options[each], Passing) for each in type_.options)
            case Record():
                return any(map(self._is_passing, type_.items))
            case Maybe():
                return self._is_passing(type_.inner)
            case Known() if isinstance(type_.obj, tuple):
                return any(self._is_passing(Known(each)) for each in type_.obj)
        return isinstance(type_, Known) and isinstance(type_.obj, Passing)

    def _lay_out_again(self, key: Hashable) -> None:
        if isinstance(key, Constant):
            self._forget_tables()
            self._tables_grew, self.settled = True, False

    def _forget_tables(self) -> None:
        self._tables = {at: it for at, it in self._tables.items() if is_array(it[0])}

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
        if number := number_type(type_):
            return replace(number, numpy=type_.numpy)
        name = "a kind" if isinstance(obj, type) else "a function" if callable(obj) else noun(type_)
        return Choice(frozenset([self.option(obj)]), name)

    def join(self, a: Type, b: Type, what: str) -> Type:
        """The narrowest type that holds the values of both."""
        if a == b:
            return a
        if NONE.type in (a, b) or isinstance(a, Maybe) or isinstance(b, Maybe):
            inner = [t.inner if isinstance(t, Maybe) else t for t in (a, b) if t != NONE.type]
            return Maybe(self.loosen(self.join(inner[0], inner[-1], what)))
        match self.loosen(a), self.loosen(b):
            case Number() as x, Number() as y:
                wider = x if x.rank > y.rank else y
                if x.mixed or y.mixed or (wider.rank == FLOAT.rank and x.rank != y.rank):
                    wider = MIXED
                return replace(wider, numpy=x.numpy if x.numpy == y.numpy else None)
            case Choice() as x, Choice() as y:
                return Choice(x.options | y.options, x.noun if x.noun == y.noun else "a constant")
            case Record() as x, Record() as y if x.cls is y.cls and len(x.items) == len(y.items):
                pairs = zip(x.items, y.items, strict=True)
                return Record(tuple(self.join(p, q, what) for p, q in pairs), x.cls)
            case ListOf() as x, ListOf() as y if x.cls is y.cls:
                self._unite(x.key, y.key, what)
                return x
            case x, y if self._adapts(x, y) or self._adapts(y, x):
                return y if self._adapts(x, y) else x
        advice = "keep to one"
        if all(hasattr(Value(each).cls, "_is_agent") for each in (a, b)):
            advice = "p.agent(other.id) makes all agents alike"
        self.refuse(f"{what} is {noun(a)} in one place and {noun(b)} in another; {advice}")

    def _adapts(self, type_: Type, wanted: Type) -> bool:
        if hasattr(Value(wanted).cls, "_of_contact") and Value(type_).cls is Contact:
            return True
        if hasattr(Value(wanted).cls, "_of_itself"):
            found = self.loosen(type_)
            options = found.options if isinstance(found, Choice) else ()
            return len(options) == 1 and hasattr(type(self.options[min(options)]), "_is_agent")
        return Value(wanted).cls is list and hasattr(Value(type_).cls, "_is_iterator")

    def _unite(self, a: Hashable, b: Hashable, what: str) -> None:
        a, b = self._root(a), self._root(b)
        if a == b:
            return
        if isinstance(b, Fixed) or (isinstance(b, Constant) and not isinstance(a, Fixed)):
            a, b = b, a
        if isinstance(b, Fixed) and self.types.get(a) != self.types.get(b):
            self.refuse(f"{what} mixes lists whose items are of different types")
        self.aliases[b] = a
        self._lay_out_again(b)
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
        sentence = "a whole number is needed here, not a float; use int() or round()"
        if is_mixed(value.type) and wanted is INT:
            self.fail_if(self.pure("xor i1 {}, 1", value.parts[1]), sentence)
            return value.parts[2]
        if found.rank > wanted.rank:
            self.refuse(f"{sentence}, or declare a field as ts.Field(0, type=int)")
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
                if inner.cls is Value(wanted.inner).cls or number_type(inner.type):
                    return value.parts[0], *self.convert(inner, wanted.inner).parts
                branches = (functools.partial(self.convert, it, wanted) for it in (inner, NONE))
                return self.choose(Value(BOOL, value.parts[:1]), *branches).parts
            case Maybe():
                return "1", *self.convert(value, wanted.inner).parts
            case Record() | ListOf() if value.cls is not wanted.cls and self._adapts(
                value.type, wanted
            ):
                return self.convert(self.adapt(value, wanted), wanted).parts
            case Record():
                items = value.members if value.cls is range else value.items or []
                pairs = zip(items, wanted.items, strict=True)
                return [part for item, type_ in pairs for part in self.convert(item, type_).parts]
            case Number():
                return self._as_number(value, wanted)
            case Choice() if value.is_known:
                return [str(self.option(value.obj))]
            case ListOf() if value.is_known:
                return self.table(value.obj).parts
        return value.parts

    def _as_number(self, value: Value, wanted: Number) -> Iterable[str]:
        found = number_type(value.type)
        assert found
        too_large = isinstance(value.obj, int) and not -(2**63) <= value.obj < 2**63
        if wanted.mixed and not is_mixed(value.type):
            real = self.operand(value, FLOAT)
            whole = found is not FLOAT and not too_large
            return (real, "1", self.operand(value, INT)) if whole else (real, "0", "0")
        if value.is_known:
            if too_large and (wanted.cls is int or abs(value.obj) >= 2**1023):
                self.refuse("this whole number needs more than 64 bits; write it as a float")
            return [constant(value.obj, wanted.ir)]
        if found.rank == wanted.rank:
            return value.parts[: len(layout(wanted))]
        cast = "zext" if wanted.cls is int else "uitofp" if found is BOOL else "sitofp"
        return [self.pure(f"{cast} {found.ir} {{}} to {wanted.ir}", *value.parts)]

    def table(self, items: Any) -> Value:
        """A copy of a known sequence, as a list that rules can only read."""
        if id(items) in self._tables:
            return self._tables[id(items)][1]
        item: Type
        if is_array(items) and items.ndim == 1 and items.dtype.kind in "biuf":
            item = replace({"f": FLOAT, "b": BOOL}.get(items.dtype.kind, INT), numpy=True)
            data = items.astype("f8" if item.cls is float else "i8").tobytes()
            type_ = self.fixed_list(item)
        else:
            values = [known(each) for each in items]
            types = (self.loosen(value.type) for value in values)
            what = "an item of this table"
            item = functools.reduce(lambda a, b: self.join(a, b, what), types) if values else INT
            type_ = self.fixed_list(item) if is_array(items) else ListOf(Constant(item))
            item = self.widen(type_.key, item, what)
            parts = (part for value in values for part in self.convert(value, item).parts)
            words = (int(part, 0) % 2**64 for part in parts)
            data = b"".join(struct.pack("Q", word) for word in words)
        header = machine.keep(struct.pack("qqq", machine.keep(data), len(items), FROZEN))
        table = Value(replace(type_, cls=Array) if is_array(items) else type_, (str(header),))
        self._tables[id(items)] = items, table
        return table

    def fixed_list(self, item: Type) -> ListOf:
        self.types[Fixed(item)] = item
        return ListOf(Fixed(item))

    def is_fixed(self, type_: Type) -> bool:
        return isinstance(type_, ListOf) and isinstance(self._root(type_.key), Fixed)

    def forget_types(self) -> None:
        lasting = Fixed if self._tables_grew else (Fixed, Constant)
        if self._tables_grew:
            self._forget_tables()
        self.types = {key: type_ for key, type_ in self.types.items() if isinstance(key, lasting)}
        self.aliases, self._tables_grew = {}, False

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
        others = Value(Choice(frozenset(rest), value.type.noun), value.parts)
        return self.choose(
            self.flag(f"icmp eq i64 {{}}, {first}", *value.parts),
            lambda: use(known(self.options[first])),
            lambda: self.for_each_option(others, use),
        )

    def flag(self, template: str, *operands: str) -> Value:
        return Value(BOOL, (self.pure(template, *operands),))


@dataclass(frozen=True)
class Fixed:
    """The key of lists whose items were laid out elsewhere: by the engine, or in an array."""

    item: Type


@dataclass(frozen=True)
class Constant:
    """The key of the lists from outside a rule that have such items. They may be laid out anew."""

    item: Type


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
        end, columns, sources = c.label(), [], []
        for label, value in self._arrivals:
            c.enter(label)
            columns.append(c.convert(value, joined).parts)
            sources.append(c.block)  # which a conversion may have changed
            c.jump(end)
        c.enter(end)
        parts = []
        for ir, *row in zip(layout(joined), *columns, strict=True):
            ways = ", ".join(f"[{part}, %{at}]" for part, at in zip(row, sources, strict=True))
            parts.append(c.get(f"phi {ir} {ways}"))
            c.note_largest(parts[-1], ir, row)
        return Value(joined, tuple(parts))


class Passing:
    """A known object that lasts for one pass of the compiler, such as a closure."""

    _noun = "function"
