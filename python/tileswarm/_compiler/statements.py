"""A handler for each kind of statement."""

import ast
import contextlib
from typing import NoReturn

from .. import _source as source
from .._rules import machine, others, rewrites
from . import calls, expressions, operators, sequences
from .core import Compiler, handles
from .emitter import Dead, Label
from .numbers import ARITHMETIC
from .types import NONE, Value, known, number_type
from .variables import Variable


@handles(ast.Pass)
def _pass(_: Compiler, __: ast.Pass) -> None:
    pass


@handles(ast.Expr)
def _expression(c: Compiler, node: ast.Expr) -> None:
    if isinstance(c.evaluate(node.value).obj, calls.Method):
        c.refuse(f"`{ast.unparse(node.value)}` does nothing until it is called, with ()")


@handles(ast.Assign)
def _assign(c: Compiler, node: ast.Assign) -> None:
    value = c.evaluate(node.value)
    for target in node.targets:
        if isinstance(target, ast.Attribute) and _mentions(node.value, target):
            owner = sequences.owner_of(c, target)
            if issubclass(owner.cls, others.Other):
                c.note_fact(f"={target.attr}")
            calls.set_attribute(c, owner, target.attr, value)
        else:
            sequences.assign(c, target, value)


def _mentions(value: ast.expr, target: ast.Attribute) -> bool:
    reads = (each for each in ast.walk(value) if isinstance(each, ast.Attribute))
    return any(each.attr == target.attr and _same(each.value, target.value) for each in reads)


def _same(a: ast.expr, b: ast.expr) -> bool:
    return ast.dump(a) == ast.dump(b)


@handles(ast.AnnAssign)
def _assign_annotated(c: Compiler, node: ast.AnnAssign) -> None:
    if node.value:
        sequences.assign(c, node.target, c.evaluate(node.value))


@handles(ast.AugAssign)
def _update(c: Compiler, node: ast.AugAssign) -> None:
    def updated(old: Value) -> Value:
        return operators.in_place(c, type(node.op), old, c.evaluate(node.value))

    target, sign = node.target, known(ARITHMETIC[type(node.op)][0])
    if isinstance(node.op, ast.Pow):
        c.note_stand_in(node, rewrites.power)
    if isinstance(target, ast.Name):
        c.bind(target.id, updated(c.look_up(target.id)))
    elif isinstance(target, ast.Attribute):
        owner = sequences.owner_of(c, target)
        if issubclass(owner.cls, others.Other):
            c.note_stand_in(node, rewrites.update)
            c.inline(others.Other._update, owner, known(target.attr), sign, c.evaluate(node.value))
            return
        c.note_fact(sign.obj + target.attr)
        new = updated(calls.get_attribute(c, owner, target.attr))
        calls.set_attribute(c, owner, target.attr, new)
    else:
        holder, owner = sequences.holder_of(c, target)
        index = c.evaluate(target.slice)
        if holder:
            c.note_stand_in(target.value, rewrites.items_of)
            c.inline(holder.cls._update_item, holder, owner, index, sign, c.evaluate(node.value))
        else:
            sequences.set_item(c, owner, index, updated(sequences.get_item(c, owner, index)))


@handles(ast.Delete)
def _delete(c: Compiler, node: ast.Delete) -> None:
    for target in node.targets:
        if not isinstance(target, ast.Subscript):
            c.refuse("`del` can be compiled only for an item of a list or a dict")
        pop = calls.get_attribute(c, sequences.owner_of(c, target), "pop")
        calls.call(c, pop, c.evaluate(target.slice))


@handles(ast.FunctionDef)
def _define(c: Compiler, node: ast.FunctionDef) -> None:
    if node.decorator_list:
        c.refuse("a function inside a rule cannot have a decorator")
    c.bind(node.name, expressions.closure(c, node))


@handles(ast.Return)
def _return(c: Compiler, node: ast.Return) -> None:
    assert c.frame.returns
    c.frame.returns.arrive(c.evaluate(node.value) if node.value else NONE)


@handles(ast.If)
def _if(c: Compiler, node: ast.If) -> None:
    holds = sequences.test(c, node.test)
    c.choose(holds, lambda: c.execute(node.body), lambda: c.execute(node.orelse))


