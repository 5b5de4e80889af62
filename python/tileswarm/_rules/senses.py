"""What a rule sees of other agents, and the engine's functions that it sees and acts by."""

from typing import Any, NamedTuple

from . import fields, machine
from .fields import vector_at
from .machine import AGENT, LIVING, RUNNING, STEP, cell, folded, native, read, rule, write
from .others import Contact, Other, check_has, field_by_id, field_named, operation, own_id, placed
from .vector import Vec, as_vector

SURVEY = ("metric", "after_tick")
ITSELF, BY_ID = -1, -2  # for those that share a list or a variable with neighbours


@folded
def mask_of(kinds: Any) -> int:
    return rule().model.mask(kinds)


@folded
def index_of(kind: Any) -> int:
    return rule().model.index_of(kind)


def put_vector(member: str, value: Any, name: str) -> None:
    vector = fields.flat(as_vector(value), name)
    write(cell(member, "double", 0), fields.storable(vector.x, name))
    write(cell(member, "double", 1), fields.storable(vector.y, name))
    write(cell(member, "double", 2), fields.storable(vector.z, name))


class _Seen(NamedTuple):
    offset: Vec
    seen_velocity: Vec
    distance: float
    id: int
    kind_index: int
    view_slot: int  # or ITSELF, or BY_ID


class Neighbour(Other, _Seen):
    """Another agent, as `near` and `around` give it."""

    __slots__ = ()
    _noun = "neighbour"

    def _load(self, index: int) -> float:
        return (
            field_of(self.view_slot, index) if self.view_slot >= 0 else field_by_id(self.id, index)
        )

    @property
    def position(self) -> Vec:
        # Where moves are made at once, the offset may be from a cell that the agent has left.
        if rule().model.moves_at_once and self.view_slot != BY_ID:
            machine.note("reads places")
            return cell_of(self.view_slot)
        return placed(vector_at("agent.position") + self.offset)

    @property
    def velocity(self) -> Vec:
        return vector_at("agent.velocity") if self.view_slot == ITSELF else self.seen_velocity

    @staticmethod
    def _of_itself() -> "Neighbour":
        return Neighbour(Vec(), Vec(), 0.0, own_id(), read(cell("agent.kind", "i32")), ITSELF)

    @staticmethod
    def _of_contact(agent: Contact) -> "Neighbour":
        found = agent._find()
        return Neighbour(*found[:3], agent.id, found.kind_index, BY_ID)


class _Row(NamedTuple):
    survey_row: int
    id: int
    kind_index: int


class Member(Other, _Row):
    """An agent as `everyone` gives it."""

    __slots__ = ()
    _reads_shared = False

    def _load(self, index: int) -> float:
        return member_field(self.survey_row, index)

    def _row(self) -> int:
        return self.survey_row

    @property
    def position(self) -> Vec:
        return member_vector(self.survey_row, False)

    @property
    def velocity(self) -> Vec:
        return member_vector(self.survey_row, True)


class _Birth(NamedTuple):
    birth_number: int


class Child(_Birth):
    """An agent that `spawn` has just made. Its velocity and fields can be set until the next."""

    __slots__ = ()
    _noun = "new agent"
    _is_opaque = True

    @property
    def kind_index(self) -> int:
        return int(read(cell("child.kind", "i32")))

    def _check_latest(self) -> None:
        if self.birth_number != read(cell("call.births", "i64")):
            raise ValueError("only the latest child can be changed; set it up before the next")

    def __getattr__(self, name: str) -> Any:
        self._check_latest()
        if name == "velocity":
            return vector_at("child.velocity")
        field = field_named(name, self._noun, False)
        check_has(field, self)
        return fields.decode(field, lambda index: read(cell("child.field", "double"), index))

    def __setattr__(self, name: str, value: Any) -> None:
        self._check_latest()
        if name == "velocity":
            put_vector("child.velocity", value, name)
            return
        field = field_named(name, self._noun, False)
        check_has(field, self)
        fields.encode(field, value, lambda i, x: write(cell("child.field", "double"), x, i))

    def _update_item(self, name: str, index: int, sign: str, value: Any) -> None:
        column = fields.column_of_item(field_named(name, self._noun, False), index)
        old = self.__getattr__(name)[index]
        new = operation(sign)(old, value) if sign else value
        number = fields.number_for(field_named(name, self._noun, False), new)
        write(cell("child.field", "double"), number, column)

    def _give(self, values: dict[str, Any]) -> None:
        machine.each(values, lambda name, value: self.__setattr__(name, value))


class Flock(NamedTuple):
    """Sums over neighbours."""

    count: int  # type: ignore[assignment]
    offset: Vec
    velocity: Vec
    close_offset: Vec


@folded
def _includes_none(classes: Any) -> bool:
    return isinstance(None, classes)


def is_instance(value: Any, classes: Any) -> bool:
    """`isinstance`, which for an agent goes by its present kind."""
    if value is None:
        return _includes_none(classes)
    if isinstance(value, Other):
        return mask_of(classes) >> value.kind_index & 1 == 1
    if rule().kind is not None and isinstance(value, rule().kind):  # type: ignore[arg-type]
        return mask_of(classes) >> int(read(cell("agent.kind", "i32"))) & 1 == 1
    machine.check_class(value, classes)
    return isinstance(value, classes)


@native("looking for neighbours", STEP)
def near(radius: float, kinds: int, through_walls: bool) -> list[Neighbour]: ...


@native("looking for neighbours", STEP)
def nearest(radius: float, kinds: int, through_walls: bool, most: int) -> list[Neighbour]: ...


@native("looking for neighbours", STEP)
def sum_near(radius: float, kinds: int, close: float) -> Flock: ...


@native("looking for neighbours", STEP)
def around(radius: int, kinds: int, diamond: bool) -> list[Neighbour]: ...


@native("looking for neighbours", STEP)
def count_around(radius: int, kinds: int, diamond: bool) -> int: ...


@native("a neighbour's field", STEP)
def field_of(slot: int, field: int) -> float: ...


@native("a neighbour's position", STEP)
def cell_of(slot: int) -> Vec: ...


@native("`everyone`", SURVEY)
def everyone(kinds: int) -> list[Member]: ...


@native("`everyone`", SURVEY)
def member_vector(row: int, velocity: bool) -> Vec: ...


@native("`everyone`", SURVEY)
def member_field(row: int, field: int) -> float: ...


@native("`count`", (*SURVEY, "outcome"))
def count(kinds: int) -> int: ...


@native("`total`", (*SURVEY, "outcome"))
def patch_sum(layer: int) -> float: ...


@native("`sense`", LIVING)
def patch_at(layer: int, at: Vec) -> float: ...


@native("the map", RUNNING)
def is_wall(at: Vec) -> bool: ...


@native("the map", RUNNING)
def mark_at(at: Vec) -> int: ...


@native("the map", RUNNING)
def line_clear(start: Vec, end: Vec) -> bool: ...


@native("`route`", AGENT)
def route(start: Vec, end: Vec, longest: float) -> list[Vec]: ...
