"""The engine's memory and functions, and lists, which are laid out for both sides."""

import typing
from collections.abc import Sequence
from typing import Any

from .._rules import constants, machine
from .core import Compiler, handles
from .emitter import Dead
from .inference import FROZEN
from .types import (
    BOOL,
    FLOAT,
    INT,
    NONE,
    NUMBERS,
    ListOf,
    Number,
    Record,
    Type,
    Value,
    known,
    layout,
    noun,
)

DATA, LENGTH, CAPACITY = range(3)  # the words of a ts_py_list
FIXED = ", !invariant.load !{{}}"  # during a call, which lets LLVM take the load out of loops
READ_ONLY = "params", "layout", "row", "context"
CELLS = {"double": FLOAT, "i32": INT, "u32": INT, "i64": INT, "size": INT, "i8": BOOL}


def _word(c: Compiler, base: str, index: int | str) -> str:
    return c.get(f"getelementptr i64, ptr {base}, i64 {index}")


def load(c: Compiler, base: str, type_: Type) -> Value:
    """A value whose parts lie at `base`, a word each."""
    parts = []
    for index, ir in enumerate(layout(type_)):
        part = c.get(f"load {'i64' if ir == 'i1' else ir}, ptr {_word(c, base, index)}")
        parts.append(c.get(f"icmp ne i64 {part}, 0") if ir == "i1" else part)
    return Value(type_, tuple(parts))


def store(c: Compiler, base: str, value: Value) -> None:
    for index, (ir, part) in enumerate(zip(layout(value.type), value.parts, strict=True)):
        word = f"i64 {c.get(f'zext i1 {part} to i64')}" if ir == "i1" else f"{ir} {part}"
        c.do(f"store {word}, ptr {_word(c, base, index)}")


def _list_from(c: Compiler, symbol: str, *arguments: tuple[str, str]) -> str:
    """Calls a function for a list's address. One that gives none has failed the run already."""
    address = c.invoke(symbol, c.SIZE, *arguments)
    if c.SIZE != "i64":
        address = c.get(f"zext {c.SIZE} {address} to i64")
    bad, good = c.label(), c.label()
    c.fork(c.get(f"icmp eq i64 {address}, 0"), bad, good)
    c.enter(bad)
    c.do("ret void")
    c.enter(good)
    return address


# ---- Lists ----


def new_list(c: Compiler, key: int) -> Value:
    return Value(ListOf(key), (_list_from(c, "ts_py_new_list", ("ptr", "%call")),))


def header(c: Compiler, items: Value, word: int) -> str:
    return c.get(f"load i64, ptr {_word(c, c.pointer(items.parts[0]), word)}")


def set_length(c: Compiler, items: Value, length: str) -> None:
    c.do(f"store i64 {length}, ptr {_word(c, c.pointer(items.parts[0]), LENGTH)}")


def _place_of(c: Compiler, items: Value, index: str, item: Type) -> str:
    offset = c.get(f"mul i64 {index}, {len(layout(item))}")
    return _word(c, c.pointer(header(c, items, DATA)), offset)


def item_at(c: Compiler, items: Value, index: str) -> Value:
    """The item at an index that has been checked."""
    assert isinstance(items.type, ListOf)
    item = c.type_at(items.type.key)
    if item is None:  # nothing is ever put in it, so no index passes
        c.do("unreachable")
        raise Dead
    return load(c, _place_of(c, items, index, item), item)


def check_own(c: Compiler, items: Value) -> None:
    sentence = constants.FROZEN
    if items.cls is not list:
        c.refuse(f"{noun(items.type)} cannot be changed in part; make a new one")
    if items.is_known:
        c.refuse(sentence)
    c.fail_if(c.get(f"icmp slt i64 {header(c, items, CAPACITY)}, 0"), sentence)


def _as_item(c: Compiler, items: Value, value: Value) -> Value:
    assert isinstance(items.type, ListOf)
    return c.convert(value, c.widen(items.type.key, c.loosen(value.type), "an item of this list"))


def put_item(c: Compiler, items: Value, index: str, value: Value) -> None:
    value = _as_item(c, items, value)
    store(c, _place_of(c, items, index, value.type), value)


@handles(list.append)
def append(c: Compiler, items: Value, value: Value) -> Value:
    check_own(c, items)
    words = str(len(layout(_as_item(c, items, value).type)))
    length = header(c, items, LENGTH)

    def grow() -> Value:
        _list_from(c, "ts_py_grow_list", ("ptr", "%call"), c.passed(items.parts[0]), ("i64", words))
        return NONE

    c.choose(c.flag("icmp eq i64 {}, {}", length, header(c, items, CAPACITY)), grow, lambda: NONE)
    put_item(c, items, length, value)
    set_length(c, items, c.get(f"add i64 {length}, 1"))
    return NONE


@handles(machine.shorten)
def _shorten(c: Compiler, items: Value, length: Value) -> Value:
    check_own(c, items)
    set_length(c, items, c.operand(length, INT))
    return NONE


@handles(machine.frozen)
def _frozen(c: Compiler, items: Value) -> Value:
    c.do(f"store i64 {FROZEN}, ptr {_word(c, c.pointer(items.parts[0]), CAPACITY)}")
    return items


@handles(machine.is_own_list)
def _is_own_list(c: Compiler, items: Value) -> Value:
    if items.is_known or items.cls is not list or c.is_fixed(items.type):
        return known(False)
    return c.flag("icmp sge i64 {}, 0", header(c, items, CAPACITY))


@handles(machine.recall)
def _recall(c: Compiler, name: Value) -> Value:
    return c.held[name.obj].get()


