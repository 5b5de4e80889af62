"""Stand-ins for `math`, on the engine's functions, which give the same bits on every machine."""

import math
from typing import Any

from . import machine
from .machine import is_whole, native, pick


@native()
def sine(angle: float) -> float: ...


@native()
def cosine(angle: float) -> float: ...


@native(symbol="ts_atan2")
def arc_tangent(y: float, x: float) -> float: ...


@native(symbol="ts_exp")
def exponential(x: float) -> float: ...


@native(symbol="ts_log")
def logarithm(x: float) -> float: ...


@native(symbol="ts_pow")
def raised(base: float, exponent: float) -> float: ...


@native()
def rounded(x: float, digits: int) -> float: ...


@native()
def quotient(a: int, b: int) -> float: ...


def sin(x: float) -> float:
    return sine(x)


def cos(x: float) -> float:
    return cosine(x)


def tan(x: float) -> float:
    return sine(x) / cosine(x)


def atan2(y: float, x: float) -> float:
    return arc_tangent(y, x)


def angle_of(y: float, x: float) -> float:
    """The same without the sign of a zero, so that straight back is always pi."""
    return arc_tangent(y + 0.0, x + 0.0)


def atan(x: float) -> float:
    return atan2(x, 1.0)


def _other_side(x: float) -> float:
    if math.fabs(x) > 1:
        raise ValueError(f"asin and acos need a number from -1 to 1, not {x}")
    return math.sqrt((1.0 - x) * (1.0 + x))


def asin(x: float) -> float:
    return atan2(x, _other_side(x))


def acos(x: float) -> float:
    return atan2(_other_side(x), x)


def exp(x: float) -> float:
    return exponential(x)


def log(x: float, base: float | None = None) -> float:
    if float(x) <= 0:
        raise ValueError(f"a logarithm needs a number above 0, not {x}")
    return logarithm(x) if base is None else logarithm(x) / log(base)


def _whole_log(x: float, base: float) -> float:
    """Exact at whole powers of the base, so that rounding it down gives the right answer."""
    estimate = log(x, base)
    whole = machine.nearest_whole(estimate)
    return whole if raised(base, whole) == x else estimate


def log2(x: float) -> float:
    return _whole_log(x, 2.0)


def log10(x: float) -> float:
    return _whole_log(x, 10.0)


def sinh(x: float) -> float:
    if math.fabs(x) < 0.03:  # where the difference below would lose its digits
        square = float(x) * float(x)
        return float(x) * (1 + square / 6 * (1 + square / 20 * (1 + square / 42)))
    return (exponential(x) - exponential(-float(x))) / 2


def cosh(x: float) -> float:
    return (exponential(x) + exponential(-float(x))) / 2


def tanh(x: float) -> float:
    return math.copysign(1.0, x) if math.fabs(x) > 20 else sinh(x) / cosh(x)


def sqrt(x: float) -> float:
    if float(x) < 0:
        raise ValueError(f"a square root needs a number of at least 0, not {x}")
    return math.sqrt(x)


def _sum_of_squares(parts: tuple[float, ...], scale: float) -> float:
    last = parts[-1] * scale
    return _sum_of_squares(parts[:-1], scale) + last * last if parts[1:] else last * last


def _sizes(parts: tuple[float, ...]) -> tuple[float, ...]:
    return (math.fabs(parts[0]), *_sizes(parts[1:])) if parts else ()


def hypot(x: float, /, *others: float) -> float:
    sizes = _sizes((x, *others))
    most = max(0.0, *sizes)
    # A power of two changes no digit, and keeps the squares from overflowing or vanishing.
    scale = pick(most > 1e150, 2.0**-600, pick(most < 1e-150, 2.0**600, 1.0))
    return float(pick(most == math.inf, most, math.sqrt(_sum_of_squares(sizes, scale)) / scale))


def dist(p: Any, q: Any) -> float:
    if isinstance(p, tuple) and len(p) <= 3 and isinstance(q, tuple) and len(q) <= 3:
        rise = (p[2] if len(p) > 2 else 0.0) - (q[2] if len(q) > 2 else 0.0)
        if min(len(p), len(q)) > 1:
            return hypot(float(p[0]) - q[0], float(p[1]) - q[1], rise)
    if len(p) != len(q):
        raise ValueError(f"points of {len(p)} and {len(q)} numbers have no distance")
    length = 0.0
    for i in range(len(p)):
        length = hypot(length, float(p[i]) - q[i])
    return length


