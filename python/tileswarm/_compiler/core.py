"""The compiler's state, names and inlining. Other modules add a handler for each kind of node."""

from __future__ import annotations

import ast
import builtins
import contextlib
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from types import FunctionType
from typing import Any, TypeVar

from .. import _source as source
from .._errors import ModelError, Place, suggestion
from .._rules import machine, stand_ins
from .emitter import Dead, Label
from .inference import Merge, Passing, Typer
from .types import NONE, Choice, Type, Value, contents_of, known, record
from .variables import Variable

MOST_PASSES = 30
MOST_DEPTH = 60

Handler = TypeVar("Handler", bound=Callable[..., Any])
HANDLERS: dict[Any, Callable[..., Any]] = {}

UNSUPPORTED = {
    ast.Slice: "a slice can be taken along only one axis, and cannot be assigned to",
    ast.With: "`with` cannot be compiled",
    ast.ClassDef: "a class belongs at the top of the file, not in a rule",
    ast.JoinedStr: "text cannot be put together in a rule",
    ast.Global: "a rule cannot change a global variable; use a field, a patch or a metric",
    ast.Nonlocal: "`nonlocal` cannot be compiled; return the value instead",
    ast.Try: "`try` cannot be compiled; test for the case with `if`",
    ast.Import: "an import belongs at the top of the file, not in a rule",
    ast.Yield: "`yield` cannot be compiled; return a list",
}
UNSUPPORTED[ast.YieldFrom] = UNSUPPORTED[ast.Yield]
UNSUPPORTED[ast.ImportFrom] = UNSUPPORTED[ast.Import]


def handles(*subjects: Any) -> Callable[[Handler], Handler]:
    """Registers the handler of a kind of node, or of calls to a function that has no source."""

    def register(handler: Handler) -> Handler:
        HANDLERS.update(dict.fromkeys(subjects, handler))
        return handler

    return register


class Restart(Exception):  # noqa: N818 - control flow, not an error
    """The function in hand must be compiled again from nothing."""


@dataclass
class Frame:
    """One inlined call, or one comprehension."""

    function: FunctionType  # for its globals and its file
    path: int  # the same in every pass
    outer: Frame | None = None
    names: dict[str, Value | Variable | None] = field(default_factory=dict)
    returns: Merge | None = None  # a comprehension or a lambda has none
    is_comprehension: bool = False
    loop_names: frozenset[str] = frozenset()  # which may have another type in each loop
    loops: list[tuple[Label, Label]] = field(default_factory=list)  # for continue and break

    @property
    def is_ours(self) -> bool:
        return source.is_ours(self.function.__code__.co_filename)


@dataclass
class Closure(Passing):
    """A function or lambda that a rule defines."""

    definition: source.Definition
    frame: Frame
    defaults: dict[str, Value]


@dataclass
class Keywords(Passing):
    """What a function's ``**keywords`` holds."""

    values: dict[str, Value]
    _noun = "dict of keywords"


