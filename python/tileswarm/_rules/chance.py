"""Stand-ins for `random` and `numpy.random`, on the engine's draws."""

from collections.abc import Iterable
from typing import Any

from . import collections, maths
from .machine import CHANGING, floor, is_whole, native
from .vector import Vec


@native("chance", CHANGING)
def draw() -> float: ...


@native("chance", CHANGING)
def draw_normal() -> float: ...


@native("chance", CHANGING)
def draw_direction() -> Vec: ...


def random() -> float:
    return draw()


def uniform(low: float = 0.0, high: float = 1.0) -> float:
    return low + (high - low) * draw()


def gauss(mu: float = 0.0, sigma: float = 1.0) -> float:
    return mu + sigma * draw_normal()


def standard_normal() -> float:
    return draw_normal()


def normal(loc: float = 0.0, scale: float = 1.0) -> float:
    return gauss(loc, scale)


def lognormvariate(mu: float, sigma: float) -> float:
    return maths.exp(gauss(mu, sigma))


def exponential(scale: float = 1.0) -> float:
    return -maths.log(1 - draw()) * scale


def expovariate(lambd: float = 1.0) -> float:
    return exponential() / lambd


def gammavariate(alpha: float, beta: float = 1.0) -> float:
    """By Marsaglia and Tsang's method."""
    if not (alpha > 0 and beta > 0):
        raise ValueError(f"a gamma distribution needs numbers above 0, not {alpha} and {beta}")
    d = alpha + (alpha < 1) - 1 / 3
    while True:
        x = draw_normal()
        root = 1 + x / maths.sqrt(9 * d)
        v = root * root * root
        if v > 0 and maths.log(1 - draw()) < x * x / 2 + d * (1 - v + maths.log(v)):
            return d * v * beta * (maths.raised(1 - draw(), 1 / alpha) if alpha < 1 else 1.0)


def betavariate(alpha: float, beta: float) -> float:
    first = gammavariate(alpha)
    return first / (first + gammavariate(beta)) if first > 0 else 0.0


def poisson(lam: float = 1.0) -> int:
    """Counts arrivals, so it takes time in proportion to its mean."""
    count, time = 0, exponential()
    while time < lam:
        count, time = count + 1, time + exponential()
    return count


def binomial(n: int, p: float) -> int:
    return int(collections.add_up(draw() < p for _ in range(n)))


def _has_fraction(number: float) -> bool:
    return not is_whole(number) and number != floor(number)


def randrange(start: int, stop: int | None = None, step: int = 1) -> int:
    low, high = (0, start) if stop is None else (start, stop)
    if _has_fraction(low) or _has_fraction(high) or _has_fraction(step):
        raise ValueError("whole numbers are drawn between whole numbers; use int(), or uniform")
    count = collections.range_length(low, high, step)
    if count <= 0:
        raise ValueError(f"there is no whole number to draw from {low} to below {high}")
    return low + step * int(draw() * count)


def randint(a: int, b: int) -> int:
    return randrange(a, b + 1)


def integer_below(low: int, high: int | None = None) -> int:
    """NumPy's `randint`, which leaves out its upper end."""
    return randrange(low, high)


def choice(items: Any) -> Any:
    if len(items) == 0:
        raise IndexError("there is nothing to choose from; check first that the list is not empty")
    return items[randrange(len(items))]


def _weighted(items: Any, weights: Any) -> Any:
    if len(weights) != len(items):
        raise ValueError(f"there are {len(items)} items and {len(weights)} weights")
    if collections.any_(weight < 0 for weight in weights):
        raise ValueError("a weight is below 0")
    left, last = draw() * collections.add_up(weights), -1
    for i in range(len(items)):
        if weights[i] > 0 and left >= 0:
            left, last = left - weights[i], i
    if last < 0:
        raise ValueError("there is nothing to choose from: no weight is above 0")
    return items[last]


def choices(population: Any, weights: Any = None, k: int = 1) -> list[Any]:
    return [numpy_choice(population, p=weights) for _ in range(k)]


def numpy_choice(a: Any, *, p: Any = None) -> Any:
    items = range(a) if is_whole(a) else a
    return choice(items) if p is None else _weighted(items, p)


def shuffle(items: list[Any]) -> None:
    for i in range(len(items) - 1, 0, -1):
        j = randrange(i + 1)
        items[i], items[j] = items[j], items[i]


def sample(population: Iterable[Any], k: int) -> list[Any]:
    items = list(population)
    if not 0 <= k <= len(items):
        raise ValueError(f"a sample of {k} cannot be drawn from {len(items)}")
    shuffle(items)
    return items[:k]
