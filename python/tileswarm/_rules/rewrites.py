"""What the debug mode puts in place of syntax that means more in a rule than in plain Python."""

import operator
import sys
from types import MethodType
from typing import Any

from . import arrays
from .machine import current, is_array
from .others import Other, above


def update(owner: Any, name: str, sign: str, method: str, value: Any) -> None:
    """`owner.name += value`. `owner` comes from `before_update`."""
    agent, old = owner
    if isinstance(agent, Other):
        agent._update(name, sign, value)
    else:
        setattr(agent, name, getattr(operator, f"i{method}")(old, value))


def before_update(owner: Any, name: str) -> tuple[Any, Any]:
    """Python reads the old value before it works out the change."""
    return owner, None if isinstance(owner, Other) else getattr(owner, name)


class _Items:
    def __init__(self, owner: Any, name: str) -> None:
        self._owner, self._name = owner, name

    def __getitem__(self, index: int) -> "_Change":
        return _Change()

    def __setitem__(self, index: int, value: Any) -> None:
        sign, operand = (value.sign, value.operand) if isinstance(value, _Change) else ("", value)
        self._owner._update_item(self._name, index, sign, operand)


class _Change:
    """Stands for an item while `+=` or the like is applied to it."""

    sign, operand = "", None

    def _by(self, sign: str, operand: Any) -> "_Change":
        self.sign, self.operand = sign, operand
        return self

    __iadd__, __isub__, __imul__, __itruediv__, __ifloordiv__, __imod__ = (
        lambda self, operand, sign=sign: self._by(sign, operand)
        for sign in ("+", "-", "*", "/", "//", "%")
    )


def items_of(owner: Any, name: str) -> Any:
    """`owner.name`, where one of its items is assigned to."""
    return _Items(owner, name) if hasattr(type(owner), "_update_item") else attribute(owner, name)


def attribute(owner: Any, name: str) -> Any:
    """A constant as it was when the world was made, or our version of an array's method."""
    if current.call and current.rule:
        if is_array(owner) and name in vars(arrays.Array):
            return MethodType(vars(arrays.Array)[name], owner)
        if current.rule.model.constants.has(owner, name):
            return current.rule.model.constants.get(owner, name)
    return getattr(owner, name)


def same(a: Any, b: Any) -> bool:
    """`is`, by which an agent is itself however it was found."""
    return bool(a == b) if isinstance(a, Other) or isinstance(b, Other) else a is b


def super_here() -> Any:
    frame = sys._getframe(1)
    cls, first = frame.f_locals["__class__"], frame.f_locals[frame.f_code.co_varnames[0]]
    return above(cls, first) if isinstance(first, Other) else super(cls, first)


def power(base: Any, exponent: Any) -> Any:
    plain = all(isinstance(it, int | float) or arrays.is_numpys(it) for it in (base, exponent))
    ours = current.call and (plain or is_array(base) or is_array(exponent))
    return arrays.pow_(base, exponent) if ours else base**exponent


class Exponent:
    """The right side of `**=`."""

    __array_ufunc__ = None

    def __init__(self, exponent: Any) -> None:
        self._exponent = exponent

    def __rpow__(self, base: Any) -> Any:
        return power(base, self._exponent)
