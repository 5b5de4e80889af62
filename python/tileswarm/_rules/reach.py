"""How far an agent may look and move, and when its move is made."""

import math

from .cells import move_now
from .fields import flat, refuse, vector_at
from .machine import STEP, cell, expect, folded, read, rule, warn, write
from .others import need_space
from .vector import Vec

ROUNDING = 1 + 1e-9
_AS_OF_OLD = 1  # in the call's `waits`; the engine sets 2 for a move that cannot be made at once
_BECAUSE_OLD = (
    "this still uses the cell that the agent is leaving, since its move waits for the rule's end; "
    'give the grid moves="now" to move at once, or moves="later" to keep that'
)
_BECAUSE_TOGETHER = (
    "this still uses the cell that the agent is leaving, since a jump, or any move under "
    'synchronous update, waits; put it in a later stage, or give the grid moves="later"'
)
_TOO_SHORT = "on a grid a move of half a cell or less is lost; for short moves use a ts.Box"
_OFF_COURSE = (
    "on a grid each move ends at a cell's centre, so the agent does not keep this heading; "
    "to move as a turtle does, use a ts.Box or a ts.Torus, which can have patches too"
)


def need_grid(name: str) -> None:
    if not rule().model.lattice:
        refuse(_grid_only(name))


@folded
def _grid_only(name: str) -> str:
    return f"`{name}` works only on a ts.Grid, or a ts.Map with grid=True"


def check_sight(radius: float) -> None:
    need_space("looking for neighbours")
    note_waiting_move()
    expect("sight", radius)
    sight = read(cell("layout.range", "double"))
    if not radius <= sight:
        raise ValueError(
            f"this looks {radius} far, which could not be foreseen from the parameters; "
            "give the model's space the most that it can be, as sight=..."
        )


def check_cells(cells: int) -> None:
    need_grid("around")
    note_waiting_move()
    expect("cells", cells)
    if cells * read(cell("layout.patch", "double")) > read(cell("layout.range", "double")):
        raise ValueError(
            f"this looks {cells} cells far, which could not be foreseen from the parameters; "
            "give the model's space the most that it can be, as sight=..."
        )


def expect_step(offset: Vec) -> None:
    expect("step", offset.length)
    expect("step", offset.x)
    expect("step", offset.y)


def check_step(offset: Vec) -> None:
    need_space("moving")
    longest = read(cell("layout.max_move", "double", 0, "moving", STEP))
    if not offset.dot(offset) <= longest * longest * ROUNDING:
        raise ValueError(
            f"this moves {offset.length} far, and only {longest} was foreseen; "
            "give the model's space the longest move, as step=..."
        )


def move(offset: Vec) -> None:
    total = vector_at("call.move") + flat(offset, "move")
    check_step(total)
    if rule().model.moves_at_once and move_now(total):
        total = Vec()
    elif rule().model.lattice and not rule().model.moves_at_once and total:
        write(cell("call.waits", "i64"), _AS_OF_OLD)
    write(cell("call.move", "double", 0), total.x)
    write(cell("call.move", "double", 1), total.y)
    write(cell("call.move", "double", 2), total.z)


def note_waiting_move() -> None:
    """Warns if a rule goes on as if its move had been made."""
    if rule().model.lattice and rule().role == "step" and rule().model.space._moves != "later":
        waits = read(cell("call.waits", "i64"))
        if waits == _AS_OF_OLD:
            warn(_BECAUSE_OLD)
        elif waits:
            warn(_BECAUSE_TOGETHER)


def check_on_lattice(offset: Vec, keeps_heading: bool) -> None:
    """Warns of a move that the cells swallow, or turn from a heading that it is meant to keep."""
    if rule().model.lattice and offset:
        across, down = math.fabs(offset.x), math.fabs(offset.y)
        long, short = max(across, down), min(across, down)
        if long <= read(cell("layout.patch", "double")) / 2:
            warn(_TOO_SHORT)
        elif keeps_heading and 1e-6 < short / long < 1 - 1e-6:
            warn(_OFF_COURSE)
