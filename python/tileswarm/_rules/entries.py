"""What the engine calls: each passes the call's values to a user's method, and takes its result."""

import math
from collections.abc import Callable
from typing import Any

from . import machine
from .fields import Param, vector_at
from .ground import Square
from .machine import cell, farthest, folded, read, rule, write
from .social import message_in_hand, set_network
from .vector import Vec

Method = Callable[..., Any]

AGENTS_A_TILE = 3000  # as the engine chooses an arity


def plain(method: Method, *arguments: Any) -> None:
    method(*arguments)


def claimed(method: Method, *arguments: Any) -> None:
    result = method(*arguments, read(cell("call.value", "double")))
    write(cell("call.value", "double"), 0.0 if result is None else float(result))


def won(method: Method, *arguments: Any) -> None:
    method(*arguments, read(cell("call.value", "double")))


def received(method: Method, *arguments: Any) -> None:
    method(*arguments, message_in_hand())


def hit_wall(method: Method, *arguments: Any) -> None:
    method(*arguments, vector_at("call.move"))


def stop_at_wall(agent: Any, _: Any, normal: Vec) -> None:
    """What the engine does by default, for a model in which only some kinds have `hit_wall`."""
    v = agent.velocity
    agent.velocity = Vec(0 if v.x * normal.x < 0 else v.x, 0 if v.y * normal.y < 0 else v.y, v.z)


def patches(method: Method, model: Any) -> None:
    for along in range(read(cell("row.count", "i32"))):
        patch = Square(along, 0, 0)
        if not patch.is_wall:
            method(model, patch)


def metric(method: Method, model: Any) -> None:
    result = method(model)
    write(cell("call.value", "double"), math.nan if result is None else float(result))


@folded
def _sentence(outcome: Any) -> int:
    if outcome is not False and not isinstance(outcome, str):
        raise TypeError('`outcome` must return a sentence, such as "All are safe", or None')
    return machine.keep(outcome.encode()) if outcome else 0


def outcome(method: Method, model: Any) -> None:
    result = method(model)
    if result is not None:
        write(cell("call.sentence", "address"), _sentence(result))


# ---- Settings, which are always compiled ----


def _value_of(setting: Any) -> Any:
    if isinstance(setting, Param):
        return setting._read()
    return setting if isinstance(setting, (int, float)) else setting(rule().model.model)


def set_number(member: str, index: int, setting: Any) -> None:
    write(cell(member, "double", index), _value_of(setting))


def set_eight_ways(layer: int) -> None:
    write(cell("layout.diffuses_to_eight", "i8"), True, layer)


def set_count(index: int, setting: Any) -> None:
    count = _value_of(setting)
    if not 0 <= count < 1e15:
        raise ValueError(f"a count of agents cannot be {count}")
    write(cell("layout.count", "size", index), round(count))
    write(cell("call.value", "double"), read(cell("call.value", "double")) + count)


def set_links(index: int, shape: int, degree: Any, rewiring: Any) -> None:
    set_network(index, shape, _value_of(degree), _value_of(rewiring))


def _free_step() -> float:
    """A move that is long, but costs nothing: it needs no larger tiles than there would be."""
    size, population = read(cell("layout.size", "double")), read(cell("call.value", "double"))
    if size == 0:
        return float(read(cell("layout.tile", "double")))
    return float(size / max(10, 2.001 * math.ceil(math.sqrt(population / AGENTS_A_TILE))))


def set_capacity(setting: Any) -> None:
    most = _value_of(setting)
    if not 1 <= most < 1e9 or most != int(most):
        raise ValueError(f"a cell's capacity must be a whole number from 1, not {most}")
    write(cell("layout.capacity", "i32"), int(most))


@folded
def _hops() -> bool:
    return rule().model.place_of("hops") is not None


def set_reach(sight: Any, step: Any, patch: Any, spot: Any) -> None:
    """Declares how far agents look and move, from what the rules have been seen to ask."""
    map_cell = read(cell("layout.cell", "double"))
    unit = map_cell if map_cell > 0 else 1.0
    side = unit if patch is None else _value_of(patch)
    if not side > 0:
        raise ValueError(f"the side of a patch cannot be {side}")
    declared = 0.0 if sight is None else _value_of(sight)
    radius = max(declared, farthest("sight")[0], farthest("cells")[0] * unit)

    longest, varies = farthest("step")
    if step is not None:
        longest = max(longest, _value_of(step))
    elif rule().model.lattice:
        longest = max(longest, radius if varies else 0.0, 1.5 * unit)
    else:  # a move as long as the sight costs nothing
        longest = max(longest, radius, _free_step() * varies)

    if _hops():  # as far as the corner of the square that it sees
        longest = max(longest, 1.5 * radius)

    reach, reach_varies = farthest("reach")
    if reach_varies or farthest("patches")[1]:
        reach = max(reach, 1.0, min(radius / side, 1e6))
    write(cell("layout.range", "double"), radius)
    write(cell("layout.max_move", "double"), min(longest, 1e12))
    write(cell("layout.spot", "double"), unit if spot is None else _value_of(spot))
    write(cell("layout.patch", "double"), side)
    write(cell("layout.patch_reach", "i32"), math.ceil(reach))
