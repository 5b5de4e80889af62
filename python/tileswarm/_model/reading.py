"""Reads what a model's class declares, and refuses what makes no sense."""

import re
from collections.abc import Iterator
from types import FunctionType
from typing import Any

from .._errors import Place, suggestion
from .._rules.agent import Agent, Wander
from .._rules.fields import Field, Param, Patch
from .._rules.model import Model
from .._rules.senses import Child, Member, Neighbour
from .._rules.social import Groups, Links, Social
from .._rules.space import Nowhere, Space
from .._rules.table import Column, Table
from .._source import text_of

AGENT_HOOKS = {"setup": "", "claimed": ", value", "won": ", result", "hit_wall": ", normal"}
MODEL_HOOKS = {
    "check": "",
    "setup_patch": ", patch",
    "step_patch": ", patch",
    "populate": "",
    "after_tick": "",
    "outcome": "",
}
# A field may hide these. Models of release 0.2.0 could not know of those that came later.
FREE_NAMES = {"radius", "cells", "move_to", *dir(Social)} - {"id"}
SETTINGS = {"count", "pace", "tick_seconds"}  # which may be functions
UPDATES = ("synchronous", "ordered", "shuffled")
MOST_MEMORY = 16
MOST_ON_BOARD = 100_000
MOST_FIELDS = 64
MOST_STAGES = 16


def members(cls: type) -> dict[str, Any]:
    """A class's attributes with those that it inherits, in the order of their declaration."""
    return {name: value for base in cls.__mro__[::-1] for name, value in vars(base).items()}


def place_of(function: FunctionType) -> Place:
    return Place(function.__code__.co_filename, function.__code__.co_firstlineno)


def spoken(name: str) -> str:
    """A kind's name on the page and in files: QueenBee is queen_bee."""
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name).lower()


def _of_type(cls: type, wanted: Any) -> Iterator[tuple[str, Any]]:
    return ((name, value) for name, value in members(cls).items() if isinstance(value, wanted))


def _add_column(columns: dict[str, Column], name: str, declared: Any, deep: bool) -> Column:
    index = sum(column.width for column in columns.values())
    length = getattr(declared, "_length", 0)
    width = length or (1 if declared._form != "vector" else 3 if deep else 2)
    column = Column(name, index, declared._form, declared._choices, declared, width, length)
    return columns.setdefault(name, column)


def _read_own_fields(table: Table, model: type[Model]) -> None:
    """The engine's memory has room for a few. Lists and the rest go on the blackboard."""
    used = {"memory": 0, "board": 0}
    for name, field in _of_type(model, Field):
        column = _add_column(table.memory, name, field, table.space._deep)
        fits = not column.length and used["memory"] + column.width <= MOST_MEMORY
        column.home = "memory" if fits else "board"
        column.index = used[column.home]
        used[column.home] += column.width
    if used["board"] > MOST_ON_BOARD:
        raise model._place.mistake(f"the model's own fields may hold {MOST_ON_BOARD:,} numbers")


def _check_distinct(cls: type, place: Place) -> None:
    names: dict[int, str] = {}
    for name, declared in members(cls).items():
        other = names.setdefault(id(declared), name)
        if other != name and isinstance(declared, Field | Param | Patch | Links | Groups):
            raise place.mistake(f"`{other}` and `{name}` each need a declaration of their own")


def _read_fields(table: Table, model: type[Model]) -> None:
    taken = {*dir(Agent), *dir(Neighbour), *dir(Member), *dir(Child)} - FREE_NAMES
    for index, kind in enumerate(table.kinds):
        for name, field in _of_type(kind, Field):
            if name in taken:
                raise model._place.mistake(f"a field cannot be called `{name}`, which agents have")
            column = _add_column(table.fields, name, field, table.space._deep)
            if (column.form, column.choices, column.length) != (
                field._form,
                field._choices,
                field._length,
            ):
                raise model._place.mistake(f"two kinds have a field `{name}` of different types")
            column.kinds |= 1 << index
        for name, _ in _of_type(kind, Param | Patch | Links | Groups):
            raise model._place.mistake(f"`{name}` belongs in the model, not in {kind.__name__}")
    if (count := sum(column.width for column in table.fields.values())) > MOST_FIELDS:
        raise model._place.mistake(
            f"the agents' fields may hold {MOST_FIELDS} numbers in all kinds together, "
            f"counting each item of a list, and these hold {count}"
        )
    _read_own_fields(table, model)


