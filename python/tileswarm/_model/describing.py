"""A model's table as the JSON that server/python/table.c reads."""

import inspect
import math
from typing import Any

from .._rules.fields import Field
from .._rules.table import Column, Table
from . import doubts
from .reading import UPDATES, members, spoken

# Okabe and Ito's, which people with any kind of colour blindness can tell apart.
PALETTE = ("#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#d55e00", "#0072b2")
NAMED_COLOURS = {
    "red": "#e5484d",
    "orange": "#e69f00",
    "yellow": "#f0e442",
    "green": "#46a758",
    "blue": "#56b4e9",
    "purple": "#a67fe0",
    "pink": "#f08bc0",
    "brown": "#ad7f58",
    "white": "#f0f0f0",
    "grey": "#8b8d98",
    "gray": "#8b8d98",
    "black": "#202020",
}
PARAM_TYPES = {"number": 0, "whole": 1, "flag": 2, "choice": 3}  # ts_param_type
FIELD_ROLES = {None: 0, "radius": 2, "colour": 3, "color": 3}  # ts_field_role
UNBOUNDED = 1e9
TILE_CELLS = 10  # the engine's default

Json = dict[str, Any]


def _numbers(column: Column, declared: Any) -> list[float]:
    """A field's or a parameter's first value, as the engine holds it."""
    if column.form == "vector":
        return list(declared._initial[: column.width])
    items = declared._initial if column.length else [declared._initial]
    return [column.choices.index(it) if column.form == "choice" else float(it) for it in items]


def _own_numbers(table: Table, home: str) -> list[float]:
    """Those of the model's fields. On the blackboard a whole number is kept as one."""
    return [
        int(number) if column.form == "whole" else float(number)
        for column in table.memory.values()
        if column.home == home
        for number in _numbers(column, column.declared)
    ]


def _own_field(column: Column) -> Json:
    return {
        "name": column.name,
        "labels": ("no", "yes") if column.form == "flag" else column.choices,
        "on_blackboard": column.home == "board",
        "whole": column.form == "whole",
        "first": column.index,
        "count": column.width,
    }


def _param(column: Column) -> Json:
    param, (initial,) = column.declared, _numbers(column, column.declared)
    least = param._min if param._min is not None else 0 if initial >= 0 else -UNBOUNDED
    return {
        "name": column.name,
        "type": PARAM_TYPES[column.form],
        "initial": initial,
        "min": max(float(least), -1e300),
        "max": max(UNBOUNDED, initial) if param._max is None else min(float(param._max), 1e300),
        "live": bool(param._live),
        "choices": column.choices,
        "unit": param._unit,
        "help": param._help,
        "group": param._group,
    }


def _fields(column: Column) -> list[Json]:
    field = column.declared
    ends = ["_x", "_y", "_z"][: column.width] if column.form == "vector" else [""]
    ends = [f"_{index}" for index in range(column.length)] or ends
    common = {
        "whole": column.form in ("whole", "flag", "choice"),
        "unit": field._unit,
        "help": field._help,
        "kinds": column.kinds,
        "shared": column.shared,
        "role": FIELD_ROLES[field._shows or ("radius" if column.name == "radius" else None)],
        "labels": ("no", "yes") if column.form == "flag" else column.choices,
    }
    return [{"name": column.name + end, **common} for end in ends]


def _colour(given: str | None) -> str | None:
    return NAMED_COLOURS.get(given or "", given)


def _kind(table: Table, index: int) -> Json:
    kind: Any = table.kinds[index]
    declared = members(kind)
    initial: list[float] = []
    for column in table.fields.values():
        field = declared.get(column.name)
        initial += _numbers(column, field) if isinstance(field, Field) else [0] * column.width
    colour = _colour(kind.colour or declared.get("color"))
    return {
        "name": spoken(table.kind_names[index]),
        "glyph": kind.glyph,
        "colour": colour or PALETTE[index % len(PALETTE)],
        "radius": float(getattr(kind.radius, "_initial", kind.radius) or _usual_radius(table)),
        "solid": bool(kind.solid),
        "mark": kind.mark,
        "initial": initial,
    }


def _usual_radius(table: Table) -> float:
    size = table.space._settings.get("size")
    size = table.params[size].declared if size in table.params else size
    size = getattr(size, "_initial", size)
    return size / 200 if isinstance(size, int | float) and not table.lattice else 0.45


def _patch(name: str, patch: Any) -> Json:
    return {
        "name": name,
        "initial": patch._initial,
        "most": float(patch._max),
        "colour": _colour(patch._colour),
        "hidden": bool(patch._hidden),
        "unit": patch._unit,
        "help": patch._help,
    }


def _metrics(table: Table, own: dict[str, Any]) -> list[Json]:
    counts = [
        {"name": name, "help": "How many there are.", "chart": "Population", "kind": name}
        | {"counts": index}
        for index, name in enumerate(map(spoken, table.kind_names))
        if name not in own
    ]
    return counts + [{"name": name, "help": inspect.getdoc(own[name]) or ""} for name in own]


def describe(table: Table, metrics: dict[str, Any]) -> Json:
    """All but the functions."""
    model = type(table.model)
    text = inspect.cleandoc(model.__doc__ or "")
    update = model.update or ("shuffled" if table.lattice else "synchronous")
    return {
        "name": model.__name__,
        "summary": " ".join(text.split("\n\n")[0].split()) or "A model written in Python.",
        "about": text or None,
        "length_unit": model.length_unit,
        "periodic": bool(table.space._periodic),
        "three_dimensional": bool(table.space._deep),
        "lattice": bool(table.lattice),
        "spaceless": table.spaceless,
        "social": table.social,
        "claims": table.place_of("bids") is not None,
        "map": table.space._map,
        "arity": math.ceil(table.space._map_size / TILE_CELLS),
        "tile_size": TILE_CELLS if table.space._map else 0,
        "ticks": model.ticks,
        "update": UPDATES.index(update),
        "params": [_param(column) for column in table.params.values()],
        "kinds": [_kind(table, index) for index in range(len(table.kinds))],
        "fields": [each for column in table.fields.values() for each in _fields(column)],
        "memory": _own_numbers(table, "memory"),
        "own_fields": [_own_field(column) for column in table.memory.values()],
        "board": _own_numbers(table, "board"),
        "area_keys": table.area_keys,
        "patches": [_patch(name, patch) for name, patch in table.patches.items()],
        "links": [
            {"name": name, "help": it._help, "directed": bool(it._directed), "values": it._values}
            for name, it in table.links.items()
        ],
        "groups": [{"name": name, "help": it._help} for name, it in table.groups.items()],
        **doubts.of_model(table),
        "actions": table.actions,
        "metrics": _metrics(table, metrics),
    }
