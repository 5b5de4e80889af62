"""Other agents, however a rule came by them: reading their fields, and changing them."""

from collections.abc import Callable
from types import FunctionType
from typing import Any, NamedTuple

from . import arrays, fields
from .machine import KNOWING, SENDING, Opaque, bind, cell, folded, native, note, read, rule, warn
from .table import Column
from .vector import Vec, as_vector

SET, ADD, MULTIPLY, REMOVE, DIVIDE = range(5)  # ts_change

# The methods of Agent that need only an agent's id, and so serve for any other too.
_BY_ID = {"linked", "linked_from", "link_value", "link", "unlink", "random"}
_BY_ID |= {"join", "leave", "group", "members", "group_size", "group_sum"}
_SEEN = ["id", "kind", "position", "velocity", "offset", "distance"]

Versions = tuple[tuple[int, Any], ...]  # what kinds have under a name, each with their bits


@folded
def field_named(name: str, noun: str, shares: bool) -> Column:
    table = rule().model
    if name not in table.fields and callable(getattr(table.kinds[0], name, None)):
        raise AttributeError(f"only an agent itself can use `{name}`, not for the {noun}")
    field = table.field_named(name, [*_SEEN, *_members()], f"the {noun}")
    field.shared |= shares
    return field


def _has(kinds: int, agent: Any) -> bool:
    return kinds == rule().model.every_kind or kinds >> agent.kind_index & 1 == 1


def check_has(field: Column, agent: Any) -> None:
    if not _has(field.kinds, agent):
        raise AttributeError(f"this agent is of a kind that has no `{field.name}`; check its kind")


def _is_ours(cls: type) -> bool:
    return cls is object or cls.__module__.startswith("tileswarm._")


def _members() -> list[str]:
    bases = (base for kind in rule().model.kinds for base in kind.__mro__)
    return [name for base in bases if not _is_ours(base) for name in vars(base)]


@folded
def _versions(name: str, after: type | None) -> Versions:
    """The methods, properties or constants. With `after`, those that `super()` finds there."""
    found: dict[int, tuple[int, Any]] = {}
    for index, kind in enumerate(rule().model.kinds):
        bases = kind.__mro__
        if after:
            bases = bases[bases.index(after) + 1 :] if after in bases else ()
        homes = [it for it in bases if name in vars(it) and (name in _BY_ID or not _is_ours(it))]
        if (
            homes
            and not name.startswith("__")
            and not isinstance(vars(homes[0])[name], fields.Field)
        ):
            member = vars(homes[0])[name]
            if isinstance(member, staticmethod | classmethod):
                member = _Static(member.__get__(None, kind))
            bits, _ = found.get(id(member), (0, None))
            found[id(member)] = bits | 1 << index, member
    if len({isinstance(member, FunctionType) for _, member in found.values()}) > 1:
        raise TypeError(f"`{name}` is a method of one kind and a value of another")
    return tuple(found.values())


class _Static(NamedTuple):
    function: Any


def _by_kind(agent: Any, name: str, versions: Versions, use: Callable[[Any], Any]) -> Any:
    if not versions:
        raise AttributeError(f"this agent is of a kind that has no `{name}`; check its kind")
    if _has(versions[0][0], agent):
        return use(versions[0][1])
    return _by_kind(agent, name, versions[1:], use)


def _value_of(agent: Any, member: Any) -> Any:
    if isinstance(member, property):
        return member.fget(agent)  # type: ignore[misc]
    return member.function if isinstance(member, _Static) else member


def _member_of(agent: Any, name: str, versions: Versions) -> Any:
    if not versions or not isinstance(versions[0][1], FunctionType):
        return _by_kind(agent, name, versions, lambda member: _value_of(agent, member))
    if versions[0][0] == rule().model.every_kind:
        return bind(versions[0][1], agent)
    return lambda *given, **named: _by_kind(
        agent, name, versions, lambda method: method(agent, *given, **named)
    )


@folded
def _is_field(name: str) -> bool:
    return name in rule().model.fields


@folded
def _has_setter(name: str) -> bool:
    versions = _versions(name, None)
    return bool(versions) and all(getattr(member, "fset", None) for _, member in versions)


