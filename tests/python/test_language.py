"""A compiled rule means what it means in Python."""

import enum
import math
import random
import statistics
from typing import NamedTuple

import numpy as np
import pytest
from support import write_model

import tileswarm as ts
from tileswarm._model.building import build

TABLE = [[1.5, 2.5], [3.5, 4.5], [5.5, 6.5]]
GRID = np.arange(12).reshape(3, 4)
NESTED = {"a": {"c": 1}, "b": {"c": 2.5}}
PAYOFF = {("c", "c"): 3, ("c", "d"): 0, ("d", "c"): 5, ("d", "d"): 1}


class Mood(enum.Enum):
    CALM = 1
    ANGRY = 5


class Span(NamedTuple):
    low: float
    high: float = 10

    @property
    def width(self):
        return self.high - self.low


def scaled(value, *, by=2):
    return value * by


# Each takes numbers that are not known when it is compiled.


def loops(n, x):
    total = 0
    for i in range(n, -n, -2):
        if i % 3 == 0:
            continue
        total += i * x
        if total < -100:
            break
    else:
        total += 1000
    while n > 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        total += 1
    return total


def lists(n, x):
    items = [i * i % 7 for i in range(abs(n) + 3)]
    items.append(x)
    items += [1, 2]
    items[0] = items.pop() + items.pop(1)
    items.remove(1)
    shared = items
    shared.extend([0] * 2)
    return sum(i * item for i, item in enumerate(items[::-1] + items[1:-2])) + items.count(0)


def sorting(n, x):
    pairs = [(i * n % 5, i) for i in range(23)]
    by_first = sorted(pairs, key=lambda pair: pair[0], reverse=x > 0)
    pairs.sort()
    return sum(i * (a[1] - 2 * b[1]) for i, (a, b) in enumerate(zip(by_first, pairs, strict=True)))


def nothing(n, x):
    best = None
    for value in (x, n, 0.25):
        if value > 1 and (best is None or value < best):
            best = value
    other = next((i for i in range(n) if i > 4), None)
    return (best or -1) + (other if other is not None else -10) + min([], default=100)


def laziness(n, x):
    seen = []

    def look(i):
        seen.append(i)
        return i > x

    return (
        any(look(i) for i in range(9)) + all(look(i) for i in reversed(range(n))) + 10 * len(seen)
    )


def tables(n, x):
    move = "c" if x > 0 else "d"
    mood = Mood.ANGRY if n > 0 else Mood.CALM
    row = np.dot(GRID[n % 3] * x, GRID[1] + GRID[0]) + max(GRID[n % 3] * 2)
    return row + TABLE[n % 3][-1] + GRID[n % 3, 2] + PAYOFF[move, "d"] + mood.value + (n in (7, 8))


def records(n, x):
    span = Span(x)
    if n > 0:
        span = Span(high=n, low=0.5)
    a, (b, c) = n, (x, span.width)
    a, b = b, a
    return a - b + scaled(c, by=3) + (0 < x <= n != 3) + max(n, x, 2) + statistics.fmean([n, x])


def rounding(n, x):
    whole = round(x) + math.floor(x) + math.ceil(x) + int(x) + (n << 2) + (n >> 1) + (n & 6) + ~n
    return whole + x % 1.5 + x // -0.75 + n % -4 + n // 3 + divmod(n, 5)[1] + abs(x) + n**2 + x**3


def matching(n, x):
    match "low" if x < 0 else "high" if x > 3 else "middle":
        case "low" | "middle" if n != 0:
            found = NESTED["a" if n > 0 else "b"]["c"]
        case "high":
            found = statistics.median([n, x, 5, 6])
        case _:
            found = 9
    return found


def names(n, x):
    total = 0
    for item in (n, 2):
        total += item
    for item in ((1, x), (n, 0.5)):
        total += item[0] * item[1]
    first = [n]
    second = first
    second *= 2
    return total + len(first) + round(x + 0.175, 2)


def late_branch(n, x):
    last, total = None, 0
    for i in range(3):
        if last is not None:
            total += sum([last, x])
        total += [(i, n)][0][1]
        last = i
    return total


CASES = (
    late_branch,
    names,
    matching,
    loops,
    lists,
    sorting,
    nothing,
    laziness,
    tables,
    records,
    rounding,
)


class Cases(ts.Model):
    n = ts.Param(0, min=-100, live=True)
    x = ts.Param(0.0, min=-100, live=True)
    which = ts.Param(0, live=True)

    class Idle(ts.Agent): ...

    @ts.metric
    def value(self):
        return CASES[self.which](self.n, self.x)


@pytest.mark.parametrize("debug", [False, True])
@pytest.mark.parametrize("case", CASES)
def test_a_function_gives_what_python_gives(case, debug):
    world = ts.World(Cases, which=CASES.index(case), debug=debug)
    for n, x in (7, 2.5), (-5, -3.5), (0, 0.0), (12, -0.125), (3, 40.75):
        world.set(n=n, x=x)
        assert world.metrics["value"] == case(n, x), (n, x)


