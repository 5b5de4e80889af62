"""Compiles a model's rules, and hands its table to the engine."""

import functools
import threading
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from types import FunctionType
from typing import Any, TypeVar

from .._compiler import Compiler, jit
from .._compiler.types import known
from .._errors import InputError, ModelError, Place, without_folders
from .._rules import entries, fields, machine
from .._rules.model import Model
from .._rules.table import Table
from . import debugging, doubts, legacy
from .declarations import pinpoint
from .describing import Json, describe
from .digest import Survey
from .loaded import Loaded
from .reading import (
    AGENT_HOOKS,
    members,
    place_of,
    read_model,
    setting,
    stages_of,
    wandering_stages,
)


@dataclass
class Entry:
    """A function that the engine calls: `entry(*arguments)`, whose first is the user's method."""

    name: str
    rule: machine.Rule
    entry: Callable[..., None]
    arguments: tuple[Any, ...]


@dataclass
class Source:
    """What a model was compiled from."""

    assumptions: list[Callable[[], bool]]
    unchanged: Callable[[], bool]
    digest: str

    def is_fresh(self, model: type[Model], debug: bool) -> bool:
        try:
            if not all(holds() for holds in self.assumptions):
                return False
        except (AttributeError, KeyError, ValueError):
            return False
        # For each task, cloudpickle replaces all the attributes of the class with equal ones.
        return self.unchanged() or (not debug and Survey(model, exact=True).digest == self.digest)


@dataclass
class Built:
    loaded: Loaded
    source: Source


Module = TypeVar("Module", bound=Compiler)

MOST_KEPT = 8

_built: dict[tuple[type, bool], Built] = {}  # the least recently used first
_lock = threading.RLock()


def _metrics_of(model: type[Model]) -> dict[str, FunctionType]:
    found = members(model).items()
    return {
        name: it for name, it in found if isinstance(it, FunctionType) and "is_metric" in vars(it)
    }


def _entries(table: Table, wandering: Container[str]) -> Iterator[Entry]:
    p, model = table.model, type(table.model)
    walls = any(hasattr(kind, "hit_wall") for kind in table.kinds)
    for index, kind in enumerate(table.kinds):
        roles = [(f"stage{n}", "step", name) for n, name in enumerate(stages_of(model))]
        for label, role, name in roles + [(hook, hook, hook) for hook in AGENT_HOOKS]:
            default = entries.stop_at_wall if walls and role == "hit_wall" else None
            method = getattr(kind, name, default)
            if method and name not in wandering:
                entry = getattr(entries, role, entries.plain)
                arguments: tuple[Any, ...] = method, object.__new__(kind), p
                yield Entry(f"{label}.{index}", machine.Rule(table, role, kind), entry, arguments)
    for role in ("setup_patch", "step_patch", "populate", "after_tick", "outcome"):
        if isinstance(method := getattr(model, role, None), FunctionType):
            if role in machine.PATCH and not table.patches:
                raise place_of(method).mistake(f"`{role}` needs a ts.Patch in the model")
            entry = entries.patches if role in machine.PATCH else getattr(entries, role, None)
            yield Entry(role, machine.Rule(table, role), entry or entries.plain, (method, p))
    for name, method in _metrics_of(model).items():
        yield Entry(f"metric.{name}", machine.Rule(table, "metric"), entries.metric, (method, p))
    # The loop above has been compiled by now, so it is known whether any rule sends.
    if place := table.place_of("sends"):
        yield from _receivers(table, place)


def _receivers(table: Table, sent_at: Place) -> Iterator[Entry]:
    if not any(hasattr(kind, "received") for kind in table.kinds):
        raise sent_at.mistake("no kind has `def received(self, p, message):` to get this message")
    for index, kind in enumerate(table.kinds):
        if method := getattr(kind, "received", None):
            arguments: tuple[Any, ...] = method, object.__new__(kind), table.model
            rule = machine.Rule(table, "received", kind)
            yield Entry(f"received.{index}", rule, entries.received, arguments)


def _settings(table: Table) -> Iterator[tuple[Any, ...]]:
    """The calls that make up `configure`."""
    model = type(table.model)
    if isinstance(check := getattr(model, "check", None), FunctionType):
        yield check, table.model
    given = table.space._settings | {"pace": model.pace, "tick_seconds": model.tick_seconds}
    space = {name: setting(table, value, f"`{name}`") for name, value in given.items()}
    for name in ("size", "size_y", "pace", "tick_seconds"):
        if name in space:
            yield entries.set_number, f"layout.{name}", 0, space[name]
    for index, kind in enumerate(table.kinds):
        count = members(kind)["count"]
        yield entries.set_count, index, setting(table, count, f"the count of {kind.__name__}")
    for index, patch in enumerate(table.patches.values()):
        for name in ("diffusion", "decay"):
            share = setting(table, getattr(patch, f"_{name}"), f"`{name}`")
            yield entries.set_number, f"layout.{name}", index, share
        if patch._neighbours == 8:
            yield entries.set_eight_ways, index
    for index, (name, links) in enumerate(table.links.items()):
        numbers = (setting(table, each, f"`{name}`") for each in (links._degree, links._rewiring))
        yield entries.set_links, index, links._network, *numbers
    if "capacity" in space:
        yield entries.set_capacity, space["capacity"]
    if not table.spaceless:
        yield entries.set_reach, *map(space.get, ("sight", "step", "patch", "spot"))


def _compile(
    compiler: Compiler, name: str, rule: machine.Rule, place: Place, calls: list[tuple[Any, ...]]
) -> str:
    def body() -> None:
        for function, *arguments in calls:
            compiler.inline(function, *map(known, arguments))

    before, machine.current.rule = machine.current.rule, rule
    machine.current.keeper = compiler.keeper
    try:
        return compiler.add_function(name, place, body)
    except RecursionError:
        raise place.mistake("this rule is nested too deeply to be compiled") from None
    finally:
        machine.current.rule, machine.current.keeper = before, None


