"""The base of every kind of agent."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

from .._errors import suggestion
from . import chance, effects, reach, senses
from .cells import Cell, cells_around, note_looking_for
from .fields import Patch, Setting, layer_index, put_back_lists, refuse, storable, vector_at
from .machine import cell, expect, folded, here, note, read, rule, write
from .others import need_space
from .senses import Child, Flock, Neighbour, index_of, mask_of, put_vector
from .social import Kind, Message, Social, address_of, id_of
from .vector import Vec, as_vector

if TYPE_CHECKING:
    from .model import Model

    class AnyModel(Model, Any):  # type: ignore[misc]
        """What an editor takes `p` for, unless the rule names its own model."""


Several = tuple[type, ...] | list[type] | None
_NO_OFFSET = Vec()


@dataclass(frozen=True, kw_only=True)
class Wander:
    """A ready-made stage for a `Grid`, declared in a kind as ``roam = ts.Wander()``.

    Each agent steps to a random free cell among the 8 around it, or with `diamond` among 4. The
    engine runs it many times faster than a rule that calls ``self.wander()``. The statistics are
    the same, but on several tiles the hash is not.
    """

    diamond: bool = False


class Agent(Social):
    """A kind of agent. Subclass it inside a `Model`, and give it fields and a ``step`` method.

    The engine calls whichever of these a kind has. `p` is the model, with its parameters.

    - ``setup(self, p)``: once for each agent that the run starts with.
    - ``step(self, p)``: in every tick.
    - ``claimed(self, p, value)``: another agent has won a claim on this one. May return a number.
    - ``won(self, p, result)``: this agent's claim has won.
    - ``received(self, p, message)``: a message of `send` has come.
    - ``hit_wall(self, p, normal)``: a wall has cut its move short.

    Attributes
    ----------
    count : int, str or callable
        How many the run starts with: a number, a parameter's name, or a function of `p`.
    colour, glyph, radius
        How the page draws it.
    solid : bool
        Whether it holds a spot or a cell that no other solid agent may enter.
    mark : str
        The capital letter that places one in a map.
    """

    count: Setting = 0
    colour: str | None = None
    glyph = "disc"
    radius: float | None = None
    solid = False
    mark: str | None = None

    _is_agent = True

    if TYPE_CHECKING:  # editors take other agents for instances of their kinds
        offset: Vec
        distance: float

        def setup(self, p: AnyModel) -> None: ...
        def step(self, p: AnyModel) -> None: ...
        def claimed(self, p: AnyModel, value: float) -> float | None: ...
        def won(self, p: AnyModel, result: float) -> None: ...
        def received(self, p: AnyModel, message: Message) -> None: ...
        def hit_wall(self, p: AnyModel, normal: Vec) -> None: ...

    else:

        def __getattr__(self, name):
            if name == "offset":  # as when it is in a list with its neighbours
                return Vec()
            return 0.0 if name == "distance" else _missing(self, name)

    @classmethod
    def _why_not_set(cls, name: str) -> str:
        if name in ("position", "x", "y"):
            start = "the model's `populate` can place it"
            return f"`{name}` cannot be set; an agent moves by self.move(offset), and {start}"
        if name == "kind":
            return "`kind` cannot be set; use self.become(p.Kind)"
        declare = f"`{name} = ts.Field()`"
        if hasattr(cls, name):
            return f"`{name}` is a constant of {cls.__name__}; for one that changes write {declare}"
        hint = suggestion(name, dir(cls)) or f"; declare it in the class, as {declare}"
        return f"{cls.__name__} has no field `{name}`{hint}"

    # ---- Itself ----

    @property
    def kind(self) -> type:
        """Its class."""
        kind: type = rule().model.kinds[read(cell("agent.kind", "i32"))]
        return kind

    @property
    def position(self) -> Vec:
        """Where it is. Off a grid, a move takes effect after the rule."""
        need_space("`position`")
        reach.note_waiting_move()
        return vector_at("agent.position")

    @property
    def velocity(self) -> Vec:
        """What neighbours see, and the page draws as its heading. It moves nothing by itself."""
        return vector_at("agent.velocity")

    @velocity.setter
    def velocity(self, value: Vec) -> None:
        put_vector("agent.velocity", value, "velocity")

    def doing(self, words: str) -> None:
        """Says what it is doing, such as "fleeing", for the inspector and for `World.agents`."""
        write(cell("agent.action", "i32"), _action(words))

    def random(self) -> float:
        """A number from 0 to below 1. The functions of the `random` module work too."""
        return chance.draw()

    def random_direction(self) -> Vec:
        """A vector of length 1."""
        return chance.draw_direction()

    # ---- Looking ----

    @overload
    def near(
        self, radius: float, kind: type[Kind], *, most: int | None = None, walls: bool = True
    ) -> list[Kind]: ...
    @overload
    def near(
        self: Kind,
        radius: float,
        kind: Several = None,
        *,
        most: int | None = None,
        walls: bool = True,
    ) -> list[Kind]: ...
    def near(
        self, radius: float, kind: Any = None, *, most: int | None = None, walls: bool = True
    ) -> list[Any]:
        """The other agents within a distance and in sight.

        Parameters
        ----------
        radius : float
        kind : class or tuple of classes, optional
            Whom to look for, subclasses included. By default everyone.
        most : int, optional
            Gives only so many, nearest first.
        walls : bool
            False to hear through walls.

        Returns
        -------
        list
            Each has ``offset``, ``distance``, ``position``, ``velocity``, ``id``, ``kind`` and
            its fields.
        """
        reach.check_sight(radius)
        if most is None:
            return senses.near(radius, mask_of(kind), not walls)
        return senses.nearest(radius, mask_of(kind), not walls, most)

    @overload
    def nearest(self, radius: float, kind: type[Kind], *, walls: bool = True) -> Kind | None: ...
    @overload
    def nearest(
        self: Kind, radius: float, kind: Several = None, *, walls: bool = True
    ) -> Kind | None: ...
    def nearest(self, radius: float, kind: Any = None, *, walls: bool = True) -> Any:
        """The nearest of those that `near` gives, or None."""
        found = Agent.near(self, radius, kind, most=1, walls=walls)
        return found[0] if found else None

    def flock(self, radius: float, kind: Any = None, *, close: float = 0.0) -> Flock:
        """Sums over those that `near` gives, and several times faster than adding them up.

        Returns
        -------
        named tuple
            Their ``count``, the sums of their ``offset`` and ``velocity``, and ``close_offset``,
            the sum of the offsets of those nearer than `close`.
        """
        reach.check_sight(radius)
        return senses.sum_near(radius, mask_of(kind), close)

    @overload
    def around(self, cells: int, kind: type[Kind], *, diamond: bool = False) -> list[Kind]: ...
    @overload
    def around(self, *, kind: type[Kind], diamond: bool = False) -> list[Kind]: ...
    @overload
    def around(
        self: Kind, cells: int = 1, kind: Several = None, *, diamond: bool = False
    ) -> list[Kind]: ...
    def around(self, cells: int = 1, kind: Any = None, *, diamond: bool = False) -> list[Any]:
        """On a `Grid`: the other agents within so many cells, in a square or a diamond."""
        reach.check_cells(cells)
        note_looking_for(kind)
        return senses.around(cells, mask_of(kind), diamond)

    def count_around(self, cells: int = 1, kind: Any = None, *, diamond: bool = False) -> int:
        """On a `Grid`: how many `around` gives, and several times faster."""
        reach.check_cells(cells)
        return senses.count_around(cells, mask_of(kind), diamond)

    def cells(self, radius: int = 1, *, diamond: bool = False, free: bool = False) -> list[Cell]:
        """On a `Grid`: the other cells within so many, in a square or a diamond.

        With `free`, only those that have room: below the grid's capacity, or without a solid
        agent. Where there is neither of those limits, it gives the empty ones.

        Returns
        -------
        list
            Each has ``offset``, ``distance``, ``position``, ``agents(kind)`` and its patches.
        """
        note("cells")
        if free:
            note("looks for room")
        reach.check_cells(radius)
        return cells_around(radius, diamond, free)

    def sense(self, layer: Patch, offset: Vec | None = None) -> float:
        """The value of the patch under it, or at an offset of at most the model's sight."""
        if offset is None:
            return senses.patch_at(layer_index(layer), self.position)
        expect("patches", None)
        vector = as_vector(offset)
        farthest = read(cell("layout.patch_reach", "i32")) * read(cell("layout.patch", "double"))
        if max(abs(vector.x), abs(vector.y)) > farthest * reach.ROUNDING:
            raise ValueError(
                f"this senses a patch {vector.length} away, beyond the model's sight of "
                f"{farthest}; give its space a larger sight=..."
            )
        return senses.patch_at(layer_index(layer), self.position + vector)

    def route(self, goal: Vec, longest: float) -> list[Vec]:
        """The cells' centres on a shortest way round the walls; none if over `longest`."""
        return senses.route(self.position, as_vector(goal), longest)

    # ---- Moving ----

    def move(self, offset: Vec) -> None:
        """Moves by a vector, in a straight line that stops at walls. Moves in one rule add up."""
        vector = as_vector(offset)
        reach.expect_step(vector)
        reach.check_on_lattice(vector, False)
        note("picks a cell")
        reach.move(vector)

    def move_to(self, place: Cell) -> None:
        """Moves to one of its `cells`, unless another agent gets the last room there first."""
        if not isinstance(place, Cell):
            refuse("`move_to` takes one of self.cells(); for a vector, use self.move(offset)")
        note("hops")
        note("picks a cell")
        reach.move(place.offset - vector_at("call.move"))

    def forward(self, distance: float) -> None:
        """Moves along its velocity, which is drawn at random if it has none."""
        expect("step", distance)
        step = self._heading().unit(distance)
        reach.check_on_lattice(step, True)
        reach.move(step)

    def turn(self, angle: float) -> None:
        """Turns its velocity by an angle in radians, clockwise on the page."""
        self.velocity = self._heading().rotate(angle)

    def _heading(self) -> Vec:
        if not self.velocity:
            self.velocity = chance.draw_direction()
        return self.velocity

    def go(self, direction: Vec, distance: float) -> None:
        """Moves so far in a direction, such as ``other.offset``, and makes that its velocity."""
        expect("step", distance)
        self.velocity = as_vector(direction).unit(distance)
        reach.check_on_lattice(self.velocity, False)
        reach.move(self.velocity)

    def wander(self, distance: float | None = None, *, diamond: bool = False) -> None:
        """Moves in a random direction; on a `Grid`, to one of the free cells next to its own."""
        if distance is not None or not rule().model.lattice:
            Agent.go(self, chance.draw_direction(), 1.0 if distance is None else distance)
        else:
            expect("step", None)
            reach.move(effects.random_step(diamond))

    def jump(self) -> None:
        """On a `Grid`: moves to a random free cell anywhere."""
        reach.need_grid("jump")
        effects.jump()

    # ---- Acting ----

    def become(self, kind: Any) -> None:
        """Changes its kind. Fields that it did not have start at their initial values."""
        if _is_solid(index_of(kind)) != _is_solid(index_of(rule().kind)):
            raise ValueError("an agent cannot become a kind that differs from it in being `solid`")
        effects.become(index_of(kind))

    def die(self) -> None:
        """Leaves the world when the rule ends. The rest of the rule still runs."""
        note("dies")
        effects.die()

    def spawn(self, kind: Any = None, offset: Vec = _NO_OFFSET, **fields: Any) -> Any:
        """Makes a copy of itself, or of another kind, which appears after this stage.

        Returns
        -------
        child
            Its ``velocity`` and fields can be given here, or set as in ``child.age = 0``.
        """
        vector = as_vector(offset)
        if vector:
            reach.expect_step(vector)
            reach.check_step(vector)
        index = read(cell("agent.kind", "i32")) if kind is None else index_of(kind)
        if rule().role != "step" and _is_solid(index_of(rule().kind if kind is None else kind)):
            raise ValueError("a child that is `solid`, or on a grid with a capacity, needs a stage")
        reach.note_waiting_move()
        put_back_lists()
        child = Child(effects.spawn(index, vector))
        child._give(fields)
        return child

    def claim(self, target: Any, value: float = 1.0, *, exclusive: bool = False) -> None:
        """Bids for a neighbour, or for up to `value` from the patch under it.

        Each target has one winner a stage. A neighbour's ``claimed`` gets `value`, and the
        winner's ``won`` gets what that returns, or what was taken. Only the last bid counts.

        An `exclusive` claim is on any agent, and a rule may make several. No agent is in two that
        win in a stage, whether as maker or as target.
        """
        note("bids")
        amount = storable(value, "value")
        if isinstance(target, Patch):
            if exclusive:
                refuse("a claim on a patch cannot be exclusive")
            reach.note_waiting_move()
            effects.claim_patch(layer_index(target), amount, here())
        elif exclusive:
            note("social")
            if id_of(target) == self.id:
                raise ValueError("an agent cannot claim itself")
            effects.claim_exclusively(address_of(target), amount)
        elif isinstance(target, Neighbour):
            note("claims")
            if target.view_slot < 0:
                raise ValueError("a claim is on a neighbour; for any other give exclusive=True")
            effects.claim_agent(target.view_slot, amount, here())
        else:
            refuse("a claim is on a neighbour or a layer; give exclusive=True for any other agent")

    def add(self, layer: Patch, amount: float) -> None:
        """Adds to the patch under it."""
        reach.note_waiting_move()
        effects.patch_add(layer_index(layer), storable(amount, "amount"))

    def take(self, what: Any, amount: float = 1.0) -> bool:
        """On a `Grid`: removes one agent of a kind from its cell, or an amount from a layer.

        It takes effect at once. Returns False, and takes nothing, if there is too little.
        """
        reach.need_grid("take")
        reach.note_waiting_move()
        if isinstance(what, Patch):
            return effects.take_patch(layer_index(what), storable(amount, "amount"))
        return effects.take_agent(mask_of(what))


@folded
def _is_solid(index: int) -> bool:
    kind: Any = rule().model.kinds[index]
    return bool(kind.solid) or "capacity" in rule().model.space._settings


@folded
def _missing(agent: Agent, name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    table, cls = rule().model, type(agent)
    moved = {"x": "position.x", "y": "position.y", "pos": "position", "heading": "velocity.angle"}
    moved |= {"unique_id": "id", "remove": "die()", "cell": "position"}
    if name == "model":
        raise AttributeError(f"{cls.__name__} has no `model`; a rule gets the model as `p`")
    hint = f"; write self.{moved[name]}" if name in moved else suggestion(name, dir(cls))
    if name not in table.fields:
        hint = table.hint(name) or hint
    raise AttributeError(f"{cls.__name__} has no `{name}`{hint}")


@folded
def _action(words: str) -> int:
    actions = rule().model.actions
    if not isinstance(words, str):
        raise TypeError('`doing` takes words, such as "fleeing"')
    if words not in actions:
        actions.append(words)
    return actions.index(words)