class Compiler(Typer):
    """Compiles the rules of one model into one module."""

    DEBUG_ADVICE = "give --debug, or World(..., debug=True)"

    def __init__(self, debug: bool) -> None:
        super().__init__()
        self.debug = debug
        self.frame = Frame(_nothing, 0)  # type: ignore[arg-type]
        self.called = ""  # the name by which the user's latest call knows its function
        self.turns = ""  # the cell that counts turns of loops
        # Distances that rules look or move: steady operands, and None if one varies.
        self.reaches: dict[str, list[str | None]] = {}
        # What the debug mode must put in place of nodes in the user's functions.
        self.stand_ins: dict[FunctionType, dict[ast.AST, Any]] = {}
        self.compiled: set[FunctionType] = set()
        self.places: dict[str, Place] = {}  # of the rule that each function of the module is
        self.held: dict[str, Variable] = {}  # see `machine.recall`
        self.vector_sums: set[ast.AST] = set()
        self.doubts: list[ModelError] = []  # mistakes, unless a later pass clears them
        # Tells, for each of the user's constants that was compiled in, whether it still holds.
        self.assumptions: list[Callable[[], bool]] = []
        self._assumed: dict[tuple[int, str], object] = {}  # which keeps each id taken
        self._node: ast.AST | None = None
        self._paths: dict[Hashable, int] = {}
        self._visits: Counter[Hashable] = Counter()
        self._active: list[source.Definition] = []

    def add_function(self, name: str, place: Place, body: Callable[[], object]) -> str:
        """Adds `void name(ts_py_call *)` to the module, and returns the name that it has there."""
        reaches = {what: list(found) for what, found in self.reaches.items()}
        self.forget_types()
        for _ in range(MOST_PASSES):
            self.reaches = {what: list(found) for what, found in reaches.items()}
            self.place, self.settled, self.doubts = place, True, []
            self.relied_on.clear()
            self._visits.clear()
            try:
                self._compile_once(body)
            except Restart:
                self.forget_types()
                continue
            if self.settled:
                if self.doubts:
                    raise self.doubts[0]
                self.places[name] = place
                return self.end_function(name)
        raise place.mistake("a variable here holds a value nested ever deeper in itself")

    def _compile_once(self, body: Callable[[], object]) -> None:
        self.begin_function()
        self.turns = self.cell("i64")
        self.do(f"store i64 0, ptr {self.turns}")
        self.held = {}
        for name in machine.rule().held:
            self.held[name] = Variable(self, ("held", name), name, assigned_once=False)
            self.held[name].put(NONE)
        with contextlib.suppress(Dead):
            body()
            self.do("ret void")

    def key(self, node: ast.AST) -> int:
        """A number for this visit to a node, which is the same in every pass."""
        # By the node in hand too, or a branch that comes alive in a later pass would shift all.
        visit = self.frame.path, self._node, node
        self._visits[visit] += 1
        return self._paths.setdefault((visit, self._visits[visit]), len(self._paths) + 1)

    def visit(self, node: ast.expr | ast.stmt) -> Any:
        """Compiles a node. An expression gives its `Value`."""
        before = self.place, self._node
        self._node = node
        if not self.frame.is_ours and not self._is_foreign(self.frame.function):
            self.place = Place(self.frame.function.__code__.co_filename, node.lineno)
        try:
            if type(node) not in HANDLERS:
                what = ast.unparse(node).split("\n")[0]
                self.refuse(UNSUPPORTED.get(type(node), f"`{what}` cannot be compiled"))
            return HANDLERS[type(node)](self, node)
        except (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError) as error:
            raise self.place.mistake(
                "this line cannot be compiled; write it more plainly"
            ) from error
        finally:
            self.place, self._node = before

    def _is_foreign(self, function: FunctionType) -> bool:
        """Whether it is from an installed package, whose lines would tell the user nothing."""
        home = function.__globals__.get("__file__") or ""
        installed = "site-packages" in home or "dist-packages" in home
        return installed and not source.is_ours(home) and "-packages" not in self.place.file

    def adapt(self, value: Value, wanted: Type) -> Value:
        cls = Value(wanted).cls
        if cls is not list:
            is_itself = value.is_known or isinstance(value.type, Choice)
            return self.inline(cls._of_itself) if is_itself else self.inline(cls._of_contact, value)
        made: Value = HANDLERS[list](self, value)
        self.join(made.type, wanted, "this list")
        return made

    def evaluate(self, node: ast.expr) -> Value:
        value: Value = self.visit(node)
        return value

    def execute(self, body: Sequence[ast.stmt]) -> Value:
        for statement in body:
            self.visit(statement)
        return NONE

    @contextlib.contextmanager
    def inside(self, frame: Frame) -> Iterator[None]:
        before, self.frame = self.frame, frame
        try:
            yield
        finally:
            self.frame = before

    # ---- Names ----

    def look_up(self, name: str) -> Value:
        frame: Frame | None = self.frame
        while frame:
            if name in frame.names:
                found = frame.names[name]
                if found is None:
                    self.refuse(f"`{name}` is used before it has a value")
                return found.get() if isinstance(found, Variable) else found
            frame = frame.outer
        function = self.frame.function
        try:
            return self.assume(function, name, lambda: _global(function, name))
        except (KeyError, ValueError):
            names = [*self.frame.names, *function.__globals__, *dir(builtins)]
            hint = machine.rule().model.hint(name) or suggestion(name, names)
            self.refuse(f"there is no `{name}`{hint}")

    def assume(self, owner: object, name: str, read: Callable[[], Any]) -> Value:
        """A constant from outside the rule."""
        value = known(read())
        if not self.frame.is_ours and (id(owner), name) not in self._assumed:
            self._assumed[id(owner), name], before = owner, contents_of(read())
            self.assumptions.append(lambda: contents_of(read()) == before)
            if self.debug:
                machine.rule().model.constants.keep(owner, name, read())
        return value

    def is_local(self, name: str) -> bool:
        frame: Frame | None = self.frame
        while frame and name not in frame.names:
            frame = frame.outer
        return frame is not None

    def bind(self, name: str, value: Value, frame: Frame | None = None) -> None:
        names = (frame or self.frame).names
        found = names.get(name)
        if isinstance(found, Variable):
            found.put(value)
        else:
            names[name] = value

    def note_stand_in(self, node: ast.AST, stand_in: Any) -> None:
        if not self.frame.is_ours:
            self.stand_ins.setdefault(self.frame.function, {})[node] = stand_in

    def note_fact(self, fact: str) -> None:
        rule = machine.rule()
        rule.model.facts.setdefault((rule.kind, rule.role, fact), self.place)

    # ---- Inlining ----

    def inline(self, callee: Any, /, *arguments: Value, **keywords: Value) -> Value:
        """Compiles a call to a Python function or a `Closure` in place."""
        is_foreign = isinstance(callee, FunctionType) and self._is_foreign(callee)
        if not is_foreign or self._is_foreign(self.frame.function):
            return self._inline(callee, arguments, keywords)
        try:
            return self._inline(callee, arguments, keywords)
        except ModelError:
            self.refuse(stand_ins.refusal(callee))

    def _inline(self, callee: Any, arguments: Sequence[Value], keywords: dict[str, Value]) -> Value:
        if isinstance(callee, Closure):
            definition, defaults, outer = callee.definition, callee.defaults, callee.frame
            function = outer.function
        else:
            function, outer = callee, None
            definition, defaults = self._definition_of(function), _defaults_of(function)
        name = getattr(definition, "name", "lambda")
        frame = Frame(function, self.key(definition), outer)
        recurs = definition in self._active and not frame.is_ours
        if recurs or len(self._active) > MOST_DEPTH:
            self.refuse(f"`{name}` calls itself, which cannot be compiled; use a loop")
        spoken = self.called if frame.is_ours and not self.frame.is_ours else name
        given = self._match(spoken.strip("_"), definition, defaults, arguments, keywords)
        self._active.append(definition)
        self.compiled.add(function)
        try:
            with self.inside(frame):
                self._declare(definition, given)
                return self._run(definition, name)
        finally:
            self._active.pop()

    def _definition_of(self, function: FunctionType) -> source.Definition:
        definition = source.definition_of(function)
        if definition is None:
            self.refuse(
                f"the source of `{function.__name__}` cannot be found; "
                "write the model in a file or a notebook"
            )
        return definition

    def _match(
        self,
        name: str,
        definition: source.Definition,
        defaults: dict[str, Value],
        arguments: Sequence[Value],
        keywords: dict[str, Value],
    ) -> dict[str, Value]:
        spec = definition.args
        called = f"`{name}`"
        positional = [each.arg for each in spec.posonlyargs + spec.args]
        names = positional + [each.arg for each in spec.kwonlyargs]
        given = dict(zip(positional, arguments, strict=False))
        if spec.vararg:
            given[spec.vararg.arg] = record(list(arguments[len(positional) :]))
        elif len(arguments) > len(positional):
            takes = ", ".join(name for name in positional if name not in ("self", "cls"))
            self.refuse(f"{called} is given too many arguments; it takes {takes or 'none'}")
        if spec.kwarg:
            spare = {name: value for name, value in keywords.items() if name not in names}
            given[spec.kwarg.arg] = known(Keywords(spare))
            keywords = {name: value for name, value in keywords.items() if name in names}
        for name, value in keywords.items():
            if name in given:
                self.refuse(f"{called} is given `{name}` twice")
            if name not in names:
                self.refuse(f"{called} has no argument `{name}`{suggestion(name, names)}")
            given[name] = value
        for name in names:
            if name not in given and name not in defaults:
                self.refuse(f"{called} needs its argument `{name}`")
        return {name: given.get(name) or defaults[name] for name in [*names, *given]}

    def _declare(self, definition: source.Definition, given: dict[str, Value]) -> None:
        counts, plain = source.assignments(definition)
        frame = self.frame
        frame.names.update(dict.fromkeys([*given, *counts]))
        frame.loop_names = source.loop_names(definition) - given.keys()
        for name, count in counts.items():
            if name in given or name not in plain:
                once = count == 1 and name not in given
                frame.names[name] = Variable(
                    self, (frame.path, name), "" if frame.is_ours else name, once
                )
        for name, value in given.items():
            self.bind(name, value)

    def _run(self, definition: source.Definition, name: str) -> Value:
        if isinstance(definition, ast.Lambda):
            return self.evaluate(definition.body)
        self.frame.returns = Merge(
            self, "the result" if self.frame.is_ours else f"what `{name}` returns"
        )
        with contextlib.suppress(Dead):
            self.frame.returns.arrive(self.execute(definition.body))
        return self.frame.returns.finish()


def _nothing() -> None:
    """The function of the outermost frame."""


def _global(function: FunctionType, name: str) -> Any:
    free = function.__code__.co_freevars
    if name in free and function.__closure__:
        return function.__closure__[free.index(name)].cell_contents
    return function.__globals__[name] if name in function.__globals__ else vars(builtins)[name]


def _defaults_of(function: FunctionType) -> dict[str, Value]:
    code, defaults = function.__code__, function.__defaults__ or ()
    names = code.co_varnames[: code.co_argcount]
    pairs = [
        *zip(names[::-1], defaults[::-1], strict=False),
        *(function.__kwdefaults__ or {}).items(),
    ]
    return {name: known(default) for name, default in pairs}
