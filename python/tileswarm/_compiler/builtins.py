"""The few built-in functions that are not written in Python. The rest are in `_rules`."""

import math
import operator
import sys
import typing
from collections.abc import Callable

from .._rules import arrays, keyed, machine, others
from .._rules.collections import Stream
from . import calls, numbers, operators, sequences
from .core import Compiler, Keywords, handles
from .types import (
    BOOL,
    FLOAT,
    INT,
    NONE,
    Choice,
    ListOf,
    Maybe,
    Value,
    is_mixed,
    is_numpy,
    known,
    layout,
    noun,
    number_type,
    record,
    tagged,
)

GOLDEN = 0x9E3779B97F4A7C15 - 2**64

handles(len)(sequences.length)
handles(bool)(operators.truth)


def _on_floats(name: str, exact: Callable[..., float]) -> Callable[..., Value]:
    """A function whose result IEEE 754 fixes to the last bit."""

    def handler(c: Compiler, *values: Value) -> Value:
        operands = [("double", c.operand(value, FLOAT)) for value in values]
        if all(value.is_known for value in values):
            return calls.attempt(c, exact, *(value.obj for value in values))
        return Value(FLOAT, (c.invoke(name, "double", *operands, pure=True),))

    return handler


for _function, _name in {
    math.sqrt: "llvm.sqrt.f64",
    math.fabs: "llvm.fabs.f64",
    math.copysign: "llvm.copysign.f64",
    machine.remainder: "fmod",
    machine.floor: "llvm.floor.f64",
    machine.nearest_whole: "llvm.rint.f64",
}.items():
    handles(_function)(_on_floats(_name, _function))  # type: ignore[arg-type]


