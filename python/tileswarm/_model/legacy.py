"""What only the models and scenarios of release 0.2.0 need, to keep their hashes."""

import ast
from types import FunctionType
from typing import Any

from .._rules.agent import Agent
from .._rules.table import Table
from .._source import definition_of, is_ours
from .reading import members, place_of, stages_of

_SPELLINGS = {"self.wander()": False, "self.wander(diamond=True)": True}  # whether in a diamond


def _spelt_as(kind: Any, stage: str) -> bool | None:
    definition = definition_of(getattr(kind, stage))
    if not isinstance(definition, ast.FunctionDef) or kind.wander is not Agent.wander:
        return None
    body = definition.body[ast.get_docstring(definition) is not None :]
    return _SPELLINGS.get("\n".join(map(ast.unparse, body)))


def guess_wandering(table: Table) -> tuple[dict[str, bool], str | None]:
    """The stages that 0.2.0 took for `ts.Wander` by their text, and a warning about the first."""
    found: dict[str, bool] = {}
    warning = None
    for stage in stages_of(type(table.model)) if table.lattice else ():
        kinds = [kind for kind in table.kinds if hasattr(kind, stage)]
        spellings = {_spelt_as(kind, stage) for kind in kinds}
        if len(spellings) == 1 and (diamond := spellings.pop()) is not None:
            found[stage] = diamond
            warning = warning or (
                f"{place_of(getattr(kinds[0], stage))}: this old scenario runs `{stage}` as a "
                "ready-made stage because of how it is spelt; to keep the run however it is "
                f"worded, declare `{stage} = ts.Wander({'diamond=True' * diamond})`"
            )
    return found, warning


def may_be_released(table: Table) -> bool:
    """Whether 0.2.0 could run the compiled model. If so, its `moves` are "later" by default."""
    return not (table.social or table.place_of("cells") or "capacity" in table.space._settings)


def seems_new(table: Table) -> bool:
    """A guess at the opposite before it is compiled. A wrong one costs only a second compiling."""
    methods = (each for kind in table.kinds for each in members(kind).values())
    own = (
        it
        for it in methods
        if isinstance(it, FunctionType) and not is_ours(it.__code__.co_filename)
    )
    return not may_be_released(table) or any("cells" in it.__code__.co_names for it in own)
