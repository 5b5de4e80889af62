"""The engine's functions by which rules change the world."""

from .machine import AGENT, LIVING, STEP, Address, native
from .vector import Vec


@native("`become`", AGENT)
def become(kind: int) -> None: ...


@native("`die`", LIVING)
def die() -> None: ...


@native("`spawn`", LIVING)
def spawn(kind: int, offset: Vec) -> int: ...


@native("`claim`", STEP)
def claim_agent(slot: int, value: float, place: Address) -> None: ...


@native("`claim`", STEP)
def claim_patch(layer: int, most: float, place: Address) -> None: ...


@native("`claim`", STEP)
def claim_exclusively(target: int, value: float) -> None: ...


@native("`add`", LIVING)
def patch_add(layer: int, amount: float) -> None: ...


@native("`take`", STEP)
def take_agent(kinds: int) -> bool: ...


@native("`take`", STEP)
def take_patch(layer: int, amount: float) -> bool: ...


@native("`wander`", STEP)
def random_step(diamond: bool) -> Vec: ...


@native("`jump`", STEP)
def jump() -> None: ...


@native("`place`", ("populate", "after_tick"))
def begin_placing(kind: int) -> int: ...


@native("`place`", ("populate", "after_tick"))
def place(at: Vec) -> int: ...
