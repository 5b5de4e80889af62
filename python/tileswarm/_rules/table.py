"""What a model declares, in the order of the engine's table."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from .._errors import suggestion

Form = Literal["number", "whole", "flag", "choice", "vector"]


@dataclass
class Column:
    """A parameter, or a field of agents or of the world. A vector takes `width` in a row."""

    name: str
    index: int
    form: Form
    choices: tuple[str, ...]
    declared: Any
    width: int = 1
    kinds: int = 0  # a bit for each that has it
    shared: bool = False  # set when a rule that reads a neighbour's is compiled


@dataclass
class Table:
    model: Any  # the instance that rules get as `p`
    kinds: tuple[type, ...] = ()
    kind_names: tuple[str, ...] = ()  # as attributes of the model
    params: dict[str, Column] = field(default_factory=dict)
    fields: dict[str, Column] = field(default_factory=dict)
    memory: dict[str, Column] = field(default_factory=dict)
    patches: dict[str, Any] = field(default_factory=dict)
    actions: list[str] = field(default_factory=lambda: ["acting"])
    lattice: bool = False
    every_kind: int = 0

    def hint(self, name: str) -> str:
        """Where to find a name that was looked for in the wrong place, or nothing."""
        if name in (*self.kind_names, *self.params, *self.patches, *self.memory):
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