def _is_numeral(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


@handles(float)
def _float(c: Compiler, value: Value) -> Value:
    if value.is_known and (
        number_type(value.type) or (value.cls is str and _is_numeral(value.obj))
    ):
        return calls.attempt(c, float, value.obj)
    return Value(FLOAT, (c.operand(value, FLOAT),))


@handles(int)
def _int(c: Compiler, value: Value) -> Value:
    value = c.present(value)
    if value.is_known and (number_type(value.type) or value.cls is str):
        return calls.attempt(c, int, value.obj)
    if number_type(value.type) is not FLOAT:
        return Value(INT, (c.operand(value, INT),))
    size = c.invoke("llvm.fabs.f64", "double", ("double", value.parts[0]))
    too_large = c.get(f"fcmp uge double {size}, 0x43E0000000000000")
    if is_mixed(value.type):
        too_large = c.get(f"select i1 {value.parts[1]}, i1 0, i1 {too_large}")
    c.fail_if(too_large, f"{machine.NUMBER} cannot be made a whole number", value)
    return Value(INT, (numbers.truncated(c, value),))


@handles(operator.index)
def _index(c: Compiler, value: Value) -> Value:
    return Value(INT, (c.operand(value, INT),))


@handles(machine.pick)
def _pick(c: Compiler, test: Value, yes: Value, no: Value) -> Value:
    test = operators.truth(c, test)
    if test.is_known or not (number_type(yes.type) and number_type(no.type)):
        return c.choose(test, lambda: yes, lambda: no)
    type_ = c.loosen(c.join(yes.type, no.type, ""))
    columns = zip(
        layout(type_), c.convert(yes, type_).parts, c.convert(no, type_).parts, strict=True
    )
    parts = (
        c.pure(f"select i1 {{}}, {ir} {{}}, {ir} {{}}", *test.parts, a, b) for ir, a, b in columns
    )
    return Value(type_, tuple(parts))


@handles(machine.is_whole)
def _is_whole(c: Compiler, value: Value) -> Value:
    return _isinstance(c, value, known(int))


@handles(machine.each)
def _each(c: Compiler, items: Value, use: Value) -> Value:
    if isinstance(items.obj, Keywords):
        for name, value in items.obj.values.items():
            calls.call(c, use, known(name), value)
    elif items.items is None:
        sequences.iterate(c, items, lambda item: calls.call(c, use, item))
    for item in items.items or []:
        calls.call(c, use, item)
    return NONE


@handles(arrays.numpys)
def _numpys(_: Compiler, value: Value, like: Value | None = None) -> Value:
    numpy = is_numpy(like.type) if like else True
    return value if numpy is False else tagged(value, numpy)


@handles(arrays.plain)
def _plain(_: Compiler, value: Value) -> Value:
    return tagged(value, False)


@handles(arrays.is_numpys)
def _is_numpys(_: Compiler, value: Value) -> Value:
    return known(is_numpy(value.type))


@handles(machine.is_array)
def _is_array(_: Compiler, value: Value) -> Value:
    return known(value.cls is arrays.Array)


@handles(arrays.as_array)
def _as_array(_: Compiler, items: Value) -> Value:
    assert isinstance(items.type, ListOf)
    return Value(ListOf(items.type.key, arrays.Array), items.parts)


@handles(tuple)
def _tuple(c: Compiler, source: Value | None = None) -> Value:
    source = c.present(source) if source else known(())
    if source.items is not None and not hasattr(source.cls, "_is_opaque"):
        return record(source.items)
    made = sequences.collect(c, source)
    assert isinstance(made.type, ListOf)
    return Value(ListOf(made.type.key, arrays.Row), made.parts)


@handles(dict)
def _dict(c: Compiler, pairs: Value | None = None) -> Value:
    return c.inline(keyed.dict_of, pairs or sequences.make_list(c, []))


@handles(keyed.digest)
def _digest(c: Compiler, key: Value) -> Value:
    def mix(before: Value, word: str) -> Value:
        spread = c.get(f"xor i64 {c.operand(before, INT)}, {word}")
        for _ in range(2):
            spread = c.get(f"xor i64 {spread}, {c.get(f'lshr i64 {spread}, 32')}")
            spread = c.get(f"mul i64 {spread}, {GOLDEN}")
        return Value(INT, (c.get(f"lshr i64 {spread}, 33"),))

    if isinstance(key.type, Maybe):
        inner = Value(key.type.inner, key.parts[1:])
        return c.choose(Value(BOOL, key.parts[:1]), lambda: _digest(c, inner), lambda: known(0))
    if key.obj is None:
        return known(0)
    if hasattr(key.cls, "_is_agent"):
        return _digest(c, calls.get_attribute(c, key, "id"))
    if number_type(key.type):
        unsigned = c.get(f"fadd double {c.operand(key, FLOAT)}, 0.0")
        return mix(known(0), c.get(f"bitcast double {unsigned} to i64"))
    if key.cls in (list, arrays.Array, keyed.Set, keyed.Dict, keyed.Counter):
        c.refuse(f"{noun(key.type)} cannot be a key or in a set; use tuple(...) of it")
    if key.cls is arrays.Row or key.items is not None:
        return c.inline(keyed.digest_of_items, key)
    if isinstance(key.type, Choice):
        return c.for_each_option(key, lambda each: _digest(c, each))
    if isinstance(key.obj, str):  # which an enum's member may be too
        return known(c.option(str.__str__(key.obj)))
    return known(c.option(key.obj) if key.cls.__eq__ is object.__eq__ else 0)


@handles(range)
def _range(
    c: Compiler, first: Value, stop: Value | None = None, step: Value | None = None
) -> Value:
    items = [first, stop, step or known(1)] if stop else [known(0), first, known(1)]
    whole = [Value(INT, (c.operand(item, INT),)) for item in items]
    return record([a if a.is_known else b for a, b in zip(items, whole, strict=True)], range)


@handles(list)
def _list(c: Compiler, source: Value | None = None) -> Value:
    return sequences.collect(c, source) if source else sequences.make_list(c, [])


@handles(tuple.__new__)
def _named_tuple(_: Compiler, cls: Value, items: Value) -> Value:
    return record(items.items or [], cls.obj)


@handles(isinstance)
def _isinstance(c: Compiler, value: Value, classes: Value) -> Value:
    if not classes.is_known:
        c.refuse("the class in `isinstance` must be known before the run")
    # Only our own code gets here, and it has no use for None. Rules get `senses.is_instance`.
    value = c.present(value)
    if isinstance(value.type, Choice):
        return c.for_each_option(value, lambda each: _isinstance(c, each, classes))
    cls = tuple if value.cls is arrays.Row else keyed.STANDS_FOR.get(value.cls, value.cls)
    if hasattr(cls, "_is_iterator"):
        cls = Stream
    elif cls is arrays.Array:
        cls = sys.modules["numpy"].ndarray
    found = calls.attempt(c, issubclass, cls, classes.obj)
    if is_mixed(value.type) and issubclass(int, classes.obj) != found.obj:
        is_whole = Value(BOOL, value.parts[1:2])
        return operators.invert(c, is_whole) if found.obj else is_whole
    return found


@handles(machine.check_class)
def _check_class(c: Compiler, value: Value, classes: Value) -> Value:
    listed = classes.obj if isinstance(classes.obj, tuple) else typing.get_args(classes.obj)
    wanted = set(listed or [classes.obj])
    may_be_whole = value.cls in (bool, int) or is_mixed(value.type)
    if may_be_whole and is_numpy(value.type) is not False and wanted & {bool, int}:
        c.refuse("NumPy's whole numbers are no `int` and no `bool`; apply int() or bool() first")
    if may_be_whole and value.cls is not bool and not value.is_known and bool in wanted - {int}:
        c.refuse("a rule cannot tell True from 1 where a variable may hold either")
    return NONE


@handles(getattr)
def _getattr(c: Compiler, owner: Value, name: Value) -> Value:
    if not isinstance(name.obj, str):
        c.refuse("the name in `getattr` must be known before the run")
    return calls.get_attribute(c, c.present(owner), name.obj)


@handles(super)
def _super(c: Compiler) -> Value:
    first = c.look_up(next(iter(c.frame.names)))
    cls = c.look_up("__class__")
    if isinstance(first.type, Choice):
        return c.for_each_option(first, lambda each: calls.attempt(c, super, cls.obj, each.obj))
    if first.is_known:
        return calls.attempt(c, super, cls.obj, first.obj)
    return c.inline(others.above, cls, first)


@handles(machine.bind)
def _bind(_: Compiler, function: Value, owner: Value) -> Value:
    return known(calls.Method(function.obj, owner))
