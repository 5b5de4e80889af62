"""Loops over sequences and generators, and indexing."""

import ast
import contextlib
from collections.abc import Callable
from dataclasses import dataclass

from .._rules import collections, machine
from .._source import Comprehension
from . import calls, foreign, operators
from .core import Compiler, Frame
from .emitter import Dead, Label
from .inference import Passing
from .types import INT, NONE, Choice, ListOf, Value, is_array, known, noun

MOST_TURNS = 100_000_000  # of `while` and `range` loops in one call

Body = Callable[[Value], object]
_LITERAL = ast.List([], ast.Load())


@dataclass
class Generator(Passing):
    """A generator expression. It is compiled where it is used, around the body of that loop."""

    node: Comprehension
    frame: Frame
    first: Value
    used: bool = False


def make_list(c: Compiler, items: list[Value]) -> Value:
    made = foreign.new_list(c, c.key(_LITERAL))
    for item in items:
        foreign.append(c, made, item)
    return made


def collect(c: Compiler, source: Value) -> Value:
    made = make_list(c, [])
    iterate(c, source, lambda item: foreign.append(c, made, item))
    return made


def as_list(c: Compiler, value: Value) -> Value:
    """A sequence as a list, to be read only."""
    value = c.present(value)
    obj = value.obj
    if isinstance(value.type, ListOf):
        return value
    if value.cls is range:
        return collect(c, value)
    if isinstance(obj, list | tuple) or is_array(obj):
        return c.table(obj)
    if isinstance(obj, dict | str) or (isinstance(obj, type) and hasattr(obj, "__members__")):
        return c.table(tuple(obj))  # type: ignore[arg-type]
    if value.items is not None and not hasattr(value.cls, "_is_opaque"):
        return make_list(c, value.items)
    if isinstance(obj, Generator):
        c.refuse("a generator has no length and no index; make it a list, with [ ]")
    c.refuse(f"a list or a tuple is needed here, not {noun(value.type)}")


def count_turn(c: Compiler) -> None:
    turns = c.get(f"add i64 {c.get(f'load i64, ptr {c.turns}')}, 1")
    c.do(f"store i64 {turns}, ptr {c.turns}")
    sentence = f"this loop does not end: one call has made {MOST_TURNS:,} turns"
    c.fail_if(c.get(f"icmp sgt i64 {turns}, {MOST_TURNS}"), sentence)


def _count(c: Compiler, limit: Callable[[], str], body: Callable[[str], object]) -> None:
    cell, head, inside, end = c.cell("i64"), c.label(), c.label(), c.label()
    c.do(f"store i64 0, ptr {cell}")
    c.jump(head)
    c.enter(head)
    index = c.get(f"load i64, ptr {cell}")
    c.fork(c.get(f"icmp slt i64 {index}, {limit()}"), inside, end)
    with contextlib.suppress(Dead):
        c.enter(inside)
        c.do(f"store i64 {c.get(f'add i64 {index}, 1')}, ptr {cell}")
        body(index)
        c.jump(head)
    c.enter(end)


def _range_items(value: Value) -> list[Value]:
    obj = value.obj
    return value.items or [known(obj.start), known(obj.stop), known(obj.step)]


def iterate(c: Compiler, source: Value, body: Body) -> None:
    """Compiles a loop, with `body` once inside it."""
    if isinstance(source.obj, Generator):
        _generate(c, source.obj, body)
    elif source.cls is range:
        start, stop, step = _range_items(source)
        turns = c.operand(c.inline(collections.range_length, start, stop, step), INT)

        def turn(index: str) -> None:
            count_turn(c)
            offset = c.get(f"mul i64 {index}, {c.operand(step, INT)}")
            body(Value(INT, (c.get(f"add i64 {c.operand(start, INT)}, {offset}"),)))

        _count(c, lambda: turns, turn)
    else:
        items = as_list(c, source)
        _count(
            c,
            lambda: foreign.header(c, items, foreign.LENGTH),
            lambda index: body(foreign.item_at(c, items, index)),
        )


def _generate(c: Compiler, generator: Generator, body: Body) -> None:
    if generator.used:
        c.refuse("a generator can be used only once; make it a list, with [ ]")
    generator.used = True
    user = c.frame
    frame = Frame(generator.frame.function, c.key(generator.node), generator.frame)

    def give() -> Value:
        item = c.evaluate(generator.node.elt)
        with c.inside(user):
            body(item)
        return NONE

    def nest(clauses: list[ast.comprehension], source: Value) -> Value:
        clause, *inner = clauses

        def go_on() -> Value:
            return nest(inner, c.evaluate(inner[0].iter)) if inner else give()

        def turn(item: Value) -> None:
            assign(c, clause.target, item)
            passes = test(c, ast.BoolOp(ast.And(), clause.ifs)) if clause.ifs else known(True)
            c.choose(passes, go_on, lambda: NONE)

        iterate(c, source, turn)
        return NONE

    with c.inside(frame):
        nest(generator.node.generators, generator.first)


