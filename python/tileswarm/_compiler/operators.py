"""Operators, comparisons and truth, for values of any type."""

import ast
import enum
from collections.abc import Callable
from typing import Any

from .._errors import ModelError, suggestion
from .._rules import arrays, collections
from .._rules.arrays import Array, Row
from . import calls, foreign, numbers
from .core import Compiler
from .numbers import ARITHMETIC
from .types import (
    BOOL,
    Choice,
    ListOf,
    Maybe,
    Number,
    Value,
    is_mixed,
    is_numpy,
    known,
    noun,
    number_type,
    record,
    tagged,
)

ORDER: dict[type, str] = {ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"}
UNARY: dict[type, tuple[str, str]] = {
    ast.USub: ("-", "neg"),
    ast.UAdd: ("+", "pos"),
    ast.Invert: ("~", "invert"),
}


class VectorSumError(ModelError):
    """A number was added to a vector, as `sum` does at its start."""


def _on_arrays(c: Compiler, name: str, a: Value, b: Value) -> Value:
    c.note_fact("corrected")
    return c.inline(arrays.each_pair, known(arrays.OPERATIONS[name]), a, b)


def binary(c: Compiler, op: type, a: Value, b: Value) -> Value:
    a, b = c.present(a), c.present(b)
    sign, name, _ = ARITHMETIC[op]
    x, y = number_type(a.type), number_type(b.type)
    if x and y and op is not ast.MatMult:
        return numbers.binary(c, op, a, b)
    if Array in (a.cls, b.cls):
        return c.inline(arrays.dot, a, b) if op is ast.MatMult else _on_arrays(c, name, a, b)
    if op is ast.Add and x and calls.special(b, "__add__") and not calls.special(b, "__radd__"):
        sentence = f"a number cannot be added to {noun(b.type)}; start from ts.Vec(0, 0)"
        raise VectorSumError(c.place.mistake(sentence))
    if method := calls.special(a, f"__{name}__"):
        return c.inline(method, a, b)
    if method := calls.special(b, f"__r{name}__"):
        return c.inline(method, b, a)
    if op is ast.Add and a.cls is b.cls is list:
        return c.inline(collections.joined, a, b)
    if op is ast.Add and a.cls is b.cls is tuple:
        return record((a.items or []) + (b.items or []))
    if op is ast.Mult and list in (a.cls, b.cls) and (x or y):
        return c.inline(collections.repeated, *((b, a) if x else (a, b)))
    advice = getattr(a.cls, "_advice", "") or getattr(b.cls, "_advice", "")
    c.refuse(f"`{sign}` cannot be compiled for {noun(a.type)} and {noun(b.type)}{advice}")


def in_place(c: Compiler, op: type, old: Value, change: Value) -> Value:
    """`old += change` and the like, which change a list for all who hold it."""
    old = c.present(old)
    sign, name, _ = ARITHMETIC[op]
    if old.cls is Array:
        c.refuse(f"`{sign}=` would change the array, which a rule cannot; write a = a {sign} b")
    if method := calls.special(old, f"__i{name}__"):
        return c.inline(method, old, change)
    if old.cls is list and op in (ast.Add, ast.Mult):
        if op is ast.Mult:
            c.note_fact("corrected")
        c.inline(collections.extend if op is ast.Add else collections.repeat, old, change)
        return old
    return binary(c, op, old, change)


def unary(c: Compiler, op: type, value: Value) -> Value:
    """`-`, `+` and `~`."""
    value = c.present(value)
    sign, name = UNARY[op]
    if method := calls.special(value, f"__{name}__"):
        return c.inline(method, value)
    if not number_type(value.type):
        c.refuse(f"`{sign}` cannot be compiled for {noun(value.type)}")
    if op is ast.USub:
        return numbers.negative(c, value)
    if op is ast.UAdd:
        return numbers.binary(c, ast.Add, known(0), value) if value.cls is bool else value
    if numbers.is_numpys_truth(c, "~", value):
        return tagged(invert(c, value), True)
    return numbers.binary(c, ast.BitXor, value, known(-1))


def invert(c: Compiler, test: Value) -> Value:
    return known(not test.obj) if test.is_known else c.flag("xor i1 {}, 1", *test.parts)


def both(c: Compiler, first: Value, second: Callable[[], Value]) -> Value:
    return c.choose(first, second, lambda: known(False))


def either(c: Compiler, first: Value, second: Callable[[], Value]) -> Value:
    return c.choose(first, lambda: known(True), second)


def truth(c: Compiler, value: Value) -> Value:
    if value.cls is bool:
        return tagged(value, False)
    if method := calls.special(value, "__bool__"):
        return truth(c, c.inline(method, value))
    if method := calls.special(value, "__len__"):
        return truth(c, c.inline(method, value))
    if value.cls is range and not value.is_known:
        return numbers.compare(
            c, "gt", c.inline(collections.range_length, *value.members), known(0)
        )
    match value.type:
        case Number():
            return invert(c, equal(c, value, known(0)))
        case Maybe():
            inner = Value(value.type.inner, value.parts[1:])
            return both(c, Value(BOOL, value.parts[:1]), lambda: truth(c, inner))
        case Choice():
            return c.for_each_option(value, lambda each: truth(c, each))
        case ListOf():
            return c.flag("icmp ne i64 {}, 0", foreign.header(c, value, foreign.LENGTH))
    if isinstance(value.obj, calls.Method):
        c.refuse(f"`{value.obj.function.__name__}` is a method; call it with ()")
    return calls.attempt(c, bool, value.obj) if value.is_known else known(bool(value.items))


def equal(c: Compiler, a: Value, b: Value) -> Value:
    if isinstance(b.type, Maybe) or (isinstance(b.type, Choice) and a.is_known):
        a, b = b, a
    if isinstance(a.type, Maybe):
        there, inner = Value(BOOL, a.parts[:1]), Value(a.type.inner, a.parts[1:])
        if b.obj is None:
            return invert(c, there)
        if isinstance(b.type, Maybe):
            other, other_there = Value(b.type.inner, b.parts[1:]), Value(BOOL, b.parts[:1])
            return c.choose(
                there,
                lambda: both(c, other_there, lambda: equal(c, inner, other)),
                lambda: invert(c, other_there),
            )
        return both(c, there, lambda: equal(c, inner, b))
    if a.obj is None or b.obj is None:
        return known(a.obj is b.obj)
    if number_type(a.type) and number_type(b.type):
        return tagged(numbers.compare(c, "eq", a, b), False)
    for one, other in (a, b), (b, a):
        if isinstance(one.type, Choice) and not _goes_by_identity(c, one.type, other):
            return c.for_each_option(one, lambda each: equal(c, each, other))  # noqa: B023
    if Array in (a.cls, b.cls):
        c.refuse("arrays can be compared only with ==, item by item")
    if hasattr(a.cls, "_is_agent") and hasattr(b.cls, "_is_agent"):
        return equal(c, calls.get_attribute(c, a, "id"), calls.get_attribute(c, b, "id"))
    if isinstance(a.type, Choice) and isinstance(wanted := c.loosen(b.type), Choice):
        _doubt_word(c, [c.options[number] for number in sorted(a.type.options)], b.obj)
        return c.flag("icmp eq i64 {}, {}", *a.parts, *c.convert(b, wanted).parts)
    for one, other in (a, b), (b, a):
        if not hasattr(one.cls, "_is_agent") and (method := calls.special(one, "__eq__")):
            return truth(c, c.inline(method, one, other))
    if a.items is not None and b.items is not None:
        return _equal_items(c, a.items, b.items)
    if a.is_known and b.is_known:
        return calls.attempt(c, lambda: bool(a.obj == b.obj))
    if a.cls is b.cls is list or {a.cls, b.cls} <= {Row, tuple}:
        return c.inline(collections.same_items, a, b)
    c.refuse(f"{noun(a.type)} cannot be compared with {noun(b.type)}")


def _goes_by_identity(c: Compiler, choice: Choice, other: Value) -> bool:
    """Whether none of the options equals another object, or a value that is not one."""
    plain = str, type, enum.Enum
    options = [c.options[number] for number in choice.options]
    if any(isinstance(each, str) and type(each) is not str for each in [*options, other.obj]):
        return False
    return all(isinstance(each, plain) for each in options)


def _doubt_word(c: Compiler, options: list[Any], word: Any) -> None:
    if isinstance(word, str) and word not in options and not c.frame.is_ours:
        if not all(isinstance(option, str) for option in options):
            c.doubts.append(c.place.mistake(f'a kind is a class, not a word such as "{word}"'))
        elif hint := suggestion(word, options):
            c.doubts.append(c.place.mistake(f'this is never "{word}"{hint}'))


def _equal_items(c: Compiler, a: list[Value], b: list[Value]) -> Value:
    if len(a) != len(b) or not a:
        return known(len(a) == len(b))
    return both(c, equal(c, a[0], b[0]), lambda: _equal_items(c, a[1:], b[1:]))


def ordered(c: Compiler, op: type, a: Value, b: Value) -> Value:
    a, b = c.present(a), c.present(b)
    if number_type(a.type) and number_type(b.type):
        return numbers.compare(c, ORDER[op], a, b)
    if Array in (a.cls, b.cls):
        return _on_arrays(c, ORDER[op], a, b)
    if a.cls is b.cls and (method := calls.special(a, f"__{ORDER[op]}__")):
        return c.inline(method, a, b)
    if all(it.items is not None and not hasattr(it.cls, "_is_opaque") for it in (a, b)):
        return _ordered_items(c, op, a.items or [], b.items or [])
    if a.cls is b.cls and a.cls in (list, Row):
        return c.inline(collections.in_order, known(arrays.OPERATIONS[ORDER[op]]), a, b)
    if isinstance(a.type, Choice) or isinstance(b.type, Choice):
        return c.for_each_option(a, lambda x: c.for_each_option(b, lambda y: ordered(c, op, x, y)))
    if a.cls is b.cls is str:
        return calls.attempt(c, arrays.OPERATIONS[ORDER[op]], a.obj, b.obj)
    advice = (
        "compare a field, or give key=..." if hasattr(a.cls, "_is_agent") else "compare numbers"
    )
    c.refuse(f"{noun(a.type)} and {noun(b.type)} cannot be put in order; {advice}")


def _ordered_items(c: Compiler, op: type, a: list[Value], b: list[Value]) -> Value:
    if not a or not b:
        return numbers.compare(c, ORDER[op], known(len(a)), known(len(b)))
    return c.choose(
        equal(c, a[0], b[0]),
        lambda: _ordered_items(c, op, a[1:], b[1:]),
        lambda: ordered(c, op, a[0], b[0]),
    )


def identical(c: Compiler, a: Value, b: Value) -> Value:
    if a.obj is None or b.obj is None:
        return equal(c, a, b)
    if isinstance(a.obj, bool) and not is_numpy(a.type):
        a, b = b, a
    if isinstance(b.obj, bool) and not is_numpy(b.type):
        return _is_this_truth(c, a, b)
    if b.obj is collections.NO_DEFAULT or (a.is_known and b.is_known and not number_type(a.type)):
        return known(a.obj is b.obj)
    inner = [Value(it.type.inner) if isinstance(it.type, Maybe) else it for it in (a, b)]
    if any(hasattr(it.cls, "_is_agent") or isinstance(it.type, Choice) for it in inner):
        return equal(c, a, b)
    c.refuse("`is` can be compiled only for None, True, False, agents and kinds; use ==")


def _is_this_truth(c: Compiler, value: Value, wanted: Value) -> Value:
    if isinstance(value.type, Maybe):
        inner = Value(value.type.inner, value.parts[1:])
        return both(c, Value(BOOL, value.parts[:1]), lambda: _is_this_truth(c, inner, wanted))
    if value.cls is bool and is_numpy(value.type) is False:
        return equal(c, value, wanted)
    if not value.is_known and (value.cls in (bool, int) or is_mixed(value.type)):
        c.refuse(f"`is {wanted.obj}` is never so for a number or for NumPy's; use ==")
    return known(False)


def _contains(c: Compiler, item: Value, items: Value) -> Value:
    items = c.present(items)
    if isinstance(items.type, Choice):
        return c.for_each_option(items, lambda each: _contains(c, item, each))
    if method := calls.special(items, "__contains__"):
        return truth(c, c.inline(method, items, item))
    if items.cls is str:
        return calls.call(c, known(collections.is_part_of), item, items)
    if isinstance(items.obj, set | frozenset):
        items = known(tuple(sorted(items.obj, key=repr)))
    if items.cls is tuple and items.items is not None and len(items.items) <= 16:
        found = known(False)
        for each in items.items:
            found = either(c, found, lambda: equal(c, item, each))  # noqa: B023
        return found
    return c.inline(collections.contains, items, item)


def compare(c: Compiler, op: type, a: Value, b: Value) -> Value:
    if op in ORDER:
        return ordered(c, op, a, b)
    equates = op in (ast.Eq, ast.NotEq)
    if equates and Array in (a.cls, b.cls):
        return _on_arrays(c, "eq" if op is ast.Eq else "ne", a, b)
    test = equal if equates else _contains if op in (ast.In, ast.NotIn) else identical
    result = test(c, a, b)
    result = invert(c, result) if op in (ast.NotEq, ast.NotIn, ast.IsNot) else result
    return tagged(result, is_numpy(a.type, b.type)) if equates else result
