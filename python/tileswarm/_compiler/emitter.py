"""Writes LLVM's intermediate representation, as text."""

import re
import struct
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NoReturn

_NAME = re.compile(r"\b[vcb]\d+\b")


class Dead(Exception):  # noqa: N818 - control flow, not an error
    """Control does not get past this point, so the code that follows is left out."""


@dataclass
class Label:
    name: str
    reached: bool = False


def constant(number: float, ir: str) -> str:
    if ir == "double":
        return "0x" + struct.pack(">d", number).hex()
    return str(int(number))


class Emitter:
    """The text of a module, one function after another."""

    def __init__(self) -> None:
        self.declarations = {
            "llvm.fabs.f64": "declare double @llvm.fabs.f64(double)",
            "llvm.maxnum.f64": "declare double @llvm.maxnum.f64(double, double)",
        }
        self.functions: list[str] = []
        self._shapes: dict[str, str] = {}
        self._lines: list[str] = []
        self._cells: list[str] = []
        self._count = 0
        self.block = ""  # the name of the one in hand
        # How to compute each operand that follows from the parameters alone.
        self._recipes: dict[str, tuple[str, tuple[str, ...]]] = {}
        self.scales: dict[str, str] = {}  # of the other operands; see `scale_of`

    def begin_function(self) -> None:
        self._lines, self._cells = [], []

    def end_function(self, name: str) -> str:
        """Returns its name, or that of an equal one. The CPU then need not guess between them."""
        body = "\n".join([*self._cells, *self._lines])
        numbers: dict[str, int] = {}
        shape = _NAME.sub(lambda it: f"#{numbers.setdefault(it[0], len(numbers))}", body)
        if self._shapes.setdefault(shape, name) == name:
            self.functions.append(f"define void @{name}(ptr %call) nounwind {{\nentry:\n{body}\n}}")
        return self._shapes[shape]

    def text(self) -> str:
        return "\n".join([*self.declarations.values(), *self.functions])

    def _name(self, prefix: str) -> str:
        self._count += 1
        return f"{prefix}{self._count}"

    def do(self, instruction: str) -> None:
        self._lines.append(instruction)

    def get(self, instruction: str) -> str:
        """The result of an instruction that may give another each time."""
        name = self._name("%v")
        self._lines.append(f"{name} = {instruction}")
        return name

    def pure(self, template: str, *operands: str) -> str:
        """The result of an instruction that depends only on its operands, and cannot trap."""
        name = self.get(template.format(*operands))
        if all(map(self.is_steady, operands)):
            self._recipes[name] = template, operands
        else:
            self._note_scale(name, template, operands)
        return name

    def _foresee(self, template: str, *operands: str) -> str:
        """A steady operand that is not computed here, only when it is replayed."""
        name = self._name("%v")
        self._recipes[name] = template, operands
        return name

    def _note_scale(self, name: str, template: str, operands: tuple[str, ...]) -> None:
        opcode = template.partition(" ")[0]
        if opcode == "select":
            self.note_largest(name, template.split()[3], operands[1:])
        elif opcode in ("fadd", "fsub", "fneg", "sitofp"):
            self.note_largest(name, "", [each for each in operands if not self.is_steady(each)])
        elif opcode == "fmul" or (opcode == "fdiv" and self.is_steady(operands[1])):
            scales = [self.scale_of(each, "double") for each in operands]
            if any(scales):
                self.scales[name] = self._foresee(template, *(each or "1.0" for each in scales))

    def scale_of(self, operand: str, ir: str) -> str | None:
        """A steady double that gives an idea of how large an operand may be, if there is one."""
        if not self.is_steady(operand):
            return self.scales.get(operand)
        if ir == "i1":
            return None
        number = self._foresee("sitofp i64 {} to double", operand) if ir == "i64" else operand
        return self._foresee("call double @llvm.fabs.f64(double {})", number)

    def largest(self, scales: Iterable[str | None]) -> str | None:
        most = None
        for scale in filter(None, scales):
            template = "call double @llvm.maxnum.f64(double {}, double {})"
            most = self._foresee(template, most, scale) if most else scale
        return most

    def note_largest(self, name: str, ir: str, sources: Iterable[str]) -> None:
        if scale := self.largest(self.scale_of(each, ir) for each in sources):
            self.scales[name] = scale

    def is_steady(self, operand: str) -> bool:
        """Whether it follows from the parameters alone, so that another function can replay it."""
        return not operand.startswith("%v") or operand in self._recipes

    def note_copy(self, copy: str, original: str, ir: str) -> None:
        if self.is_steady(original):
            self._recipes[copy] = f"freeze {ir} {{}}", (original,)

    def replay(self, operand: str, done: dict[str, str] | None = None) -> str:
        """Computes a steady operand again, here."""
        done = {} if done is None else done
        if operand in self._recipes and operand not in done:
            template, operands = self._recipes[operand]
            done[operand] = self.pure(template, *(self.replay(each, done) for each in operands))
        return done.get(operand, operand)

    def cell(self, ir: str) -> str:
        """Room on the stack."""
        name = self._name("%c")
        self._cells.append(f"{name} = alloca {ir}")
        return name

    def invoke(
        self, name: str, result: str, *arguments: tuple[str, str], pure: bool = False
    ) -> str:
        """Calls a C function or one of LLVM's own with (type, operand) pairs."""
        types = [ir for ir, _ in arguments]
        self.declarations[name] = f"declare {result} @{name}({', '.join(types)}) nounwind"
        escaped = result.replace("{", "{{").replace("}", "}}")
        template = f"call {escaped} @{name}({', '.join(f'{ir} {{}}' for ir in types)})"
        operands = [operand for _, operand in arguments]
        if result == "void":
            self.do(template.format(*operands))
            return ""
        return self.pure(template, *operands) if pure else self.get(template.format(*operands))

    def label(self) -> Label:
        return Label(self._name("b"))

    def jump(self, label: Label) -> None:
        label.reached = True
        self.do(f"br label %{label.name}")

    def leave(self, label: Label) -> NoReturn:
        self.jump(label)
        raise Dead

    def fork(self, condition: str, yes: Label, no: Label) -> None:
        yes.reached = no.reached = True
        self.do(f"br i1 {condition}, label %{yes.name}, label %{no.name}")

    def enter(self, label: Label) -> None:
        if not label.reached:
            raise Dead
        self.block = label.name
        self.do(f"{label.name}:")
