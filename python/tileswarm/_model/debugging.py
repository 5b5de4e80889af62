"""The debug mode: the engine calls the rules in Python, with the compiler's stand-ins."""

import ast
import copy
import ctypes
import traceback
import weakref
from collections.abc import Callable
from types import CodeType, FunctionType
from typing import Any, NamedTuple

from .. import _native, _source
from .._compiler.numbers import ARITHMETIC
from .._errors import Place
from .._rules import fields, machine, rewrites
from .._rules.constants import Constants

_HOOK = "__tileswarm__"
_Callback = ctypes.CFUNCTYPE(None, ctypes.c_void_p)
_stand_ins: list[Any] = []
# Models may share a function, and each reach other parts of it.
_rewritten: "weakref.WeakKeyDictionary[FunctionType, dict[Any, Any]]" = weakref.WeakKeyDictionary()

# What the latest rule to fail raised, for the world to raise again.
raised: list[BaseException] = []


def _hook(number: int, original: Any) -> Any:
    """Outside a rule, a function that was rewritten does what it did before."""
    stand_in, current = _stand_ins[number], machine.current
    if not isinstance(stand_in, _Global):
        return stand_in if current.call or original is None else original
    if current.call and current.rule and current.rule.model.constants.has(*stand_in):
        return current.rule.model.constants.get(*stand_in)
    return original


class _Global(NamedTuple):
    function: FunctionType
    name: str


def _where(node: Any) -> tuple[object, ...]:
    return type(node), node.lineno, node.col_offset, node.end_lineno, node.end_col_offset


def _hooked(stand_in: Any, original: Any) -> ast.expr:
    if stand_in not in _stand_ins:
        _stand_ins.append(stand_in)
    number = ast.Constant(_stand_ins.index(stand_in))
    return ast.Call(ast.Name(_HOOK, ast.Load()), [number, original], [])


def _call(function: Any, *arguments: Any, outside: Any = None) -> ast.expr:
    given = [it if isinstance(it, ast.expr) else ast.Constant(it) for it in arguments]
    return ast.Call(_hooked(function, outside or ast.Constant(None)), given, [])


class _Rewriter(ast.NodeTransformer):
    def __init__(self, function: FunctionType, stand_ins: dict[tuple[object, ...], Any]) -> None:
        self._function, self._stand_ins = function, stand_ins

    def visit(self, node: ast.AST) -> Any:
        stand_in = self._stand_ins.get(_where(node)) if hasattr(node, "lineno") else None
        self.generic_visit(node)
        return ast.copy_location(self._rewritten(node, stand_in), node) if stand_in else node

    def _rewritten(self, node: ast.AST, stand_in: Any) -> ast.AST:
        match node:
            case ast.BinOp():
                return _call(stand_in, node.left, node.right)
            case ast.AugAssign(target=ast.Attribute() as target) if stand_in is rewrites.update:
                owner = _call(rewrites.before_update, target.value, target.attr)
                words = ARITHMETIC[type(node.op)][:2]
                return ast.Expr(_call(stand_in, owner, target.attr, *words, node.value))
            case ast.AugAssign():
                return ast.AugAssign(node.target, node.op, _call(rewrites.Exponent, node.value))
            case ast.Attribute() if stand_in in (rewrites.attribute, rewrites.items_of):
                return _call(stand_in, node.value, node.attr)
            case ast.Name() if stand_in is Constants:
                return _hooked(_Global(self._function, node.id), node)
            case ast.Compare(ops=[op]):
                same = _call(stand_in, node.left, *node.comparators)
                return same if isinstance(op, ast.Is) else ast.UnaryOp(ast.Not(), same)
            case ast.Compare():
                return node
            case ast.Set():
                items = ast.List(node.elts, ast.Load())
                return _call(stand_in, items, outside=ast.Name("set", ast.Load()))
            case ast.SetComp():
                made = ast.ListComp(node.elt, node.generators)
                return _call(stand_in, made, outside=ast.Name("set", ast.Load()))
        return _hooked(stand_in, node)


def put_in(stand_ins: dict[FunctionType, dict[ast.AST, Any]]) -> None:
    """Rewrites the user's functions in place. Lines stay as they are, so breakpoints hold."""
    for function, nodes in stand_ins.items():
        old, definition = function.__code__, _source.definition_of(function)
        every = _rewritten.setdefault(function, {})
        every |= {_where(node): stand_in for node, stand_in in nodes.items()}
        rewritten = _Rewriter(function, every).visit(copy.deepcopy(definition))  # type: ignore[arg-type]
        # An outer function gives it the same free variables.
        outer: Any = ast.parse(f"def outer({', '.join(old.co_freevars)}): pass")
        outer.body[0].body = [ast.Expr(rewritten) if old.co_name == "<lambda>" else rewritten]
        if old.co_name != "<lambda>" and old.co_name not in old.co_freevars:
            outer.body[0].body.insert(0, ast.Global([old.co_name]))
        code = compile(ast.fix_missing_locations(outer), old.co_filename, "exec")
        for name in "outer", old.co_name:
            inner = [each for each in code.co_consts if isinstance(each, CodeType)]
            code = [each for each in inner if each.co_name == name][-1]
        function.__globals__[_HOOK] = _hook
        function.__code__ = code


def _sentence(error: BaseException, fallback: Place) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    own = [Place(f.filename, f.lineno or 0) for f in frames if not _source.is_ours(f.filename)]
    words = str(error.args[0] if isinstance(error, KeyError) and error.args else error)
    if isinstance(error, KeyError) and frames and not _source.is_ours(frames[-1].filename):
        words = f"the dict has no key {error}"
    return f"{own[-1] if own else fallback}: {words or 'the run was stopped here'}"


def callback(rule: machine.Rule, entry: Callable[..., None], arguments: tuple[Any, ...]) -> Any:
    """A C function that runs a rule in Python."""

    def run(call: int) -> None:
        current = machine.current
        before = current.rule, current.call
        current.rule, current.call, current.held = rule, call, {}
        try:
            entry(*arguments)
            fields.put_back_lists()
        except BaseException as error:  # noqa: BLE001 - it cannot pass through C
            raised[:] = [error]
            sentence = _sentence(error, type(rule.model.model)._place)
            _native.library.ts_py_fail(call, sentence.encode(errors="replace"), 0.0, 0.0, 0.0)
        finally:
            current.rule, current.call = before

    return _Callback(run)
