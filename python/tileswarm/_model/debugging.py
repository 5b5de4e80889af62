"""The debug mode: the engine calls the rules in Python, with the compiler's stand-ins."""

import ast
import copy
import ctypes
import traceback
from collections.abc import Callable
from types import CodeType, FunctionType
from typing import Any

from .. import _native, _source
from .._compiler.operators import ARITHMETIC
from .._errors import Place
from .._rules import machine, maths, others

_HOOK = "__tileswarm__"
_Callback = ctypes.CFUNCTYPE(None, ctypes.c_void_p)
_stand_ins: list[Any] = []

# What the latest rule to fail raised, for the world to raise again.
raised: list[BaseException] = []


def _hook(number: int, original: Any) -> Any:
    """Outside a rule, a function that was rewritten does what it did before."""
    return _stand_ins[number] if machine.current.call or original is None else original


def _power(base: Any, exponent: Any) -> Any:
    plain = isinstance(base, int | float) and isinstance(exponent, int | float)
    return maths.power(base, exponent) if plain else base**exponent


def _where(node: Any) -> tuple[object, ...]:
    return type(node), node.lineno, node.col_offset, node.end_lineno, node.end_col_offset


class _Rewriter(ast.NodeTransformer):
    def __init__(self, stand_ins: dict[ast.AST, Any]) -> None:
        self._stand_ins = {_where(node): stand_in for node, stand_in in stand_ins.items()}

    def visit(self, node: ast.AST) -> Any:
        stand_in = self._stand_ins.get(_where(node)) if hasattr(node, "lineno") else None
        self.generic_visit(node)
        if stand_in is None:
            return node
        if isinstance(node, ast.BinOp):
            new: ast.AST = ast.Call(self._power(), [node.left, node.right], [])
        elif isinstance(node, ast.AugAssign) and stand_in is others.update:
            assert isinstance(node.target, ast.Attribute)
            words = map(ast.Constant, (node.target.attr, *ARITHMETIC[type(node.op)][:2]))
            update = self._hooked(stand_in, ast.Constant(None))
            new = ast.Expr(ast.Call(update, [node.target.value, *words, node.value], []))
        elif isinstance(node, ast.AugAssign):
            old = copy.deepcopy(node.target)
            old.ctx = ast.Load()
            new = ast.Assign([node.target], ast.Call(self._power(), [old, node.value], []))
        else:
            new = self._hooked(stand_in, node)
        return ast.copy_location(new, node)

    def _power(self) -> ast.expr:
        return self._hooked(_power, ast.Name("pow", ast.Load()))

    @staticmethod
    def _hooked(stand_in: Any, original: Any) -> ast.expr:
        if stand_in not in _stand_ins:
            _stand_ins.append(stand_in)
        number = ast.Constant(_stand_ins.index(stand_in))
        return ast.Call(ast.Name(_HOOK, ast.Load()), [number, original], [])


def put_in(stand_ins: dict[FunctionType, dict[ast.AST, Any]]) -> None:
    """Rewrites the user's functions in place. Lines stay as they are, so breakpoints hold."""
    for function, nodes in stand_ins.items():
        old, definition = function.__code__, _source.definition_of(function)
        rewritten = _Rewriter(nodes).visit(copy.deepcopy(definition))  # type: ignore[arg-type]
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
    return f"{own[-1] if own else fallback}: {str(error) or 'the run was stopped here'}"


def callback(rule: machine.Rule, entry: Callable[..., None], arguments: tuple[Any, ...]) -> Any:
    """A C function that runs a rule in Python."""

    def run(call: int) -> None:
        current = machine.current
        before = current.rule, current.call
        current.rule, current.call = rule, call
        try:
            entry(*arguments)
        except BaseException as error:  # noqa: BLE001 - it cannot pass through C
            raised[:] = [error]
            sentence = _sentence(error, type(rule.model.model)._place)
            _native.library.ts_py_fail(call, sentence.encode(errors="replace"), 0.0, 0.0, 0.0)
        finally:
            current.rule, current.call = before

    return _Callback(run)