def _unchanged(model: type) -> Callable[[], bool]:
    classes = model, *(each for each in members(model).values() if isinstance(each, type))
    before = {cls: members(cls) for cls in classes if cls.__module__ != "builtins"}
    return lambda: all(
        was.get(name) is value
        for cls, was in before.items()
        for name, value in members(cls).items()
        if name[:2] != "__"
    )


def _ready_made(table: Table, wandering: dict[str, bool]) -> list[dict[str, int] | None]:
    """For each stage that the engine runs itself, in the debug mode too: who steps, and how."""
    return [
        {
            "kinds": sum(hasattr(kind, stage) << i for i, kind in enumerate(table.kinds)),
            "diamond": bool(wandering[stage]),
        }
        if stage in wandering
        else None
        for stage in stages_of(type(table.model))
    ]


def _compile_all(
    table: Table, wandering: Container[str], compiler: Compiler
) -> tuple[list[Entry], dict[str, str]]:
    """Fills a module. Returns its entries, and the symbol of each by its name."""
    model = type(table.model)
    found: list[Entry] = []
    symbols: dict[str, str] = {}
    for each in _entries(table, wandering):
        method = each.arguments[0]
        if not isinstance(method, FunctionType):
            raise model._place.mistake(f"`{each.rule.role}` must be a plain method")
        place = model._place if method is entries.stop_at_wall else place_of(method)
        calls = [(each.entry, *each.arguments), (fields.put_back_lists,)]
        symbols[each.name] = _compile(compiler, f"rule{len(symbols)}", each.rule, place, calls)
        found.append(each)
    _compile(compiler, "settings", machine.Rule(table, "check"), model._place, [*_settings(table)])
    table.social |= table.place_of("social") is not None
    return found, symbols


def _load(compiler: Compiler) -> Callable[[str], int]:
    try:
        return jit.load(compiler)
    except RuntimeError:
        # Only what the compiler follows by name, and keeps nowhere, can outlive its values.
        raise compiler.places[jit.first_unsound(compiler)].mistake(
            "this rule cannot be compiled; if it makes a function or a generator inside a branch "
            "or a loop, use it only there"
        ) from None


def _compile_model(
    model: type[Model], new_module: Callable[[], Module]
) -> tuple[Module, list[Entry], dict[str, str], Json]:
    """As `_compile_all`, with the module first and the model's description last."""
    table = read_model(model)
    wandering, guess = wandering_stages(table), None
    if not wandering:
        wandering, guess = legacy.guess_wandering(table)
    undeclared = table.lattice and table.space._moves is None
    table.moves_at_once = legacy.seems_new(table) if undeclared else table.space._moves == "now"
    found, symbols = _compile_all(table, wandering, compiler := new_module())
    if undeclared and table.moves_at_once == legacy.may_be_released(table):
        table.moves_at_once = not table.moves_at_once
        found, symbols = _compile_all(table, wandering, compiler := new_module())
    doubts.note_idle_methods(table, compiler.compiled)
    description = describe(table, _metrics_of(model))
    description["digest"] = Survey(model).digest
    description |= {"wandering": _ready_made(table, wandering), "wandering_guess": guess}
    return compiler, found, symbols, description


def _to_wasm(model: type[Model], source: Source) -> bytes:
    """The same rules once more, for an exported page."""
    from .._compiler import wasm

    hidden = without_folders.set(True)
    try:
        with _lock:
            if not source.is_fresh(model, debug=False):
                raise InputError(
                    f"{model.__name__}, or a constant that it reads, has changed since this world "
                    "was made; make a new World, and export that"
                )
            module, _, symbols, description = _compile_model(model, wasm.Module)
            return module.finish(symbols, description)
    finally:
        without_folders.reset(hidden)


def _build(model: type[Model], debug: bool) -> Built:
    compiler, found, symbols, description = _compile_model(model, lambda: Compiler(debug))
    if debug:  # Python runs the rules, so only the settings need machine code
        compiler.functions, symbols = compiler.functions[-1:], {}
    address_of = _load(compiler)

    rules = {name: address_of(symbol) for name, symbol in symbols.items()}
    if debug:
        debugging.put_in(compiler.stand_ins)
        rules = {it.name: debugging.callback(it.rule, it.entry, it.arguments) for it in found}
    description |= {"rules": rules, "configure": address_of("configure")}
    source = Source(compiler.assumptions, _unchanged(model), Survey(model, exact=True).digest)
    try:
        loaded = Loaded(description, address_of, functools.partial(_to_wasm, model, source))
    except (InputError, TypeError, ValueError) as error:
        raise model._place.mistake(str(error)) from None
    return Built(loaded, source)


def _build_undisturbed(model: type[Model], debug: bool) -> Built:
    """Another thread may be unpickling the class again, as in a worker of Dask."""
    while True:
        unchanged = _unchanged(model)
        try:
            built = _build(model, debug)
        except Exception as error:
            if isinstance(error, ModelError):
                pinpoint(error, model._place)
            if unchanged():
                raise
        else:
            if unchanged():
                return built


def build(model: type[Model], debug: bool = False) -> Loaded:
    """A model's table in the engine. It is compiled again if its constants change."""
    with _lock:
        built = _built.pop((model, debug), None)
        if built is None or not built.source.is_fresh(model, debug):
            built = _build_undisturbed(model, debug)
        _built[model, debug] = built
        if len(_built) > MOST_KEPT:
            del _built[next(iter(_built))]
        return built.loaded