@folded
def _to_change(name: str, noun: str) -> Column:
    if name in _SEEN:
        raise AttributeError(f"an agent can change another's fields, but not its `{name}`")
    if _versions(name, None) and not _is_field(name):
        raise AttributeError(f"`{name}` is no field, so it cannot be changed")
    return field_named(name, noun, False)


@folded
def operation(sign: str) -> Any:
    names = {"+": "add", "-": "sub", "*": "mul", "/": "truediv", "//": "floordiv", "%": "mod"}
    if sign not in names:
        raise TypeError(f"{sign}= cannot be used here; write it out, with =")
    return arrays.OPERATIONS[names[sign]]


def own_id() -> int:
    return int(read(cell("agent.id", "u32")))


class Other(Opaque):
    """What neighbours, contacts and the items of `everyone` have in common."""

    __slots__ = ()
    _noun = "agent"
    _is_agent = True
    _reads_shared = True  # whether the fields that it reads must be shared

    id: int
    kind_index: int

    def _load(self, index: int) -> float:
        raise NotImplementedError

    def _row(self) -> int:
        """Its place among `everyone`, if that is known."""
        return -1

    @property
    def kind(self) -> type:
        return rule().model.kinds[self.kind_index]

    def __eq__(self, other: Any) -> bool:
        return hasattr(type(other), "_is_agent") and bool(self.id == other.id)

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return self.id

    def _holds_list(self, field: Column) -> bool:
        """Whether it is the agent in hand, whose lists may have changed in this very call."""
        return field.length > 0 and rule().kind is not None and self.id == own_id()

    def __getattr__(self, name: str) -> Any:
        versions = _versions(name, None)
        if versions and not _is_field(name):
            return _member_of(self, name, versions)
        field = field_named(name, self._noun, self._reads_shared)
        if not _has(field.kinds, self):
            return _member_of(self, name, versions)
        if self._holds_list(field):
            return fields.read_own(field)
        return fields.decode(field, lambda index: self._load(index))

    def __setattr__(self, name: str, value: Any) -> None:
        if _has_setter(name):
            _by_kind(self, name, _versions(name, None), lambda it: it.fset(self, value))
            return
        field = _to_change(name, self._noun)
        check_has(field, self)
        if self._holds_list(field):
            fields.write_own(field, value)
        else:
            fields.encode(field, value, lambda index, number: self._change(SET, index, number))

    def _update(self, name: str, sign: str, value: Any) -> None:
        """`other.name += value` and the like, which send the change and not its result."""
        if _has_setter(name):
            self.__setattr__(name, operation(sign)(self.__getattr__(name), value))
            return
        field = _to_change(name, self._noun)
        _check_update(field, sign, False)
        check_has(field, self)
        if field.form != "vector":
            self._update_column(field, field.index, sign, value)
        elif sign in ("+", "-"):
            amount = as_vector(value) * (1 if sign == "+" else -1)
            fields.encode(field, amount, lambda index, x: self._change(ADD, index, x))
        else:  # as a vector is divided
            factor = fields.storable(float(value) if sign == "*" else 1 / float(value), name)
            for part in range(field.width):
                self._change(MULTIPLY, field.index + part, factor)

    def _update_item(self, name: str, index: int, sign: str, value: Any) -> None:
        """`other.name[index] += value`, or with no sign `other.name[index] = value`."""
        field = _to_change(name, self._noun)
        _check_update(field, sign, True)
        check_has(field, self)
        column = fields.column_of_item(field, index)
        if self._holds_list(field):
            items = fields.read_own(field)
            items[index] = operation(sign)(items[index], value) if sign else value
        else:
            self._update_column(field, column, sign, value)

    def _update_column(self, field: Column, column: int, sign: str, value: Any) -> None:
        number = fields.number_for(field, value)
        if sign == "/" and number == 0:
            raise ZeroDivisionError("division by zero")
        self._change(_change_for(sign), column, 0.0 - number if sign == "-" else number)

    def _change(self, change: int, field: int, value: float) -> None:
        if rule().role != "after_tick" or change == REMOVE:
            note("social")
        if rule().role == "after_tick":
            edit_agent(self.id, self._row(), change, field, value)
        else:
            write_to(self.id, change, field, value)

    def die(self) -> None:
        """Takes that agent out of the world."""
        self._change(REMOVE, 0, 0.0)


