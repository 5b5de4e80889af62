"""NumPy's arrays and numbers. A rule reads arrays, and gets new ones by arithmetic on them."""

import sys
from collections.abc import Callable
from typing import Any

from . import collections, maths
from .machine import folded, is_array, is_whole, pick

Operation = Callable[..., Any]

# ---- The compiler has its own version of these four ----


def as_array(items: list[Any]) -> Any:
    return sys.modules["numpy"].array(items)


def is_numpys(number: Any) -> bool | None:
    """Whether a number is one of NumPy's. The compiler says None if it is only at times."""
    return type(number).__module__ == "numpy"


def plain(number: Any) -> Any:
    """One of NumPy's numbers as Python's."""
    return number.item()


def numpys(number: Any, like: Any = None) -> Any:
    """A number as one of NumPy's; with `like`, only if that is."""
    wanted = (like is None or is_numpys(like)) and isinstance(number, int | float)
    return as_array([number])[0] if wanted else number


# ---- Item by item ----


def _power(base: Any, exponent: Any) -> Any:
    if is_whole(base) and is_whole(exponent) and exponent < 0:
        raise ValueError("NumPy cannot raise whole numbers to a negative power; use floats")
    return numpys(maths.power(base, exponent))


OPERATIONS: dict[str, Operation] = {
    "add": lambda a, b: a + b,
    "sub": lambda a, b: a - b,
    "mul": lambda a, b: a * b,
    "truediv": lambda a, b: a / b,
    "floordiv": lambda a, b: a // b,
    "mod": lambda a, b: a % b,
    "pow": _power,
    "and": lambda a, b: a & b,
    "or": lambda a, b: a | b,
    "xor": lambda a, b: a ^ b,
    "lshift": lambda a, b: a << b,
    "rshift": lambda a, b: a >> b,
    "lt": lambda a, b: a < b,
    "le": lambda a, b: a <= b,
    "gt": lambda a, b: a > b,
    "ge": lambda a, b: a >= b,
    "eq": lambda a, b: a == b,
    "ne": lambda a, b: a != b,
}


@folded
def _refuse_table() -> None:
    raise TypeError("a rule can calculate with one row of an array, but not with a whole table")


def _has_items(value: Any) -> bool:
    return is_array(value) or isinstance(value, (list, tuple, range))


def _number(item: Any) -> Any:
    if _has_items(item):
        _refuse_table()
    return numpys(item)


def _numbers(items: Any) -> list[Any]:
    return [_number(item) for item in items]


def each(function: Operation, value: Any) -> Any:
    if _has_items(value):
        return as_array([numpys(function(item)) for item in _numbers(value)])
    return numpys(function(value))


def each_pair(function: Operation, a: Any, b: Any) -> Any:
    if not _has_items(b):
        return each(lambda item: function(item, b), a)
    if not _has_items(a):
        return each(lambda item: function(a, item), b)
    left, right = _numbers(a), _numbers(b)
    size = len(right) if len(left) == 1 else len(left)
    if len(right) not in (1, size):
        raise ValueError(f"arrays of {len(left)} and {len(right)} items do not go together")
    return as_array(
        [numpys(function(left[i % len(left)], right[i % len(right)])) for i in range(size)]
    )


def of_one(function: Operation) -> Operation:
    """NumPy's version of a function."""
    return lambda x: each(function, x)


def of_two(function: Operation) -> Operation:
    return lambda x1, x2: each_pair(function, x1, x2)


def _alike(chosen: Any, a: Any, b: Any) -> Any:
    """As a float, if either is one."""
    return chosen if is_whole(a) and is_whole(b) else float(chosen)


def minimum(a: Any, b: Any) -> Any:
    return _alike(pick((b < a) | (b != b), b, a), a, b)


def maximum(a: Any, b: Any) -> Any:
    return _alike(pick((b > a) | (b != b), b, a), a, b)


def clip(a: Any, a_min: Any, a_max: Any) -> Any:
    raised = a if a_min is None else each_pair(maximum, a, a_min)
    return raised if a_max is None else each_pair(minimum, raised, a_max)


def power(x1: Any, x2: Any) -> Any:
    return each_pair(_power, x1, x2)


def absolute(x: Any) -> Any:
    return each(maths.abs_, x)


