"""Loops over sequences and generators, and indexing."""

import ast
import contextlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from .._rules import arrays, collections, keyed, machine, rewrites, stand_ins
from .._rules.machine import is_array
from .._source import Comprehension
from . import calls, foreign, operators
from .core import Compiler, Frame
from .emitter import Dead, Label
from .inference import Passing
from .types import INT, NONE, Choice, ListOf, Value, known, noun, record

MOST_TURNS = 100_000_000  # of `while` and `range` loops in one call

Body = Callable[[Value], object]
_LITERAL = ast.List([], ast.Load())


@dataclass
class Generator(Passing):
    """A generator expression. It is compiled where it is used, around the body of that loop."""

    node: Comprehension
    frame: Frame
    first: Value
    spent: str  # the cell that says whether it has run
    used: bool = False
    _noun = "generator"


def generator(c: Compiler, node: Comprehension) -> Value:
    first, spent = c.evaluate(node.generators[0].iter), c.cell("i1")
    c.do(f"store i1 0, ptr {spent}")
    return known(Generator(node, c.frame, first, spent))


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
    if isinstance(value.type, Choice):
        return c.for_each_option(value, lambda each: as_list(c, each))
    if value.cls is range:
        return collect(c, value)
    if isinstance(obj, set | frozenset):
        c.refuse("a set from outside the rule has no fixed order; make it a sorted list there")
    if sentence := stand_ins.unreadable(obj):
        c.refuse(sentence)
    if isinstance(obj, list | tuple) or is_array(obj):
        return c.table(obj)
    if isinstance(obj, dict | str) or (isinstance(obj, type) and hasattr(obj, "__members__")):
        return c.table(tuple(obj))  # type: ignore[arg-type]
    if value.items is not None and not hasattr(value.cls, "_is_opaque"):
        return make_list(c, value.items)
    if isinstance(obj, Generator) or (
        hasattr(value.cls, "_is_opaque") and issubclass(value.cls, collections.Stream | keyed.Set)
    ):
        c.refuse(f"{noun(value.type)} has no index; make it a list first, with list(...)")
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
    return [known(obj.start), known(obj.stop), known(obj.step)] if value.is_known else value.members


def iterate(c: Compiler, source: Value, body: Body) -> None:
    """Compiles a loop, with `body` once inside it."""
    source = c.present(source)
    if isinstance(source.obj, Generator):
        _generate(c, source.obj, body)
    elif hasattr(source.cls, "_is_iterator"):
        _drain(c, source, body)
    elif method := calls.special(source, "_iterated"):
        size = c.operand(length(c, source), INT)

        def checked(item: Value) -> None:
            body(item)
            now = c.operand(length(c, source), INT)
            c.fail_if(c.get(f"icmp ne i64 {now}, {size}"), keyed.RESIZED)

        iterate(c, c.inline(method, source), checked)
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


def _drain(c: Compiler, stream: Value, body: Body) -> None:
    head, end = c.label(), c.label()
    c.jump(head)
    with contextlib.suppress(Dead):
        c.enter(head)
        c.choose(c.inline(stream.cls._has_more, stream), lambda: NONE, lambda: c.leave(end))
        body(c.inline(stream.cls._take, stream))
        c.jump(head)
    c.enter(end)


def _generate(c: Compiler, generator: Generator, body: Body) -> None:
    sentence = "a generator can be used only once; make it a list, with [ ]"
    if generator.used:
        c.refuse(sentence)
    generator.used = True
    c.fail_if(c.get(f"load i1, ptr {generator.spent}"), sentence)
    c.do(f"store i1 1, ptr {generator.spent}")
    user = c.frame
    frame = Frame(generator.frame.function, c.key(generator.node), generator.frame)
    frame.is_comprehension = True

    def give() -> Value:
        node = generator.node
        if isinstance(node, ast.DictComp):
            item = record([c.evaluate(node.key), c.evaluate(node.value)])
        else:
            item = c.evaluate(node.elt)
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
    value = c.present(value)
    if isinstance(value.type, Choice):
        return c.for_each_option(value, lambda each: length(c, each))
    if value.is_known and hasattr(value.obj, "__len__"):
        return calls.attempt(c, len, value.obj)
    if method := calls.special(value, "__len__"):
        return c.inline(method, value)
    if isinstance(value.obj, Generator) or hasattr(value.cls, "_is_iterator"):
        c.refuse(f"{noun(value.type)} has no length; make it a list first, with list(...)")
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
    if sentence := stand_ins.unreadable(owner.obj):
        c.refuse(sentence)
    if method := calls.special(owner, "__getitem__"):
        return c.inline(method, owner, index)
    if isinstance(owner.obj, dict):
        missing = [known(0)] * isinstance(owner.obj, Counter)
        return c.inline(collections.look_up, owner, index, *missing)
    if owner.cls is arrays.Array and index.cls in (bool, list, arrays.Array):
        c.refuse(f"an array in a rule takes whole numbers as its index, not {noun(index.type)}")
    if index.cls is tuple and owner.cls is arrays.Array:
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
        c.refuse("a rule cannot change a dict from outside it; use a field, a patch or a metric")
    if method := calls.special(owner, "__setitem__"):
        c.inline(method, owner, index, value)
        return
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
    streams = isinstance(value.obj, Generator) or hasattr(value.cls, "_is_iterator")
    items = collect(c, value) if streams or hasattr(value.cls, "_iterated") else as_list(c, value)
    size = length(c, items)
    sentence = f"{machine.NUMBER} values cannot be unpacked into {count} names"
    c.fail_if(c.get(f"icmp ne i64 {size.parts[0]}, {count}"), sentence, size)
    return [foreign.item_at(c, items, str(index)) for index in range(count)]


def owner_of(c: Compiler, node: ast.Attribute | ast.Subscript) -> Value:
    return c.present(c.evaluate(node.value), f"`{ast.unparse(node.value)}`")


def holder_of(c: Compiler, target: ast.Subscript) -> tuple[Value | None, Value]:
    """For `other.name[i]`, that agent and the name. For anything else, None and the list."""
    node = target.value
    if not isinstance(node, ast.Attribute):
        return None, owner_of(c, target)
    holder = owner_of(c, node)
    if hasattr(holder.cls, "_update_item"):
        return holder, known(node.attr)
    return None, c.present(calls.get_attribute(c, holder, node.attr), f"`{ast.unparse(node)}`")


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
            holder, owner = holder_of(c, target)
            if holder:
                index = c.evaluate(target.slice)
                c.note_stand_in(target.value, rewrites.items_of)
                c.inline(holder.cls._update_item, holder, owner, index, known(""), value)
            else:
                set_item(c, owner, c.evaluate(target.slice), value)
        case _:
            c.refuse(f"assigning to `{ast.unparse(target)}` cannot be compiled")
