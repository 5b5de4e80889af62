"""Compiles rules to WebAssembly, for web/wasm/model.ts to load into the engine of a page.

LLVM's object file is a whole module, and needs no linker, as long as it has no data and takes no
function's address. So all that rules keep lies in one block, whose end the loader puts in a global.
An address in that block is negative, and counts from there.
"""

import functools
import json
import re
from collections.abc import Iterator
from typing import Any

import llvmlite.binding as llvm

from .._errors import Error
from .._rules import machine
from . import jit
from .core import Compiler
from .foreign import FIXED

TRIPLE = "wasm32-unknown-unknown"
FEATURES = "+bulk-memory,+mutable-globals,+nontrapping-fptoint,+sign-ext"  # as the engine's
MOST_KEPT = 256 << 20
_CUSTOM, _ELEMENTS, _DATA = 0, 9, 11  # ids of sections

_KEPT = "@kept = external addrspace(1) global i32\n"
_DEFINITION = re.compile(r"^(define [^@]*@(\w+)\(.*\) nounwind) \{$", re.MULTILINE)


class Module(Compiler):
    """A compiler for a machine with addresses of 32 bits."""

    SIZE = "i32"
    DEBUG_ADVICE = "take it out to export the model"

    def __init__(self) -> None:
        super().__init__(debug=False)
        self.keeper = self._keep
        self._kept: list[bytes] = []  # the last lies lowest
        self._addresses: dict[bytes, int] = {}
        self._size = 0
        self._blanks: dict[str, int] = {}

    def _add(self, data: bytes) -> int:
        self._kept.append(data + bytes(8 - len(data) % 8))
        self._size += len(self._kept[-1])
        if self._size > MOST_KEPT:
            self.refuse(f"an exported model's tables may take at most {MOST_KEPT >> 20} MB")
        return -self._size

    def _keep(self, data: bytes) -> int:
        if data not in self._addresses:
            self._addresses[data] = self._add(data)
        return self._addresses[data]

    def _blank(self, name: str) -> str:
        """A number that the loader fills in: a member's offset, or a function's address."""
        if name not in self._blanks:
            self._blanks[name] = self._add(b"")
        at = self.pure(f"add i32 {{}}, {self._blanks[name]}", self._end())
        return self.pure("load i32, ptr {}" + FIXED, self.pure("inttoptr i32 {} to ptr", at))

    def _end(self) -> str:
        return self.pure("load i32, ptr addrspace(1) @kept" + FIXED)

    def pointer(self, address: str) -> str:
        low = self.get(f"trunc i64 {address} to i32")  # in a list's header, the rest is padding
        start = self.get(f"and i32 {self.get(f'ashr i32 {low}, 31')}, {self._end()}")
        return self.get(f"inttoptr i32 {self.get(f'add i32 {start}, {low}')} to ptr")

    def passed(self, address: str) -> tuple[str, str]:
        return "ptr", self.pointer(address)

    def member(self, base: str, cell: machine.Cell) -> str:
        if cell.member:
            base = self.pure("getelementptr i8, ptr {}, i32 {}", base, self._blank(cell.member))
        step = 4 if cell.type == "size" or cell.base == "row" else 8  # a row has pointers
        return self.pure(f"getelementptr i8, ptr {{}}, i32 {step * cell.index}", base)

    def _configure(self) -> str:
        self.begin_function()
        settings = self._blank("settings")
        wrapper = jit.CONFIGURE.replace("ptr @settings", "ptr %settings")
        steps = [*self._lines, f"%settings = inttoptr i32 {settings} to ptr", ""]
        return wrapper.replace("{\n", "{\n" + "\n".join(steps))

    def finish(self, rules: dict[str, str], description: dict[str, Any]) -> bytes:
        """The module's bytes. `rules` has the symbol of each by its name."""
        text = _KEPT + self.text() + self._configure()
        # A table in place of a branch would be data.
        text = _DEFINITION.sub(r'\1 "wasm-export-name"="\2" "no-jump-tables"="true" {', text)
        code = jit.object_code(text, _machine())
        sections = [(kind, body) for kind, body in _sections(code) if kind != _CUSTOM]
        if any(kind in (_ELEMENTS, _DATA) for kind, _ in sections):
            raise Error("this version of llvmlite writes WebAssembly that needs a linker")
        parts = {
            "tileswarm.links": json.dumps({"rules": rules, "blanks": self._blanks}).encode(),
            "tileswarm.description": json.dumps(description, allow_nan=False).encode(),
            "tileswarm.kept": b"".join(reversed(self._kept)),
        }
        sections += [(_CUSTOM, _sized(name.encode()) + body) for name, body in parts.items()]
        return code[:8] + b"".join(bytes([kind]) + _sized(body) for kind, body in sections)


@functools.cache
def _machine() -> llvm.TargetMachine:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    try:
        target = llvm.Target.from_triple(TRIPLE)
    except RuntimeError:
        raise Error("this llvmlite cannot write WebAssembly; the one from PyPI can") from None
    return target.create_target_machine("mvp", FEATURES, opt=2, reloc="static", codemodel="default")


def _sized(body: bytes) -> bytes:
    """After its length in LEB128."""
    length, size = bytearray(), len(body)
    while size >= 0x80:
        length.append(size & 0x7F | 0x80)
        size >>= 7
    return bytes([*length, size]) + body


def _sections(module: bytes) -> Iterator[tuple[int, bytes]]:
    at = 8
    while at < len(module):
        kind, size, shift = module[at], 0, 0
        while module[at := at + 1] & 0x80:
            size, shift = size | (module[at] & 0x7F) << shift, shift + 7
        size |= module[at] << shift
        yield kind, module[at + 1 : at + 1 + size]
        at += 1 + size
