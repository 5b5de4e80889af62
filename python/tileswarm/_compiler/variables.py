"""Local variables."""

from collections.abc import Hashable

from .inference import Passing, Typer
from .types import Type, Value, layout


class Variable:
    """A local variable on the stack, which LLVM then keeps in registers."""

    def __init__(self, typer: Typer, key: Hashable, name: str, assigned_once: bool) -> None:
        self._typer, self._key, self._once = typer, key, assigned_once
        self._name = f"`{name}`" if name else "a value here"
        self._cells: dict[Type, list[tuple[str, str]]] = {}
        self._only: Value | None = None
        self._stored: list[Value] = []
        self._unset = typer.cell("i1")
        typer.do(f"store i1 1, ptr {self._unset}")

    def _cells_for(self, type_: Type) -> list[tuple[str, str]]:
        if type_ not in self._cells:
            self._cells[type_] = [(ir, self._typer.cell(ir)) for ir in layout(type_)]
        return self._cells[type_]

    def put(self, value: Value) -> None:
        c = self._typer
        c.do(f"store i1 0, ptr {self._unset}")
        if isinstance(value.obj, Passing):
            if not self._once:
                c.refuse(f"{self._name} holds a function or a generator, so assign it only once")
            self._only = value
            return
        type_ = value.type if self._once else c.loosen(value.type)
        value = c.convert(value, c.widen(self._key, type_, self._name))
        self._only = value if self._once else None
        self._stored.append(value)
        for part, (ir, cell) in zip(value.parts, self._cells_for(value.type), strict=True):
            c.do(f"store {ir} {part}, ptr {cell}")

    def get(self) -> Value:
        c = self._typer
        sentence = f"{self._name} is used before it has a value"
        type_ = self._only.type if self._only else c.type_at(self._key)
        if type_ is None:
            c.fail(sentence)
        c.fail_if(c.get(f"load i1, ptr {self._unset}"), sentence)
        parts = tuple(c.get(f"load {ir}, ptr {cell}") for ir, cell in self._cells_for(type_))
        stored = [value.parts for value in self._stored if value.type == type_]
        for part, ir, *originals in zip(parts, layout(type_), *stored, strict=True):
            c.note_largest(part, ir, originals)
            if self._only:
                c.note_copy(part, originals[0], ir)
        return Value(type_, parts)
