"""The cells of a lattice, as an agent's `cells` gives them."""

import math
from typing import Any, NamedTuple

from . import senses
from .fields import vector_at
from .ground import layer_named
from .machine import STEP, Opaque, cell, expect, folded, native, note, read, rule
from .vector import Vec


class _Spot(NamedTuple):
    centre: Vec  # on a torus, of the image that was nearest


class Cell(Opaque, _Spot):
    """A cell near an agent. Its layers of patches can be read by name."""

    __slots__ = ()
    _noun = "cell"

    @property
    def position(self) -> Vec:
        width, height = _extent()
        return Vec(self.centre.x % width, self.centre.y % height)

    @property
    def offset(self) -> Vec:
        """From the agent, where it is now."""
        way = self.centre - vector_at("agent.position")
        if not rule().model.space._periodic:
            return way
        width, height = _extent()
        return Vec(way.x - round(way.x / width) * width, way.y - round(way.y / height) * height)

    @property
    def distance(self) -> float:
        return self.offset.length

    def agents(self, kind: Any = None) -> list[senses.Neighbour]:
        """The other agents that stand on it."""
        note("asks who is on a cell")
        note_looking_for(kind)
        way, side = self.offset, read(cell("layout.patch", "double"))
        radius = round(max(math.fabs(way.x), math.fabs(way.y)) / side)
        found = senses.around(radius, senses.mask_of(kind), False)
        return [other for other in found if (other.offset - way).length < side / 2]

    def __getattr__(self, name: str) -> Any:
        expect("patches", None)
        return senses.patch_at(layer_named(name, Cell), vector_at("agent.position") + self.offset)

    @staticmethod
    def _why_not_set(name: str) -> str:
        return f"a cell's `{name}` cannot be set; move there, and use self.take or self.add"


@folded
def _includes_own(kinds: int) -> bool:
    table, kind = rule().model, rule().kind
    return kind is not None and bool(kinds >> table.index_of(kind) & 1)


def note_looking_for(kind: Any) -> None:
    if _includes_own(senses.mask_of(kind)):
        note("looks at its like")


def _extent() -> tuple[float, float]:
    return read(cell("layout.width", "double")), read(cell("layout.height", "double"))


@native("`cells`", STEP)
def cells_around(radius: int, diamond: bool, free: bool) -> list[Cell]: ...


@native("moving", STEP)
def move_now(offset: Vec) -> bool: ...