def test(c: Compiler, node: ast.expr) -> Value:
    """An expression's truth. Unlike its value, that may mix types, as in `other and x > 1`."""
    if not isinstance(node, ast.BoolOp):
        return operators.truth(c, c.evaluate(node))
    first, *rest = node.values
    if not rest:
        return test(c, first)
    join = operators.both if isinstance(node.op, ast.And) else operators.either
    return join(c, test(c, first), lambda: test(c, ast.BoolOp(node.op, rest)))


def loop_body(c: Compiler, body: list[ast.stmt], end: Label) -> None:
    """The statements of a loop. `break` goes to `end`, and `continue` to what follows them."""
    onward = c.label()
    c.frame.loops.append((onward, end))
    try:
        with contextlib.suppress(Dead):
            c.execute(body)
            c.jump(onward)
    finally:
        c.frame.loops.pop()
    c.enter(onward)


# ---- Indexing ----


def length(c: Compiler, value: Value) -> Value:
    if value.is_known and hasattr(value.obj, "__len__"):
        return known(len(value.obj))
    if value.cls is tuple:
        return known(len(value.items or []))
    return Value(INT, (foreign.header(c, as_list(c, value), foreign.LENGTH),))


def _checked(c: Compiler, items: Value, index: Value) -> str:
    given, size = c.operand(index, INT), foreign.header(c, items, foreign.LENGTH)
    wrap = c.get(f"select i1 {c.get(f'icmp slt i64 {given}, 0')}, i64 {size}, i64 0")
    position = c.get(f"add i64 {given}, {wrap}")
    sentence = f"index {machine.NUMBER} is out of range for a length of {machine.NUMBER}"
    c.fail_if(c.get(f"icmp uge i64 {position}, {size}"), sentence, index, Value(INT, (size,)))
    return position


def get_item(c: Compiler, owner: Value, index: Value) -> Value:
    if isinstance(owner.type, Choice):
        return c.for_each_option(owner, lambda each: get_item(c, each, index))
    if method := calls.special(owner, "__getitem__"):
        return c.inline(method, owner, index)
    if isinstance(owner.obj, dict):
        return c.inline(collections.look_up, owner, index)
    if index.cls is tuple and is_array(owner.obj):
        for each in index.items or []:
            owner = get_item(c, owner, each)
        return owner
    items = owner.items
    if items is not None and isinstance(index.obj, int) and not hasattr(owner.cls, "_is_opaque"):
        if not -len(items) <= index.obj < len(items):
            c.fail(f"index {index.obj} is out of range for a length of {len(items)}")
        return items[index.obj]
    owner = as_list(c, owner)
    return foreign.item_at(c, owner, _checked(c, owner, index))


def set_item(c: Compiler, owner: Value, index: Value, value: Value) -> None:
    if isinstance(owner.obj, dict):
        c.refuse("a rule cannot change a dict; use a field, a patch or a metric")
    foreign.check_own(c, owner)
    foreign.put_item(c, owner, _checked(c, owner, index), value)


def unpack(c: Compiler, value: Value, count: int) -> list[Value]:
    value = c.present(value)
    if value.items is not None and not hasattr(value.cls, "_is_opaque"):
        if len(value.items) != count:
            fields = ", ".join(getattr(value.cls, "_fields", ()))
            found = f"{len(value.items)} values{f' ({fields})' if fields else ''}"
            c.refuse(f"{noun(value.type)} of {found} cannot be unpacked into {count} names")
        return value.items
    items = as_list(c, value)
    size = length(c, items)
    sentence = f"{machine.NUMBER} values cannot be unpacked into {count} names"
    c.fail_if(c.get(f"icmp ne i64 {size.parts[0]}, {count}"), sentence, size)
    return [foreign.item_at(c, items, str(index)) for index in range(count)]


def owner_of(c: Compiler, node: ast.Attribute | ast.Subscript) -> Value:
    return c.present(c.evaluate(node.value), f"`{ast.unparse(node.value)}`")


def assign(c: Compiler, target: ast.expr, value: Value) -> None:
    match target:
        case ast.Name():
            c.bind(target.id, value)
        case ast.Tuple() | ast.List():
            for each, item in zip(target.elts, unpack(c, value, len(target.elts)), strict=True):
                assign(c, each, item)
        case ast.Attribute():
            calls.set_attribute(c, owner_of(c, target), target.attr, value)
        case ast.Subscript():
            set_item(c, owner_of(c, target), c.evaluate(target.slice), value)
        case _:
            c.refuse(f"assigning to `{ast.unparse(target)}` cannot be compiled")
