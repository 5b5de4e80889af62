"""Writes a WebAssembly module that imports every function that a rule can call."""

import gc
import sys

import tileswarm as ts
from tileswarm._compiler import foreign, wasm
from tileswarm._compiler.types import Value, layout
from tileswarm._model.reading import read_model
from tileswarm._rules import machine


class Empty(ts.Model):
    class Idle(ts.Agent): ...


def call(native):
    types = [
        foreign._type_of(module, int if it is machine.Address else it) for it in native.arguments
    ]
    zeros = [
        Value(it, tuple("0.0" if ir == "double" else "0" for ir in layout(it))) for it in types
    ]
    foreign.call(module, native, zeros)


module, table = wasm.Module(), read_model(Empty)
for index, each in enumerate(it for it in gc.get_objects() if isinstance(it, machine.Native)):
    machine.current.rule = machine.Rule(table, each.roles[0])
    module.add_function(f"rule{index}", Empty._place, lambda each=each: call(each))
sys.stdout.buffer.write(module.finish({}, {}))
