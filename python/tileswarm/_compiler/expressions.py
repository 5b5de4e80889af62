"""A handler for each kind of expression."""

import ast
import functools
from typing import Any

from .._rules import arrays, collections, constants, keyed, rewrites
from .._source import Definition
from . import calls, foreign, operators, sequences
from .core import Closure, Compiler, Frame, Keywords, Restart, handles
from .types import NONE, Choice, ListOf, Maybe, Value, known, noun, record


@handles(ast.Constant)
def _constant(_: Compiler, node: ast.Constant) -> Value:
    return known(node.value)


@handles(ast.Name)
def _name(c: Compiler, node: ast.Name) -> Value:
    value = c.look_up(node.id)
    if not c.is_local(node.id) and c.debug:
        c.note_stand_in(node, constants.Constants)
    return calls.substituted(c, value, node)


@handles(ast.Attribute)
def _attribute(c: Compiler, node: ast.Attribute) -> Value:
    owner = sequences.owner_of(c, node)
    value = calls.get_attribute(c, owner, node.attr)
    is_constant = isinstance(owner.type, Choice) or (owner.is_known and value.is_known)
    if owner.cls is arrays.Array or (is_constant and not isinstance(value.obj, calls.Method)):
        c.note_stand_in(node, rewrites.attribute)
    return calls.substituted(c, value, node)


@handles(ast.Subscript)
def _subscript(c: Compiler, node: ast.Subscript) -> Value:
    owner = sequences.owner_of(c, node)
    if not isinstance(node.slice, ast.Slice):
        return sequences.get_item(c, owner, c.evaluate(node.slice))
    parts = node.slice.lower, node.slice.upper, node.slice.step
    bounds = [c.evaluate(part) if part else NONE for part in parts]
    if hasattr(owner.cls, "_is_opaque") or owner.cls is str:
        c.refuse(f"{noun(owner.type)} cannot be sliced")
    if owner.items is not None and all(bound.is_known for bound in bounds):
        chosen = calls.attempt(c, owner.items.__getitem__, slice(*(each.obj for each in bounds)))
        return record(chosen.obj)
    made = c.inline(collections.sliced, owner, *bounds)
    assert isinstance(made.type, ListOf)
    cls = owner.cls if owner.cls in (arrays.Array, arrays.Row) else list
    return Value(ListOf(made.type.key, cls), made.parts)


def _spread(c: Compiler, nodes: list[ast.expr]) -> list[Value]:
    values = []
    for node in nodes:
        if not isinstance(node, ast.Starred):
            values.append(c.evaluate(node))
            continue
        value = c.present(c.evaluate(node.value))
        if value.items is None or hasattr(value.cls, "_is_opaque"):
            c.refuse(f"here `*` can spread a tuple, but not {noun(value.type)}")
        values += value.items
    return values


@handles(ast.Tuple)
def _tuple(c: Compiler, node: ast.Tuple) -> Value:
    return record(_spread(c, node.elts))


@handles(ast.List)
def _list(c: Compiler, node: ast.List | ast.Set) -> Value:
    if not any(isinstance(each, ast.Starred) for each in node.elts):
        return sequences.make_list(c, _spread(c, node.elts))
    made = sequences.make_list(c, [])
    for each in node.elts:
        if isinstance(each, ast.Starred):
            c.inline(collections.extend, made, c.evaluate(each.value))
        else:
            foreign.append(c, made, c.evaluate(each))
    return made


@handles(ast.Set, ast.SetComp)
def _set(c: Compiler, node: ast.Set | ast.SetComp) -> Value:
    c.note_stand_in(node, keyed.set_of)
    if isinstance(node, ast.Set):
        return c.inline(keyed.set_of, _list(c, node))
    return c.inline(keyed.set_of, sequences.generator(c, node))


