"""The base of every model."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import TYPE_CHECKING, Any, TypeVar, overload

from .._errors import Place, suggestion
from .._pickling import Luggage
from .._source import text_of
from . import areas, chance, effects, senses
from .areas import Area
from .fields import Patch, Setting, layer_index, refuse
from .ground import LETTERS
from .machine import RUNNING, cell, folded, note, read, rule
from .others import Contact, find_agent
from .senses import Child, index_of, mask_of
from .social import Kind
from .space import Space, Torus
from .vector import Vec, as_vector

Method = TypeVar("Method", bound=Callable[..., Any])


def metric(method: Method) -> Method:
    """Marks a model's method as a metric. It returns a number, or None for no value.

    Its docstring is its help. The count of each kind is a metric already.
    """
    method.is_metric = True  # type: ignore[attr-defined]
    return method


class Model:
    """A model. Subclass it, and put parameters, patches, kinds and metrics in the class.

    The first paragraph of its docstring is its summary, and the page shows the whole as Markdown.
    Rules get the model as `p`. The engine calls whichever of these it has:

    - ``check(self)``: raises ValueError if the parameters do not fit together.
    - ``setup_patch(self, patch)``, ``step_patch(self, patch)``: for each patch, at the start and
      in every tick.
    - ``populate(self)``: at the start, to `place` agents besides those of each kind's ``count``.
    - ``after_tick(self)``: at tick 0 and after every tick, to set fields, its own or agents'.
    - ``outcome(self)``: returns a sentence once the run is over.

    Attributes
    ----------
    space : Torus, Box, Grid, Map or None
    stages : sequence of str
        The agents' methods that make up a tick. Each sees what those before it have done.
    ticks : int
        Where a headless run stops by default.
    update : {"synchronous", "ordered", "shuffled"}
        By default synchronous, and on a grid shuffled.
    pace : float
        The ticks a second at which the page plays it.
    tick_seconds, length_unit
        What a tick and a unit of length stand for, if anything.
    """

    space: Space | None = Torus()
    stages: Sequence[str] = ("step",)
    ticks = 1000
    update: str | None = None
    pace: Setting = 30
    tick_seconds: Setting = 0
    length_unit: str | None = None

    _place = Place("", 0)
    _luggage: Luggage

    def __init_subclass__(cls) -> None:
        frame = sys._getframe(1)
        cls._place = Place(frame.f_code.co_filename, frame.f_lineno)
        cls._luggage = Luggage(cls)
        # The file may change before the model is first run.
        for holder in (cls, *(each for each in vars(cls).values() if isinstance(each, type))):
            for each in vars(holder).values():
                if isinstance(each, FunctionType):
                    text_of(each)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            return _missing(self, name)

    @classmethod
    def _why_not_set(cls, name: str) -> str:
        return f"the model has no field `{name}`; declare it in the class, as `{name} = ts.Field()`"

    @property
    def tick(self) -> int:
        """The ticks completed."""
        return int(read(cell("context.tick", "i64", 0, "`tick`", RUNNING)))

    @property
    def extent(self) -> Vec:
        """The world's width and height."""
        width = read(cell("layout.width", "double", 0, "`extent`", RUNNING))
        return Vec(width, read(cell("layout.height", "double")))

    def random(self) -> float:
        """A number from 0 to below 1. The functions of the `random` module work too."""
        return chance.draw()

    def is_wall(self, position: Vec) -> bool:
        """Whether the map has a wall there."""
        return senses.is_wall(as_vector(position))

    def is_clear(self, start: Vec, end: Vec) -> bool:
        """Whether the straight line between two places touches no wall."""
        return senses.line_clear(as_vector(start), as_vector(end))

    def mark_at(self, position: Vec) -> str:
        """The capital letter that the map has there, or ""."""
        return LETTERS[senses.mark_at(as_vector(position))]

    def area(self, name: str) -> Area:
        """The area of the map that has that name."""
        return areas.named(name)

    def areas(self, role: str | None = None) -> list[Area]:
        """The map's areas, or only those with a role such as "exit" or "zone"."""
        return areas.of_role(role)

    def place(self, kind: Any, position: Any = None, **fields: Any) -> Any:
        """In ``populate`` and ``after_tick``: creates an agent. False if that place is not free.

        `fields` and ``velocity`` replace what its ``setup`` gives it. Without a space it needs no
        position and cannot fail, and gives the new agent.
        """
        if position is None and not rule().model.spaceless:
            refuse("`place` needs a position")
        at = Vec() if position is None else as_vector(position)
        Child(effects.begin_placing(index_of(kind)))._give(fields)
        id_ = effects.place(at)
        return Contact(id_) if rule().model.spaceless else id_ >= 0

    def agent(self, id: float) -> Contact | None:  # noqa: A002
        """The agent with that id, such as one kept in a field; None if it is not in the world."""
        note("social")
        return Contact(int(id)) if find_agent(int(id)).kind_index >= 0 else None

    def count(self, kind: Any = None) -> int:
        """In metrics, ``after_tick`` and ``outcome``: how many agents there are of a kind."""
        return senses.count(mask_of(kind))

    def total(self, layer: Patch) -> float:
        """In metrics, ``after_tick`` and ``outcome``: the sum of a layer of patches."""
        return senses.patch_sum(layer_index(layer))

    @overload
    def everyone(self, kind: type[Kind]) -> list[Kind]: ...
    @overload
    def everyone(self, kind: Sequence[type] | None = None) -> list[Any]: ...
    def everyone(self, kind: Any = None) -> list[Any]:
        """In metrics and ``after_tick``: the agents of a kind.

        Each has ``position``, ``velocity``, ``id``, ``kind`` and its fields.
        """
        return senses.everyone(mask_of(kind))


@folded
def _missing(model: Model, name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    hint = rule().model.hint(name) or suggestion(name, dir(type(model)))
    if name == "agents":
        hint = "; metrics and `after_tick` have everyone(), and an agent has self.near and anyone"
    raise AttributeError(f"{type(model).__name__} has no `{name}`{hint}")