def expression(dice, depth):
    if depth == 0:
        return dice.choice(["n", "x", "n", "x", "3", "-2", "0.5", "True"])
    a, b, c = (expression(dice, depth - 1) for _ in range(3))
    return dice.choice(
        [
            f"({a} {dice.choice('+-*')} {b})",
            f"({a} {dice.choice(['/', '//', '%'])} ({b} or 7))",
            f"({a} {dice.choice(['<', '<=', '==', '!=', 'and', 'or'])} {b})",
            f"({a} if {b} else {c})",
            f"{dice.choice(['min', 'max'])}({a}, {b}, {c})",
            f"{dice.choice(['abs', 'int', 'round', 'float', '-', 'bool'])}({a})",
        ]
    )


def test_random_expressions_give_what_python_gives(tmp_path):
    dice = random.Random(1)
    expressions = [expression(dice, 3) for _ in range(30)]
    text = "import tileswarm as ts\nclass M(ts.Model):\n    class A(ts.Agent): ...\n"
    text += "    n = ts.Param(0, min=-99, live=True)\n    x = ts.Param(0.0, min=-99, live=True)\n"
    for i, each in enumerate(expressions):
        text += (
            f"    @ts.metric\n    def m{i}(p):\n        n, x = p.n, p.x\n        return {each}\n"
        )
    world = ts.World(write_model(tmp_path, text))
    for _ in range(100):
        values = {"n": dice.randint(-9, 9), "x": dice.choice([0.0, 1.0, dice.uniform(-9, 9)])}
        world.set(**values)
        found = world.metrics
        for i, each in enumerate(expressions):
            assert found[f"m{i}"] == eval(each, dict(values)), (each, values)


FUNCTIONS = (math.sin, math.cos, math.tan, math.atan, math.asin, math.acos, math.exp, math.log)
FUNCTIONS += (math.log2, math.log10, math.sinh, math.cosh, math.tanh, math.sqrt)


class Elementary(ts.Model):
    x = ts.Param(0.5, live=True)
    which = ts.Param(0, live=True)

    class Idle(ts.Agent): ...

    @ts.metric
    def value(self):
        x = self.x
        return (
            *(math.sin(x), np.cos(x), math.tan(x), math.atan(x), math.asin(x), math.acos(x)),
            *(math.exp(x), math.log(x), math.log2(x), math.log10(x), math.sinh(x), math.cosh(x)),
            *(math.tanh(x), math.sqrt(x), x**1.7),
        )[self.which]


def test_maths_is_ours_in_both_modes_and_accurate():
    compiled, debugged = ts.World(Elementary), ts.World(Elementary, debug=True)
    dice, differences = random.Random(2), 0
    for which, function in enumerate([*FUNCTIONS, lambda x: x**1.7]):
        for x in (dice.random() ** 3 for _ in range(20)):
            compiled.set(which=which, x=x)
            debugged.set(which=which, x=x)
            found = compiled.metrics["value"]
            assert found == debugged.metrics["value"]
            assert found == pytest.approx(function(x), rel=2e-14, abs=0)
            differences += found != function(x)
    assert differences > 0, "the C library's functions would not differ from themselves"


class Chance(ts.Model):
    class Drawer(ts.Agent):
        count = 3000
        die_roll, normal, wait, weighted, first, events, share, hits = (
            ts.Field() for _ in range(8)
        )

        def setup(self, p):
            self.die_roll = random.randint(1, 6)
            self.normal = np.random.normal(5, 2)
            self.wait = random.expovariate(4)
            self.weighted = random.choices([0, 1, 2], weights=[1, 0, 3])[0]
            self.first = random.sample(range(5), 2)[0]
            self.events = np.random.poisson(3)
            self.share = random.betavariate(0.5, 2)
            self.hits = np.random.binomial(4, 0.25)


def test_the_random_modules_draw_from_the_seed_with_the_right_distributions():
    world = ts.World(Chance)
    random.seed(99)
    assert ts.World(Chance, debug=True).hash == world.hash != ts.World(Chance, seed=2).hash
    drawn = world.agents
    assert set(drawn.die_roll) == {1, 2, 3, 4, 5, 6}
    assert set(drawn.weighted) == {0, 2}
    means = drawn[
        ["die_roll", "normal", "wait", "weighted", "first", "events", "share", "hits"]
    ].mean()
    assert list(means) == pytest.approx([3.5, 5, 0.25, 1.5, 2, 3, 0.2, 1], rel=0.06)
    assert list(drawn[["normal", "events", "share"]].std()) == pytest.approx(
        [2, 3**0.5, 0.214], rel=0.06
    )


def test_a_constant_that_stays_is_not_compiled_again():
    assert build(Cases) is build(Cases)


def test_a_constant_that_changes_is_compiled_anew():
    factor, table = 2, [1]

    class Constant(ts.Model):
        class Idle(ts.Agent): ...

        @ts.metric
        def value(self):
            return factor * table[0]

    assert ts.World(Constant).metrics["value"] == 2
    factor = 3
    assert ts.World(Constant).metrics["value"] == 3
    table[0] = 5
    assert ts.World(Constant).metrics["value"] == 15


@pytest.mark.parametrize("debug", [False, True])
def test_a_world_keeps_the_constants_that_it_was_made_with(debug):
    factor, table, row = 2, [1], np.array([100.0])

    class Constant(ts.Model):
        extra = 10

        class Idle(ts.Agent): ...

        @ts.metric
        def value(self):
            return factor * table[0] + self.extra + row[0]

    world = ts.World(Constant, debug=debug)
    factor, table[0], Constant.extra, row[0] = 3, 5, 20, 200
    later = ts.World(Constant, debug=debug)
    assert (world.metrics["value"], later.metrics["value"]) == (112, 235)