def abs_(x: Any) -> Any:
    """The built-in function."""
    if is_array(x):
        return absolute(x)
    return x.length if isinstance(x, tuple) else numpys(maths.abs_(x), x)  # type: ignore[attr-defined]


def pow_(base: Any, exp: Any) -> Any:
    """The built-in function, and in the debug mode `**`."""
    if is_array(base) or is_array(exp):
        return power(base, exp)
    return _power(base, exp) if is_numpys(base) or is_numpys(exp) else maths.power(base, exp)


def round_(number: Any, ndigits: int | None = None) -> Any:
    """The built-in function, which for NumPy's floats rounds ties as NumPy does."""
    if ndigits is None:
        return maths.nearest(number)
    if is_whole(number):
        return numpys(maths.round_whole(int(number), ndigits), number)
    if is_numpys(number) is False:
        return maths.round_float(number, ndigits)
    quick = maths.round_scaled(number, ndigits)
    if is_numpys(number) is None and abs(quick - maths.round_float(number, ndigits)) > 0:
        raise ValueError(f"NumPy and Python round {number} differently; apply float() first")
    return numpys(quick, number)


def around(a: Any, decimals: int = 0) -> Any:
    return each(lambda item: round_(numpys(item), decimals), a)


# ---- Of all the items ----


def total(a: Any) -> Any:
    return numpys(collections.add_up(_number(item) for item in a))


def mean(a: Any) -> Any:
    return numpys(collections.mean(_number(item) for item in a))


def median(a: Any) -> Any:
    return numpys(float(collections.median(_numbers(a))))


def std(a: Any, *, ddof: int = 0) -> Any:
    return numpys(collections.std(_numbers(a), ddof=ddof))


def _place_of_best(a: Any, least: bool) -> int:
    items, best = _numbers(a), 0
    if not items:
        raise ValueError("there is nothing to take the min or max of")
    for i in range(len(items)):
        if items[i] != items[i]:
            return i
        if items[i] < items[best] if least else items[i] > items[best]:
            best = i
    return best


def argmin(a: Any) -> Any:
    return numpys(_place_of_best(a, True))


def argmax(a: Any) -> Any:
    return numpys(_place_of_best(a, False))


def least(a: Any) -> Any:
    return numpys(a[_place_of_best(a, True)])


def most(a: Any) -> Any:
    return numpys(a[_place_of_best(a, False)])


def dot(a: Any, b: Any) -> Any:
    if isinstance(a, tuple) and isinstance(b, tuple) and max(len(a), len(b)) <= 3:
        return numpys(collections.dot(a, b))
    if len(a) != len(b):
        raise ValueError(f"arrays of {len(a)} and {len(b)} items do not go together")
    products = each_pair(lambda x, y: x * y, a, b)
    if len(products) == 0:
        return numpys(0)
    result = products[0]  # and not 0, since NumPy adds True and False as `or`
    for product in products[1:]:
        result = result + product
    return result


def norm(x: Any) -> Any:
    if isinstance(x, tuple) and len(x) <= 3:
        return numpys(collections.norm(x))
    return numpys(maths.sqrt(collections.add_up(float(item) * item for item in _numbers(x))))


def matmul(a: Any, b: Any) -> Any:
    return dot(a, b) if is_array(a) or is_array(b) else a @ b


class Row:
    """The class, to the compiler, of a tuple whose length is not known before the run."""

    _noun = "tuple"
    index, count = collections.index, collections.count


class Array:
    """The class, to the compiler, of an array. The debug mode uses these methods too."""

    _noun = "array"
    sum, mean, std, dot = total, mean, std, dot
    min, max, argmin, argmax = least, most, argmin, argmax

    def any(self: Any) -> Any:
        return numpys(collections.any_(_numbers(self)))

    def all(self: Any) -> Any:
        return numpys(collections.all_(_numbers(self)))

    def tolist(self: Any) -> Any:
        return [plain(item) for item in _numbers(self)]

    def __neg__(self) -> Any:
        return each(lambda item: -item, self)

    def __invert__(self) -> Any:
        return each(lambda item: ~item, self)

    def __bool__(self) -> bool:
        return _refuse_truth()


@folded
def _refuse_truth() -> bool:
    raise TypeError("an array is neither true nor false; use its .any() or .all(), or len()")
