"""What a model declares, in the order of the engine's table."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from .._errors import Place, suggestion
from .constants import Constants

Form = Literal["number", "whole", "flag", "choice", "vector"]


@dataclass
class Column:
    """A parameter, or a field of agents or of the world. A vector or list takes `width`."""

    name: str
    index: int
    form: Form
    choices: tuple[str, ...]
    declared: Any
    width: int = 1
    length: int = 0  # of a list, whose items have the `form`
    home: str = "agent.field"  # or for the world's, "memory" or "board"
    kinds: int = 0  # a bit for each that has it
    shared: bool = False  # set when a rule that reads a neighbour's is compiled


@dataclass
class Table:
    model: Any  # the instance that rules get as `p`
    space: Any
    kinds: tuple[type, ...] = ()
    kind_names: tuple[str, ...] = ()  # as attributes of the model
    params: dict[str, Column] = field(default_factory=dict)
    fields: dict[str, Column] = field(default_factory=dict)
    memory: dict[str, Column] = field(default_factory=dict)
    patches: dict[str, Any] = field(default_factory=dict)
    links: dict[str, Any] = field(default_factory=dict)
    groups: dict[str, Any] = field(default_factory=dict)
    actions: list[str] = field(default_factory=lambda: ["acting"])
    area_keys: list[str] = field(default_factory=list)  # the properties that rules read
    constants: Constants = field(default_factory=Constants)
    lattice: bool = False
    spaceless: bool = False
    every_kind: int = 0
    social: bool = False  # whether it needs social.h
    moves_at_once: bool = False  # on a lattice, where agents act in turn

    # Where the compiler first met each fact of `machine.note`, by kind, role and fact.
    facts: dict[tuple[type | None, str, str], Place] = field(default_factory=dict)

    def place_of(self, wanted: str) -> Place | None:
        return next((place for key, place in self.facts.items() if key[2] == wanted), None)

    def places_of(self, wanted: str) -> dict[tuple[type | None, str], Place]:
        """By kind and role."""
        return {key[:2]: place for key, place in self.facts.items() if key[2] == wanted}

    def hint(self, name: str) -> str:
        """Where to find a name that was looked for in the wrong place, or nothing."""
        owned = self.kind_names, self.params, self.patches, self.memory, self.links, self.groups
        if any(name in each for each in owned):
            return f"; it belongs to the model, so write p.{name}"
        return f"; it is a field, so write self.{name}" if name in self.fields else ""

    def field_named(self, name: str, others: list[str], owner: str) -> Column:
        if name not in self.fields:
            hint = self.hint(name) or suggestion(name, [*self.fields, *others])
            raise AttributeError(f"{owner} has no `{name}`{hint}")
        return self.fields[name]

    def mask(self, kinds: Any) -> int:
        """The bits of a kind with its subclasses, of several, or for None of all."""
        if kinds is None:
            return self.every_kind
        mask = 0
        for wanted in kinds if isinstance(kinds, tuple | list) else (kinds,):
            if not isinstance(wanted, type):
                raise TypeError(
                    f"a kind is a class, such as p.{self.kind_names[0]}, not {wanted!r}"
                )
            found = sum(1 << i for i, kind in enumerate(self.kinds) if issubclass(kind, wanted))
            if not found:
                raise TypeError(f"{wanted.__name__} is not one of this model's kinds")
            mask |= found
        return mask

    def index_of(self, kind: Any) -> int:
        if kind not in self.kinds:
            self.mask(kind)
            raise TypeError(f"one of the model's kinds is needed here, not {kind!r}")
        return self.kinds.index(kind)
