"""Lists, sets and dicts whose answer depends on when, or by what, Python looks at their items."""

import enum

import pytest

import tileswarm as ts

GOODS = frozenset({0, 1, 2})
PRICES = {2: 1.5, 0: 2.5, 1: 3.5}


class Side(str, enum.Enum):
    LEFT = "left"


class Crop:
    def __init__(self, worth):
        self.worth = worth

    def __eq__(self, other):
        return self.worth == other.worth

    def __hash__(self):
        return self.worth


WHEAT, SAME_WHEAT = Crop(3), Crop(3)


def model_of(function):
    class Case(ts.Model):
        n = ts.Param(3, live=True)

        class Idle(ts.Agent): ...

        @ts.metric
        def value(self):
            return function(self.n)

    return Case


def extending(n):
    seen, sums = [0], [1]
    seen.extend(i % n for i in range(9) if i % n not in seen)
    sums += (sums[-1] + i for i in range(n))
    seen += seen
    return 100 * len(seen) + sums[-1]


def equal_keys(n):
    return (Side.LEFT in {"left": n, "right": 0}) + 2 * (SAME_WHEAT in {WHEAT: n})


def frozen_set(n):
    return set(range(n)) == GOODS


def items_in_any_order(n):
    return {n: 1, 0: 2}.items() == {0: 2, 3: 1}.items()


SIDES = lambda v: v.x - v.y, lambda v: v.y - v.x


def lambdas_on_one_line(n):
    return SIDES[0](ts.Vec(n, 1)) + 10 * SIDES[1](ts.Vec(n, 1))


CASES = extending, equal_keys, frozen_set, items_in_any_order, lambdas_on_one_line


@pytest.mark.parametrize("case", CASES)
def test_it_gives_what_python_gives(case):
    world = ts.World(model_of(case))
    for n in 3, 4:
        world.set(n=n)
        assert world.metrics["value"] == case(n)


def constant_keys(n):
    return set(range(n)) == PRICES.keys()


def thinning_a_dict(n):
    stock = {0: 0, 1: 0, 2: n}
    for good, amount in stock.items():
        if amount == 0:
            del stock[good]
    return len(stock)


def thinning_a_set(n):
    left = set(range(n))
    for each in left:
        left.discard(each)
    return len(left)


@pytest.mark.parametrize(
    ("case", "debug", "sentence"),
    [
        (constant_keys, False, "apply set"),
        (thinning_a_dict, False, "changed size"),
        (thinning_a_set, False, "changed size"),
        (thinning_a_set, True, "changed size"),
    ],
)
def test_it_fails_with_its_line_in_place_of_another_answer(case, debug, sentence):
    with pytest.raises(ts.ModelError, match=rf"_long.py:\d+: .*{sentence}"):
        ts.World(model_of(case), debug=debug)
