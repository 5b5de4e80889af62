"""A handler for each kind of expression."""

import ast
import functools
from typing import Any

from .._rules import collections, maths
from .._source import Definition
from . import calls, operators, sequences
from .core import Closure, Compiler, Restart, handles
from .types import NONE, Maybe, Value, known, noun, record


@handles(ast.Constant)
def _constant(_: Compiler, node: ast.Constant) -> Value:
    return known(node.value)


@handles(ast.Name)
def _name(c: Compiler, node: ast.Name) -> Value:
    return calls.substituted(c, c.look_up(node.id), node)


@handles(ast.Attribute)
def _attribute(c: Compiler, node: ast.Attribute) -> Value:
    value = calls.get_attribute(c, sequences.owner_of(c, node), node.attr)
    return calls.substituted(c, value, node)


@handles(ast.Subscript)
def _subscript(c: Compiler, node: ast.Subscript) -> Value:
    owner = sequences.owner_of(c, node)
    if not isinstance(node.slice, ast.Slice):
        return sequences.get_item(c, owner, c.evaluate(node.slice))
    parts = node.slice.lower, node.slice.upper, node.slice.step
    bounds = [c.evaluate(part) if part else NONE for part in parts]
    if owner.items is not None and all(bound.is_known for bound in bounds):
        chosen = calls.attempt(c, owner.items.__getitem__, slice(*(each.obj for each in bounds)))
        return record(chosen.obj)
    return c.inline(collections.sliced, owner, *bounds)


def _spread(c: Compiler, nodes: list[ast.expr]) -> list[Value]:
    values = []
    for node in nodes:
        if not isinstance(node, ast.Starred):
            values.append(c.evaluate(node))
            continue
        value = c.present(c.evaluate(node.value))
        if value.items is None:
            c.refuse(f"`*` can spread a tuple, but not {noun(value.type)}")
        values += value.items
    return values


@handles(ast.Tuple)
def _tuple(c: Compiler, node: ast.Tuple) -> Value:
    return record(_spread(c, node.elts))


@handles(ast.List)
def _list(c: Compiler, node: ast.List) -> Value:
    return sequences.make_list(c, _spread(c, node.elts))


@handles(ast.GeneratorExp, ast.ListComp)
def _comprehension(c: Compiler, node: ast.GeneratorExp | ast.ListComp) -> Value:
    generator = known(sequences.Generator(node, c.frame, c.evaluate(node.generators[0].iter)))
    return sequences.collect(c, generator) if isinstance(node, ast.ListComp) else generator


@handles(ast.Lambda)
def closure(c: Compiler, node: Definition) -> Value:
    spec = node.args
    last = (spec.posonlyargs + spec.args)[::-1]
    pairs = [*zip(last, spec.defaults[::-1], strict=False)]
    pairs += [(arg, it) for arg, it in zip(spec.kwonlyargs, spec.kw_defaults, strict=True) if it]
    return known(Closure(node, c.frame, {arg.arg: c.evaluate(default) for arg, default in pairs}))


def _is_for_debugging(obj: Any) -> bool:
    return obj is print or obj is breakpoint or getattr(obj, "__name__", "") == "set_trace"


@handles(ast.Call)
def _call(c: Compiler, node: ast.Call) -> Value:
    callee = c.evaluate(node.func)
    if _is_for_debugging(callee.obj):
        if not c.debug:
            c.refuse(
                f"`{callee.obj.__name__}` works only in the debug mode: "
                "give --debug, or World(..., debug=True)"
            )
        return NONE
    arguments = _spread(c, node.args)
    if not all(keyword.arg for keyword in node.keywords):
        c.refuse("`**` in a call cannot be compiled; name the arguments")
    keywords = {str(keyword.arg): c.evaluate(keyword.value) for keyword in node.keywords}
    try:
        return calls.call(c, callee, *arguments, **keywords)
    except operators.VectorSumError:
        if callee.obj is not collections.add_up or node.func in c.vector_sums:
            raise
        c.vector_sums.add(node.func)
        raise Restart from None


@handles(ast.BinOp)
def _binary(c: Compiler, node: ast.BinOp) -> Value:
    if isinstance(node.op, ast.Pow):
        c.note_stand_in(node, maths.power)
    return operators.binary(c, type(node.op), c.evaluate(node.left), c.evaluate(node.right))


@handles(ast.UnaryOp)
def _unary(c: Compiler, node: ast.UnaryOp) -> Value:
    if isinstance(node.op, ast.Not):
        return operators.invert(c, sequences.test(c, node.operand))
    value = c.evaluate(node.operand)
    if isinstance(node.op, ast.Invert):
        return operators.binary(c, ast.BitXor, value, known(-1))
    return operators.negative(c, value) if isinstance(node.op, ast.USub) else value


@handles(ast.BoolOp)
def _logic(c: Compiler, node: ast.BoolOp) -> Value:
    def value_of(nodes: list[ast.expr]) -> Value:
        first = c.evaluate(nodes[0])
        if len(nodes) == 1:
            return first
        holds, rest = operators.truth(c, first), functools.partial(value_of, nodes[1:])
        if isinstance(node.op, ast.Or):
            return c.choose(holds, lambda: c.present(first), rest)
        only_none = isinstance(first.type, Maybe) and hasattr(
            Value(first.type.inner).cls, "_is_opaque"
        )
        return c.choose(holds, rest, lambda: NONE if only_none else first)

    return value_of(node.values)


@handles(ast.Compare)
def _compare(c: Compiler, node: ast.Compare) -> Value:
    def chain(left: Value, index: int) -> Value:
        right = c.evaluate(node.comparators[index])
        result = operators.compare(c, type(node.ops[index]), left, right)
        if index + 1 == len(node.ops):
            return result
        return operators.both(c, result, lambda: chain(right, index + 1))

    return chain(c.evaluate(node.left), 0)


@handles(ast.IfExp)
def _conditional(c: Compiler, node: ast.IfExp) -> Value:
    holds = sequences.test(c, node.test)
    return c.choose(holds, lambda: c.evaluate(node.body), lambda: c.evaluate(node.orelse))


@handles(ast.NamedExpr)
def _walrus(c: Compiler, node: ast.NamedExpr) -> Value:
    value = c.evaluate(node.value)
    c.bind(node.target.id, value)
    return value
