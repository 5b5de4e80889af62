"""The named areas of a map."""

import math
from typing import Any, NamedTuple

from .machine import CHANGING, RUNNING, Address, Opaque, folded, keep, native, rule
from .vector import Vec, as_vector

ROLES = ("start", "source", "exit", "zone", "line", "door")  # ts_area_role


class _Facts(NamedTuple):
    role: int
    size: float
    least: Vec
    most: Vec


class _Numbered(NamedTuple):
    number: int


class Area(Opaque, _Numbered):
    """An area of the map, as the model's `area` and `areas` give it."""

    __slots__ = ()
    _noun = "area"

    @property
    def role(self) -> str:
        return ROLES[area_facts(self.number).role]

    @property
    def size(self) -> float:
        """The free floor inside it, or a line's length."""
        return area_facts(self.number).size

    @property
    def centre(self) -> Vec:
        """The middle of the box around it."""
        facts = area_facts(self.number)
        return (facts.least + facts.most) * 0.5

    def contains(self, position: Vec) -> bool:
        return area_contains(self.number, as_vector(position))

    def crossing(self, start: Vec, end: Vec) -> int:
        """Of a line: 1 if a move crosses it from its left to its right, -1 the other way, or 0."""
        return area_crossing(self.number, as_vector(start), as_vector(end))

    def random_point(self) -> Vec:
        """A point that is drawn evenly from its free floor."""
        point = area_point(self.number)
        if math.isnan(point.x):
            raise ValueError("this area has no free floor to draw a point from")
        return point

    def get(self, key: str, default: Any = None) -> Any:
        """The number that the map gives it under that name, or else the default."""
        if not area_has(self.number, _key(key)):
            return default
        number = area_number(self.number, _key(key))
        if math.isnan(number):
            raise ValueError("the map gives this property of the area as a word, not a number")
        return number


@folded
def _text(word: Any) -> Address:
    if rule().model.space._map is None:
        raise TypeError("areas belong to a map, so the model needs `space = ts.Map()`")
    if not isinstance(word, str):
        raise TypeError(f"a word is needed here, not {word!r}")
    return keep(word.encode())


@folded
def _key(key: Any) -> Address:
    address, keys = _text(key), rule().model.area_keys
    if key.lower() not in keys:
        keys.append(key.lower())
    return address


@folded
def _role_number(role: Any) -> int:
    _text("")
    if role is not None and role not in ROLES:
        raise ValueError(f"an area's role is one of {', '.join(ROLES)}, not {role!r}")
    return -1 if role is None else ROLES.index(role)


def named(name: str) -> Area:
    number = find_area(_text(name))
    if number < 0:
        raise ValueError(f'the map has no area "{name}"; `tileswarm map info` lists its areas')
    return Area(number)


def of_role(role: str | None) -> list[Area]:
    wanted = _role_number(role)
    return [Area(i) for i in range(count_areas()) if wanted in (-1, area_facts(i).role)]


@native("the map", RUNNING)
def count_areas() -> int: ...


@native("the map", RUNNING)
def find_area(name: Address) -> int: ...


@native("the map", RUNNING)
def area_facts(area: int) -> _Facts: ...


@native("the map", RUNNING)
def area_contains(area: int, at: Vec) -> bool: ...


@native("the map", RUNNING)
def area_crossing(area: int, start: Vec, end: Vec) -> int: ...


@native("chance", CHANGING)
def area_point(area: int) -> Vec: ...


@native("the map", RUNNING)
def area_has(area: int, key: Address) -> bool: ...


@native("the map", RUNNING)
def area_number(area: int, key: Address) -> float: ...