@folded
def _change_for(sign: str) -> int:
    return {"": SET, "+": ADD, "-": ADD, "*": MULTIPLY, "/": DIVIDE}[sign]


@folded
def _check_update(field: Column, sign: str, of_item: bool) -> None:
    if field.length and not of_item:
        raise TypeError(f"another agent's `{field.name}` can be set whole, or changed item by item")
    if sign and field.form in ("flag", "choice"):
        raise TypeError(f"another agent's `{field.name}` can only be set, with =")
    if sign not in ("", "+", "-", "*", "/"):
        raise TypeError(f"another agent's field can take =, +=, -=, *= and /=, but not {sign}=")
    if sign == "/" and field.form == "whole":
        raise TypeError(f"`{field.name}` holds whole numbers, so it cannot take /=")


class _Base(NamedTuple):
    above_class: type
    above_agent: Any


class _Above(_Base):
    __slots__ = ()
    _noun = "base class"
    _is_opaque = True

    def __getattr__(self, name: str) -> Any:
        return _member_of(self.above_agent, name, _versions(name, self.above_class))


def above(cls: type, agent: Any) -> Any:
    """`super()`, in a method that was called on another agent."""
    return _Above(cls, agent)


def placed(at: Vec) -> Vec:
    """Where another agent is, from its nearest image."""
    note("reads places")
    if not rule().model.space._periodic:
        return at
    width, height = read(cell("layout.width", "double")), read(cell("layout.height", "double"))
    if 0 <= at.x < width and 0 <= at.y < height:
        return at
    if read(cell("layout.scenario_version", "i32")) >= 3:
        return Vec(at.x % width % width, at.y % height % height, at.z)
    warn("in this old scenario a neighbour across the edge has a position outside the world")
    return at


class _Whereabouts(NamedTuple):
    offset: Vec
    velocity: Vec
    distance: float
    kind_index: int  # -1 if it has left the world


class _Known(NamedTuple):
    id: int


class Contact(Other, _Known):
    """An agent at any distance, as `linked`, `members` and `anyone` give it."""

    __slots__ = ()
    _noun = "agent known by id"

    @staticmethod
    def _of_itself() -> "Contact":
        return Contact(own_id())

    def _load(self, index: int) -> float:
        if rule().role == "after_tick":
            return edited_field(self.id, index)
        return field_by_id(self.id, index)

    def _find(self) -> _Whereabouts:
        found = find_agent(self.id)
        if found.kind_index < 0:
            raise ValueError(f"agent {self.id} has left the world; test for that with p.agent(id)")
        return found

    @property
    def kind_index(self) -> int:  # type: ignore[override]
        return self._find().kind_index

    @property
    def offset(self) -> Vec:
        need_space("`offset`")
        _need_agent("offset")
        return self._find().offset

    @property
    def distance(self) -> float:
        need_space("`distance`")
        _need_agent("distance")
        return self._find().distance

    @property
    def velocity(self) -> Vec:
        return self._find().velocity

    @property
    def position(self) -> Vec:
        need_space("`position`")
        origin = Vec() if rule().kind is None else fields.vector_at("agent.position")
        return placed(origin + self._find().offset)


@folded
def _need_agent(what: str) -> None:
    if rule().kind is None:
        raise TypeError(f"`{what}` is from an agent, and here there is none; use `position`")


@folded
def need_space(what: str) -> None:
    if rule().model.spaceless:
        raise TypeError(f"{what} needs a space, and this model has `space = None`")


@native("changing another agent", SENDING)
def write_to(target: int, change: int, field: int, value: float) -> None: ...


@native("changing an agent", ("after_tick",))
def edit_agent(agent: int, row: int, change: int, field: int, value: float) -> None: ...


@native("an agent's field", ("after_tick",))
def edited_field(agent: int, field: int) -> float: ...


@native("another agent's field", KNOWING)
def field_by_id(agent: int, field: int) -> float: ...


@native("another agent", KNOWING)
def find_agent(agent: int) -> _Whereabouts: ...