@handles(ast.Dict)
def _dict(c: Compiler, node: ast.Dict) -> Value:
    pairs = []
    for key, value in zip(node.keys, node.values, strict=True):
        if key is None:
            c.refuse("`**` in a dict cannot be compiled; use its `update`")
        pairs.append(record([c.evaluate(key), c.evaluate(value)]))
    return c.inline(keyed.dict_of, sequences.make_list(c, pairs))


@handles(ast.DictComp)
def _dict_comprehension(c: Compiler, node: ast.DictComp) -> Value:
    return c.inline(keyed.dict_of, sequences.generator(c, node))


@handles(ast.GeneratorExp, ast.ListComp)
def _comprehension(c: Compiler, node: ast.GeneratorExp | ast.ListComp) -> Value:
    generator = sequences.generator(c, node)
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
            c.refuse(f"`{callee.obj.__name__}` works only in the debug mode: {c.DEBUG_ADVICE}")
        return NONE
    arguments = _spread(c, node.args)
    keywords: dict[str, Value] = {}
    for keyword in node.keywords:
        value = c.evaluate(keyword.value)
        if keyword.arg is None and not isinstance(value.obj, Keywords):
            c.refuse("`**` in a call cannot be compiled; name the arguments")
        keywords |= {keyword.arg: value} if keyword.arg else value.obj.values
    if callee.obj is set:
        c.note_stand_in(node.func, keyed.set_of)
        callee = known(keyed.set_of)
    elif callee.obj is super:
        c.note_stand_in(node.func, rewrites.super_here)
    if not c.frame.is_ours:
        c.called = ast.unparse(node.func).rpartition(".")[2]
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
        c.note_stand_in(node, rewrites.power)
    elif isinstance(node.op, ast.MatMult):
        c.note_stand_in(node, arrays.matmul)
    elif isinstance(node.op, ast.Sub) and _mentions(node, {"position"}) and not c.frame.is_ours:
        c.note_fact("subtracts places")
    return operators.binary(c, type(node.op), c.evaluate(node.left), c.evaluate(node.right))


def _mentions(node: ast.AST, names: set[str]) -> bool:
    return any(isinstance(each, ast.Attribute) and each.attr in names for each in ast.walk(node))


@handles(ast.UnaryOp)
def _unary(c: Compiler, node: ast.UnaryOp) -> Value:
    if isinstance(node.op, ast.Not):
        return operators.invert(c, sequences.test(c, node.operand))
    return operators.unary(c, type(node.op), c.evaluate(node.operand))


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
        op, other = type(node.ops[index]), node.comparators[index]
        looks_up = op in (ast.In, ast.NotIn)
        if looks_up and isinstance(other, ast.Set) and len(node.ops) == 1:
            right = record(_spread(c, other.elts))
        else:
            right = c.evaluate(other)
        if op in (ast.Is, ast.IsNot) and not any(it.obj is None for it in (left, right)):
            c.note_stand_in(node, rewrites.same)
        if not c.frame.is_ours and (
            (op is ast.Eq and _mentions(node, {"offset", "position"}))
            or (looks_up and left.items is not None and isinstance(right.type, ListOf))
        ):
            c.note_fact("asks who is on a cell")
        result = operators.compare(c, op, left, right)
        if index + 1 == len(node.ops):
            return result
        return c.choose(operators.truth(c, result), lambda: chain(right, index + 1), lambda: result)

    return chain(c.evaluate(node.left), 0)


@handles(ast.IfExp)
def _conditional(c: Compiler, node: ast.IfExp) -> Value:
    holds = sequences.test(c, node.test)
    return c.choose(holds, lambda: c.evaluate(node.body), lambda: c.evaluate(node.orelse))


@handles(ast.NamedExpr)
def _walrus(c: Compiler, node: ast.NamedExpr) -> Value:
    value = c.evaluate(node.value)
    frame: Frame = c.frame
    while frame.is_comprehension and frame.outer:
        frame = frame.outer
    c.bind(node.target.id, value, frame)
    return value