@handles(machine.hold)
def _hold(c: Compiler, name: Value, value: Value) -> Value:
    c.held[name.obj].put(value)
    return NONE


# ---- The engine ----


def _type_of(c: Compiler, annotation: Any) -> Type:
    if typing.get_origin(annotation) is list:
        return c.fixed_list(_type_of(c, typing.get_args(annotation)[0]))
    if annotation in NUMBERS:
        return NUMBERS[annotation]
    return Record(tuple(_type_of(c, item) for item in machine.items_of(annotation)), annotation)


def _check_role(c: Compiler, subject: machine.Native | machine.Cell) -> None:
    if sentence := machine.misuse(subject):
        c.refuse(sentence)


def call(c: Compiler, native: machine.Native, values: Sequence[Value]) -> Value:
    _check_role(c, native)
    arguments = [] if native.pure else [("ptr", "%call")]
    for value, annotation in zip(values, native.arguments, strict=True):
        if annotation is machine.Address:
            arguments.append(c.passed(c.operand(value, INT)))
        elif isinstance(wanted := _type_of(c, annotation), Number):
            wanted = FLOAT if wanted is FLOAT else INT
            arguments.append((wanted.ir, c.operand(value, wanted)))
        else:
            arguments += zip(layout(wanted), c.convert(value, wanted).parts, strict=True)
    if native.result is type(None):
        c.invoke(native.symbol, "void", *arguments)
        return NONE
    result = _type_of(c, native.result)
    if isinstance(result, Record):
        out = c.cell(f"[{len(layout(result))} x i64]")
        c.invoke(native.symbol, "void", *arguments, ("ptr", out))
        return load(c, out, result)
    if isinstance(result, ListOf):
        return Value(result, (_list_from(c, native.symbol, *arguments),))
    ir = "double" if result is FLOAT else "i64"
    word = c.invoke(native.symbol, ir, *arguments, pure=native.pure)
    return c.flag("icmp ne i64 {}, 0", word) if result is BOOL else Value(result, (word,))


def _locate(c: Compiler, cell: machine.Cell, index: Value | None) -> str:
    _check_role(c, cell)
    base = "%call"
    if cell.base != "call":
        at = c.member("%call", machine.cell(f"call.{cell.base}", "address"))
        base = c.pure("load ptr, ptr {}" + ("" if cell.base == "child" else FIXED), at)
    at = c.member(base, cell)
    if index is None:
        return at
    array = c.get(f"load ptr, ptr {at}{FIXED.format()}") if cell.base == "row" else at
    return c.get(f"getelementptr {cell.type}, ptr {array}, i64 {c.operand(index, INT)}")


@handles(machine.read)
def _read(c: Compiler, which: Value, index: Value | None = None) -> Value:
    cell: machine.Cell = which.obj
    stored, at = cell.type.replace("size", c.SIZE), _locate(c, cell, index)
    template = f"load {stored.replace('u32', 'i32')}, ptr {{}}"
    if cell.base in READ_ONLY and index is None and machine.rule().role != "check":
        template += FIXED
    part = c.pure(template, at) if cell.base == "params" else c.get(template.format(at))
    widen = {"i32": "sext i32 {} to i64", "u32": "zext i32 {} to i64", "i8": "icmp ne i8 {}, 0"}
    return Value(CELLS[cell.type], (c.pure(widen[stored], part) if stored in widen else part,))


@handles(machine.write)
def _write(c: Compiler, which: Value, value: Value, index: Value | None = None) -> Value:
    cell: machine.Cell = which.obj
    ir, part = cell.type.replace("size", c.SIZE), c.operand(value, CELLS.get(cell.type, INT))
    if cell.type == "size" and ir == "i32":  # too many agents must not wrap round to a few
        part = c.invoke("llvm.smin.i64", "i64", ("i64", part), ("i64", str(2**31 - 1)))
    if ir == "address":
        ir, part = c.passed(part)
    elif ir == "i32":
        part = c.get(f"trunc i64 {part} to i32")
    elif ir == "i8":
        part = c.get(f"zext i1 {part} to i8")
    c.do(f"store {ir} {part}, ptr {_locate(c, cell, index)}")
    return NONE


@handles(machine.expect)
def _expect(c: Compiler, what: Value, distance: Value) -> Value:
    reaches = c.reaches.setdefault(what.obj, [])
    operand = None if distance.obj is None else c.operand(distance, FLOAT)
    if operand is None or not c.is_steady(operand):
        reaches.append(None)
    if operand is not None:  # a guess will do, since the rule checks each distance as it runs
        reaches.append(c.scale_of(operand, "double"))
    return NONE


@handles(machine.at_most)
def _at_most(c: Compiler, value: Value, bound: Value) -> Value:
    copy = c.pure("freeze double {}", c.operand(value, FLOAT))
    c.note_largest(copy, "double", [c.operand(bound, FLOAT)])
    return Value(FLOAT, (copy,))


@handles(machine.farthest)
def _farthest(c: Compiler, what: Value) -> Value:
    most = c.replay(c.largest(["0.0", *c.reaches.get(what.obj, [])]) or "0.0")
    varies = None in c.reaches.get(what.obj, [])
    return Value(Record((FLOAT, BOOL)), (most, str(int(varies))))


@handles(machine.note)
def _note(c: Compiler, fact: Value) -> Value:
    c.note_fact(fact.obj)
    return NONE


@handles(machine.here)
def _here(c: Compiler) -> Value:
    return known(machine.keep(str(c.place).encode(errors="replace")))
