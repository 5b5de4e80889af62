"""Turns a module's text into machine code."""

import functools
from collections.abc import Callable

import llvmlite.binding as llvm

from .. import _native
from .emitter import Emitter

# A model's `configure` is not told which model it is of, so each needs one of its own.
_CONFIGURE = """
declare zeroext i1 @ts_py_configure(ptr, ptr, ptr, ptr)
define zeroext i1 @configure(ptr %params, ptr %layout, ptr %error) nounwind {
  %sound = call zeroext i1 @ts_py_configure(ptr %params, ptr %layout, ptr %error, ptr @settings)
  ret i1 %sound
}"""


@functools.cache
def _start() -> None:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()


def _machine() -> llvm.TargetMachine:
    # No instruction has a fast-maths flag, so LLVM neither fuses nor reorders, whatever the CPU.
    features = llvm.get_host_cpu_features().flatten()
    return llvm.Target.from_default_triple().create_target_machine(
        cpu=llvm.get_host_cpu_name(), features=features, opt=2, jit=True
    )


@functools.cache
def _engine(text: str) -> llvm.ExecutionEngine:
    """Kept for good, since a model's table is."""
    machine = _machine()
    module = llvm.parse_assembly(text)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    options = llvm.create_pipeline_tuning_options(speed_level=2)
    options.loop_vectorization = options.slp_vectorization = options.loop_unrolling = False
    builder = llvm.create_pass_builder(machine, options)
    builder.getModulePassManager().run(module, builder)
    engine = llvm.create_mcjit_compiler(module, machine)
    engine.finalize_object()
    return engine


def load(module: Emitter) -> Callable[[str], int]:
    """Compiles a module, and returns what gives the address of each of its functions."""
    _start()
    for name in [*module.declarations, "ts_py_configure"]:
        if name.startswith("ts_"):
            llvm.add_symbol(name, _native.address_of(name))
    find: Callable[[str], int] = _engine(module.text() + _CONFIGURE).get_function_address
    return find