def fmod(x: float, y: float) -> float:
    if y == 0:
        raise ZeroDivisionError("division by zero")
    return machine.remainder(x, y)


def _whole_power(base: int, exponent: int) -> int:
    result = 1
    for _ in range(exponent):
        result *= base
    return result


def power(base: Any, exponent: Any) -> Any:
    """The `**` operator."""
    if is_whole(base) and is_whole(exponent) and exponent >= 0:
        return _whole_power(int(base), int(exponent))
    return float_power(base, exponent)


def float_power(x: float, y: float) -> float:
    base, exponent = float(x), float(y)
    if exponent == 2:
        return base * base
    if exponent == 0.5:
        return sqrt(base + 0.0)
    if base == 0 and exponent < 0:
        raise ZeroDivisionError("division by zero: 0 to a negative power")
    if exponent == machine.floor(exponent) and 0 <= exponent <= 64:
        result = 1.0
        for _ in range(int(exponent)):
            result *= base
        return result
    if not base < 0 or exponent != exponent:
        return raised(base, exponent)
    if exponent != machine.floor(exponent):
        raise ValueError(f"{base} cannot be raised to the power {exponent}, which is not whole")
    return raised(-base, exponent) * (
        -1.0 if math.fabs(machine.remainder(exponent, 2)) == 1 else 1.0
    )


def modulo(a: float, b: float) -> float:
    """The `%` operator on floats, whose result has the sign of `b`."""
    rest = machine.remainder(a, b)
    if rest == 0:
        return math.copysign(0.0, b)
    return rest + b if (rest < 0) != (b < 0) else rest


def floor_divide(a: float, b: float) -> float:
    rest = machine.remainder(a, b)
    near = (a - rest) / b - (rest != 0 and (rest < 0) != (b < 0))
    if near == 0:
        return math.copysign(0.0, a / b)
    whole = machine.floor(near)
    return whole + 1 if near - whole > 0.5 else whole


def floor(x: float) -> int:
    return int(x) if is_whole(x) else int(machine.floor(x))


def ceil(x: float) -> int:
    return int(x) if is_whole(x) else -int(machine.floor(-x))


def trunc(x: float) -> int:
    return int(x)


def nearest(x: float) -> int:
    return int(x) if is_whole(x) else int(machine.nearest_whole(x))


def round_whole(x: int, ndigits: int) -> int:
    if ndigits >= 0:
        return x
    unit = _whole_power(10, -int(ndigits))
    count, rest = x // unit, x % unit
    return (count + (rest > unit - rest or (rest == unit - rest and count % 2 == 1))) * unit


def round_float(x: float, ndigits: int) -> float:
    machine.note("corrected")
    if ndigits < -22:
        raise ValueError(f"a rule can round to at most 22 places before the point, not {-ndigits}")
    return rounded(x, ndigits)


def round_scaled(x: float, ndigits: int) -> float:
    """As NumPy rounds."""
    scale = float_power(10.0, abs(ndigits))
    if ndigits < 0:
        return machine.nearest_whole(x / scale) * scale
    return machine.nearest_whole(x * scale) / scale


def abs_(x: Any) -> Any:
    if is_whole(x):
        whole = int(x)
        return pick(whole < 0, -whole, whole)
    return math.fabs(x)


def divmod_(a: float, b: float) -> tuple[float, float]:
    return a // b, a % b


def radians(x: float) -> float:
    return float(x) * (math.pi / 180)


def degrees(x: float) -> float:
    return float(x) * (180 / math.pi)


def isnan(x: float) -> bool:
    return float(x) != float(x)


def isinf(x: float) -> bool:
    return math.fabs(x) == math.inf


def isfinite(x: float) -> bool:
    return math.fabs(x) < math.inf


def isclose(a: float, b: float, rel_tol: float = 1e-9, abs_tol: float = 0.0) -> bool:
    allowed = max(rel_tol * max(math.fabs(a), math.fabs(b)), abs_tol)
    x, y = float(a), float(b)
    return x == y or (isfinite(x - y) and math.fabs(x - y) <= allowed)


def sign(x: float) -> float:
    result: float = pick(x != x, math.nan, int(x > 0) - int(x < 0))
    return result
