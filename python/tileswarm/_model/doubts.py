"""Warnings about rules that run, but may not do what their writer expects."""

import re
from collections.abc import Container, Iterator
from types import FunctionType

from .._rules.table import Table
from .._source import text_of
from .reading import place_of

MESA_HOOKS = {"setup", "go", "init", "initialize", "run", "update"}


def of_model(table: Table) -> dict[str, str | None]:
    """The warnings, by when they hold."""
    found = {
        "doubts": [*_noted(table), *_about_claims(table), *_about_first_draws(table)],
        "doubts_unless_in_turn": [*_about_writes(table), *_about_crowding(table)],
        "doubts_if_new": [*_about_places(table)],
        "doubts_if_old": [*_about_corrections(table)],
    }
    return {when: "; ".join(dict.fromkeys(each)) or None for when, each in found.items()}


def note_idle_methods(table: Table, compiled: Container[FunctionType]) -> None:
    """Of the methods that no rule reaches, those that nothing else in their file names."""
    for cls in type(table.model), *table.kinds:
        for name, method in vars(cls).items():
            if not isinstance(method, FunctionType) or method in compiled or name[0] == "_":
                continue
            is_model = cls is type(table.model)
            if is_model and name in MESA_HOOKS:
                advice = "; set the model's fields in `after_tick`, which also runs at tick 0"
            elif name == "received" and not re.search(r"\.received\b", text_of(method)):
                advice = ", since no rule sends a message"
            elif re.search(rf"""[.'"]{name}\b""", text_of(method)):
                continue
            else:
                advice = "" if is_model else "; to make it a stage, list it in the model's `stages`"
            table.facts[None, "", f"?nothing calls `{name}`{advice}"] = place_of(method)


def _noted(table: Table) -> Iterator[str]:
    return (f"{place}: {key[2][1:]}" for key, place in table.facts.items() if key[2][0] == "?")


def _about_first_draws(table: Table) -> Iterator[str]:
    for (_, role), place in table.places_of("draws anyone").items():
        if role == "setup" and hasattr(type(table.model), "populate"):
            yield (
                f"{place}: in `setup` this draws from only as many agents as the kinds' `count` "
                "gives, which leaves some out if `populate` places more; draw in the first tick"
            )


def _about_claims(table: Table) -> Iterator[str]:
    facts = table.facts
    answered = any(hasattr(kind, "claimed") for kind in table.kinds)
    gains = {fact[1:] for _, role, fact in facts if role == "claimed" and fact.startswith("+")}
    for kind in table.kinds:
        place = facts.get((kind, "step", "claims"))
        if place is None:
            continue
        if not answered and not hasattr(kind, "won"):
            yield f"{place}: this claim does nothing, since no kind has `claimed` or `won`"
        paid = sorted(name for name in gains if (kind, "step", f"-{name}") in facts)
        if paid and not hasattr(kind, "won"):
            yield (
                f"{place}: a target has one winning claim a stage, so the `{paid[0]}` that the "
                f"losers have paid is lost; to give, write `other.{paid[0]} += amount`"
            )
        if (kind, "claimed", "dies") in facts:
            yield (
                f"{place}: an agent can win this claim and be removed by another in the same "
                "stage, so both take effect; give exclusive=True to allow only one"
            )


def _about_writes(table: Table) -> Iterator[str]:
    """These matter unless all agents act in turn, on one tile."""
    for (_, role, fact), place in table.facts.items():
        if fact.startswith("=") and role != "after_tick":
            yield (
                f"{place}: if several agents set this `{fact[1:]}` in one stage, only the last "
                "counts; use += or -=, which add up"
            )


def _about_crowding(table: Table) -> Iterator[str]:
    if not table.lattice or "capacity" in table.space._settings:
        return
    for (kind, role), place in table.places_of("picks a cell").items():
        facts = {fact for *rule, fact in table.facts if rule == [kind, role]}
        looks = "looks for room" in facts or {"looks at its like", "asks who is on a cell"} <= facts
        if looks and not getattr(kind, "solid", 0):
            yield (
                f"{place}: several agents may look at a cell and then all move there, so this "
                "cannot keep it from filling; for a limit, give the grid capacity=..."
            )


def _about_places(table: Table) -> Iterator[str]:
    reading = table.places_of("reads places") if table.space._periodic else {}
    for rule, place in table.places_of("subtracts places").items():
        if rule in reading:
            yield (
                f"{place}: across the edge of a torus two positions differ by the whole width; "
                "for the short way to another agent use its `offset`"
            )


def _about_corrections(table: Table) -> Iterator[str]:
    if place := table.place_of("corrected"):
        yield (
            f"{place}: release 0.2.0 could differ from Python here, "
            "so a run that it stored may now go on differently"
        )
