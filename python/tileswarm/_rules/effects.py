"""The engine's functions by which rules change the world."""

# ruff: noqa: ARG001 - a native function is declared by its signature
from typing import NoReturn

from .machine import AGENT, STEP, native
from .vector import Vec

_LIVING = (*STEP, "claimed", "won", "hit_wall")


def _declared() -> NoReturn:
    raise NotImplementedError


@native("`become`", AGENT)
def become(kind: int) -> None:
    _declared()


@native("`die`", _LIVING)
def die() -> None:
    _declared()


@native("`spawn`", _LIVING)
def spawn(kind: int, offset: Vec) -> int:
    _declared()


@native("`claim`", STEP)
def claim_agent(slot: int, value: float) -> None:
    _declared()


@native("`claim`", STEP)
def claim_patch(layer: int, most: float) -> None:
    _declared()


@native("`add`", _LIVING)
def patch_add(layer: int, amount: float) -> None:
    _declared()


@native("`take`", STEP)
def take_agent(kinds: int) -> bool:
    _declared()


@native("`take`", STEP)
def take_patch(layer: int, amount: float) -> bool:
    _declared()


@native("`wander`", STEP)
def random_step(diamond: bool) -> Vec:
    _declared()


@native("`jump`", STEP)
def jump() -> None:
    _declared()


@native("`place`", ("populate", "after_tick"))
def place(kind: int, at: Vec) -> bool:
    _declared()