def _fits(c: Compiler, subject: Value, pattern: ast.pattern) -> Value:
    match pattern:
        case ast.MatchValue():
            return operators.equal(c, subject, c.evaluate(pattern.value))
        case ast.MatchSingleton():
            return operators.identical(c, subject, known(pattern.value))
        case ast.MatchAs(pattern=None, name=None):
            return known(True)
        case ast.MatchOr(patterns=[first, *rest]):
            other = ast.MatchOr(rest) if len(rest) > 1 else rest[0]
            return operators.either(c, _fits(c, subject, first), lambda: _fits(c, subject, other))
    c.refuse(f"`case {ast.unparse(pattern)}` cannot be compiled; match plain values, or use `if`")


@handles(ast.Match)
def _match(c: Compiler, node: ast.Match) -> None:
    subject = c.evaluate(node.subject)

    def try_cases(cases: list[ast.match_case]) -> Value:
        if not cases:
            return NONE
        case, *rest = cases
        fits = _fits(c, subject, case.pattern)
        if guard := case.guard:
            fits = operators.both(c, fits, lambda: sequences.test(c, guard))
        return c.choose(fits, lambda: c.execute(case.body), lambda: try_cases(rest))

    try_cases(node.cases)


@handles(ast.For)
def _for(c: Compiler, node: ast.For) -> None:
    end = c.label()

    def turn(item: Value) -> None:
        sequences.assign(c, node.target, item)
        sequences.loop_body(c, node.body, end)

    items = c.evaluate(node.iter)
    for name in sorted(c.frame.loop_names & {*source.names_in(node.target)}):
        c.frame.names[name] = Variable(c, (c.key(node), name), name, assigned_once=False)
    sequences.iterate(c, items, turn)
    _finish_loop(c, node.orelse, end)


@handles(ast.While)
def _while(c: Compiler, node: ast.While) -> None:
    head, done, end = c.label(), c.label(), c.label()
    c.jump(head)
    with contextlib.suppress(Dead):
        c.enter(head)
        c.choose(sequences.test(c, node.test), lambda: NONE, lambda: c.leave(done))
        sequences.count_turn(c)
        sequences.loop_body(c, node.body, end)
        c.jump(head)
    if done.reached:
        c.enter(done)
        _finish_loop(c, node.orelse, end)
    else:
        c.enter(end)


def _finish_loop(c: Compiler, otherwise: list[ast.stmt], end: Label) -> None:
    with contextlib.suppress(Dead):
        c.execute(otherwise)
        c.jump(end)
    c.enter(end)


@handles(ast.Continue, ast.Break)
def _leave_turn(c: Compiler, node: ast.Continue | ast.Break) -> None:
    c.leave(c.frame.loops[-1][isinstance(node, ast.Break)])


def _fail(c: Compiler, message: ast.expr | None, default: str) -> NoReturn:
    """Ends the run with a message, which may be an f-string with up to three numbers."""
    if message is None:
        c.fail(default)
    text = ""
    numbers: list[Value] = []
    for piece in message.values if isinstance(message, ast.JoinedStr) else [message]:
        node = piece.value if isinstance(piece, ast.FormattedValue) else piece
        value = c.evaluate(node)
        if value.is_known:
            text += str(value.obj)
        elif number_type(value.type) and len(numbers) < 3:
            text += machine.NUMBER
            numbers.append(value)
        else:
            text += "?" if c.frame.is_ours else f"`{ast.unparse(node)}`"
    c.fail(text, *numbers)


@handles(ast.Raise)
def _raise(c: Compiler, node: ast.Raise) -> None:
    raised = node.exc
    message = raised.args[0] if isinstance(raised, ast.Call) and raised.args else None
    _fail(c, message, ast.unparse(node))


@handles(ast.Assert)
def _assert(c: Compiler, node: ast.Assert) -> None:
    default = f"`{ast.unparse(node.test)}` does not hold"
    c.choose(sequences.test(c, node.test), lambda: NONE, lambda: _fail(c, node.msg, default))
