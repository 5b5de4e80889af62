"""Turns a module's text into machine code."""

import functools
from collections.abc import Callable

import llvmlite.binding as llvm
from llvmlite.binding.newpassmanagers import NewPassManager

from .. import _native
from .emitter import Emitter

# A model's `configure` is not told which model it is of, so each needs one of its own.
CONFIGURE = """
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
def _shared_machine() -> llvm.TargetMachine:
    """One that has generated code holds a megabyte of tables."""
    return _machine()


def object_code(text: str, machine: llvm.TargetMachine) -> bytes:
    options = llvm.create_pipeline_tuning_options(speed_level=2)
    options.loop_vectorization = options.slp_vectorization = options.loop_unrolling = False
    # The global context would keep every constant for good.
    with llvm.create_context() as context, llvm.parse_assembly(text, context) as module:
        module.triple, module.data_layout = machine.triple, str(machine.target_data)
        module.verify()
        with llvm.create_pass_builder(machine, options) as builder:
            passes = builder.getModulePassManager()
            passes.run(module, builder)
            if dispose := getattr(NewPassManager, "_dispose", None):  # `close` fails to reach it
                dispose(passes)
                passes.detach()
        return bytes(machine.emit_object(module))


@functools.lru_cache(maxsize=8)
def _engine(text: str) -> llvm.ExecutionEngine:
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(object_code(text, _shared_machine())))
    engine.finalize_object()
    return engine


def load(module: Emitter) -> Callable[[str], int]:
    """Compiles a module. The result gives its functions' addresses, and keeps them alive."""
    _start()
    for name in [*module.declarations, "ts_py_configure"]:
        if name.startswith("ts_"):
            llvm.add_symbol(name, _native.address_of(name))
    find: Callable[[str], int] = _engine(module.text() + CONFIGURE).get_function_address
    return find


def _is_sound(text: str) -> bool:
    try:
        llvm.parse_assembly(text).verify()
    except RuntimeError:
        return False
    return True


def first_unsound(module: Emitter) -> str:
    """The name of the first function that LLVM refuses."""
    head = "\n".join(module.declarations.values())
    unsound = (each for each in module.functions if not _is_sound(f"{head}\n{each}"))
    return next(unsound, module.functions[0]).partition("@")[2].partition("(")[0]