def _check_methods(cls: type, hooks: dict[str, str], first: str) -> None:
    methods = dict(_of_type(cls, FunctionType))
    for name, method in methods.items():
        if method.__module__.startswith("tileswarm._") or name in SETTINGS:
            continue
        place = place_of(method)
        if name == "__init__":
            start = "setup" if issubclass(cls, Agent) else "populate"
            raise place.mistake(f"`__init__` is never called; declare fields, and use `{start}`")
        if name in hooks:
            wanted = first + hooks[name]
            if method.__code__.co_argcount != wanted.count(",") + 1:
                raise place.mistake(f"`{name}` must begin `def {name}({wanted}):`")
        elif name == "received":  # a hook only if the model sends, since 0.2.0 left the name free
            continue
        elif not _is_used(name, methods) and (hint := suggestion(name, hooks.keys() - methods)):
            raise place.mistake(f"nothing calls `{name}`{hint}")
        elif "step" in hooks.keys() - methods and not _is_used(name, methods):
            raise place.mistake(f"nothing calls `{name}`; an agent's rule is `def step(self, p):`")


def _is_used(name: str, methods: dict[str, FunctionType]) -> bool:
    """Whether it may be a helper, and not a misspelt hook."""
    if hasattr(methods[name], "is_metric"):
        return True
    return f".{name}" in text_of(methods[name])


def stages_of(model: type[Model]) -> tuple[str, ...]:
    return (model.stages,) if isinstance(model.stages, str) else tuple(model.stages)


def wandering_stages(table: Table) -> dict[str, bool]:
    """The stages that are declared as `ts.Wander`, and whether each steps in a diamond."""
    place, found = type(table.model)._place, {}
    stages = stages_of(type(table.model))
    for kind in table.kinds:
        for name, wander in _of_type(kind, Wander):
            if name not in stages:
                raise place.mistake(f"`{name}` is a ts.Wander, so list it in the model's `stages`")
            if not table.lattice:
                raise place.mistake("ts.Wander needs a grid; elsewhere use self.wander(distance)")
            if any(getattr(other, name, wander) != wander for other in table.kinds):
                raise place.mistake(
                    f"`{name}` must be the same ts.Wander in every kind that has it; "
                    "give the others a stage of their own"
                )
            found[name] = wander.diamond
    return found


def setting(table: Table, given: Any, what: str) -> Any:
    """A setting as a number, a Param or a function."""
    place = type(table.model)._place
    if isinstance(given, str | Param):
        name = given if isinstance(given, str) else given.name
        if name not in table.params:
            hint = suggestion(name, table.params)
            raise place.mistake(f"{what} names `{name}`, which is no parameter of the model{hint}")
        return table.params[name].declared
    if given is None or isinstance(given, FunctionType):
        return given
    if not hasattr(given, "__float__"):
        raise place.mistake(f"{what} must be a number, a parameter or a function, not {given!r}")
    return float(given)


def read_model(model: type[Model]) -> Table:
    place = model._place
    space = Nowhere() if model.space is None else model.space
    if not isinstance(space, Space):
        raise place.mistake(
            "`space` must be a ts.Torus(...), ts.Box(...), ts.Grid(...), ts.Map() or None"
        )
    if model.update not in (None, *UPDATES):
        raise place.mistake(f"`update` must be one of {', '.join(UPDATES)}")
    if not isinstance(model.ticks, int):
        raise place.mistake("`ticks` must be a whole number; it is a parameter already")
    kinds = {name: cls for name, cls in _of_type(model, type) if issubclass(cls, Agent)}
    table = Table(
        model=object.__new__(model),
        kinds=tuple(kinds.values()),
        kind_names=tuple(kinds),
        patches=dict(_of_type(model, Patch)),
        links=dict(_of_type(model, Links)),
        groups=dict(_of_type(model, Groups)),
        space=space,
        lattice=space._lattice,
        spaceless=model.space is None,
        every_kind=(1 << len(kinds)) - 1,
    )
    table.social = bool(table.spaceless or table.links or table.groups)
    if table.spaceless and table.patches:
        raise place.mistake("patches need a space, and this model has `space = None`")
    if not kinds and not table.patches:
        raise place.mistake(f"{model.__name__} has no agents; put a ts.Agent class inside it")
    for cls in model, *table.kinds:
        _check_distinct(cls, place)
    for name, param in _of_type(model, Param):
        _add_column(table.params, name, param, deep=False)
    _read_fields(table, model)

    stages = stages_of(model)
    if not 0 < len(stages) <= MOST_STAGES:
        raise place.mistake(f"`stages` must name from 1 to {MOST_STAGES} methods")
    _check_methods(model, MODEL_HOOKS, "self")
    if isinstance(step := members(model).get("step"), FunctionType):
        raise place_of(step).mistake("`step` belongs in an agent's class; a model has `after_tick`")
    for kind in table.kinds:
        _check_methods(kind, AGENT_HOOKS | dict.fromkeys(stages, ""), "self, p")
    for stage in stages:
        if stages != Model.stages and not any(hasattr(kind, stage) for kind in table.kinds):
            raise place.mistake(f"no kind has a method for the stage `{stage}`")
    return table
