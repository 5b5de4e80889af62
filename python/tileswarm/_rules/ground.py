"""The patch that a model's `setup_patch` and `step_patch` are given."""

from typing import Any, NamedTuple

from .._errors import suggestion
from . import senses
from .fields import refuse, storable
from .machine import cell, expect, folded, read, rule, write
from .vector import Vec

LETTERS = ("", *"ABCDEFGHIJKLMNOPQRSTUVWXYZ")


@folded
def layer_named(name: str, holder: Any) -> int:
    layers = list(rule().model.patches)
    if name not in layers:
        hint = suggestion(name, [*layers, *dir(holder)])
        raise AttributeError(f"a {holder._noun} has no `{name}`{hint}")
    return layers.index(name)


class _Where(NamedTuple):
    along: int  # the row in hand
    across: int
    down: int


class Square(_Where):
    """One patch. Its layers are read and set by name."""

    __slots__ = ()
    _noun = "patch"
    _is_opaque = True

    @property
    def column(self) -> int:
        return int(read(cell("row.column", "i32")) + self.along + self.across)

    @property
    def row(self) -> int:
        return int(read(cell("row.row", "i32")) + self.down)

    @property
    def position(self) -> Vec:
        side = read(cell("layout.patch", "double"))
        return Vec((self.column + 0.5) * side, (self.row + 0.5) * side)

    @property
    def is_wall(self) -> bool:
        if rule().role == "setup_patch":
            return senses.is_wall(self.position)
        return bool(read(cell("row.wall", "i8"), self._index()))

    @property
    def mark(self) -> str:
        return LETTERS[senses.mark_at(self.position)]

    def at(self, across: int, down: int) -> "Square":
        """A patch nearby, as it was before this pass. Outside the world its layers are 0."""
        if rule().role != "step_patch":
            refuse("other patches can be read only in `step_patch`")
        expect("reach", across)
        expect("reach", down)
        other = Square(self.along, self.across + across, self.down + down)
        reach = read(cell("layout.patch_reach", "i32"))
        if max(abs(other.across), abs(other.down)) > reach:
            raise IndexError(
                f"this reads a patch more than {reach} away, which could not be foreseen; "
                "give the model's space the most that it can be, as sight=..."
            )
        return other

    def _index(self) -> int:
        return int(self.along + self.across + self.down * read(cell("row.stride", "size")))

    def __getattr__(self, name: str) -> Any:
        if self.across == 0 and self.down == 0:
            return read(cell("row.value", "double", layer_named(name, Square)), self.along)
        return read(cell("row.old", "double", layer_named(name, Square)), self._index())

    def __setattr__(self, name: str, value: Any) -> None:
        if self.across != 0 or self.down != 0:
            raise ValueError("a patch can change only itself")
        write(
            cell("row.value", "double", layer_named(name, Square)),
            storable(float(value), name),
            self.along,
        )
