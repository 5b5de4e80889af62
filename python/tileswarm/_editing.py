"""Turns values for agents into the table that server/live/intervention.h reads."""

import base64
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import InputError, suggestion

_EXACT = 2**53


def _labels(model: dict[str, Any]) -> dict[str, list[str]]:
    found = {field["name"]: field["labels"] for field in model["fields"] if field["labels"]}
    return found | {"kind": [kind["name"] for kind in model["kinds"]], "action": model["actions"]}


def parts_of(model: dict[str, Any], name: str) -> list[str]:
    """The columns that hold a vector or a list; none for any other name."""
    fields = {field["name"] for field in model["fields"]}
    if name in fields:
        return []
    axes = "xyz" if model["three_dimensional"] else "xy"
    if name in ("position", "velocity"):
        return [("v" if name == "velocity" else "") + axis for axis in axes]
    return [part for end in (*axes, *range(len(fields))) if (part := f"{name}_{end}") in fields]


def _number(name: str, value: Any, labels: list[str]) -> float:
    if isinstance(value, str) and labels:
        if value not in labels:
            raise InputError(f'{name} cannot be "{value}"{suggestion(value, labels)}')
        return labels.index(value)
    if value is None or value is pd.NA:
        return np.nan
    if isinstance(value, str) or not hasattr(value, "__float__") or np.ndim(value) > 0:
        raise InputError(f"{name} cannot be {value!r}")
    if isinstance(value, int) and abs(value) > _EXACT:
        raise InputError(f"{name} cannot hold a whole number beyond 2^53")
    return float(value)


def _numbers(name: str, column: "pd.Series[Any]", labels: list[str]) -> NDArray[np.float64]:
    if column.dtype.kind in "iu" and ((column > _EXACT) | (column < -_EXACT)).any():
        raise InputError(f"{name} cannot hold a whole number beyond 2^53")
    if column.dtype.kind in "biuf":
        return column.to_numpy(float, na_value=np.nan)
    return np.array([_number(name, value, labels) for value in column], float)


def _split(name: str, column: "pd.Series[Any]", parts: list[str]) -> Iterator[tuple[str, Any]]:
    rows: list[Any] = [
        [None] * len(parts) if np.ndim(it) == 0 and pd.isna(it) else it for it in column
    ]
    for row in rows:
        flat_vector = len(parts) == 2 and getattr(row, "z", None) == 0
        if np.shape(row) != (len(parts),) and not flat_vector:
            raise InputError(f"{name} holds {len(parts)} numbers, so it cannot be {row!r}")
    for index, part in enumerate(parts):
        yield part, pd.Series([list(row)[index] for row in rows], dtype=object)


def table(model: dict[str, Any], frame: pd.DataFrame) -> dict[str, Any]:
    labels, columns = _labels(model), list[tuple[str, Any]]()
    for label, column in frame.items():
        parts = parts_of(model, name := str(label))
        columns += _split(name, column, parts) if parts else [(name, column)]
    numbers = [_numbers(name, column, labels.get(name, [])) for name, column in columns]
    rows = np.stack(numbers, axis=1).tobytes()
    return {"columns": [name for name, _ in columns], "rows": base64.b64encode(rows).decode()}


def with_ids(given: Any) -> pd.DataFrame:
    """What `set_agents` takes, as a frame with the column id."""
    if not isinstance(given, pd.DataFrame | pd.Series | Mapping):
        raise InputError("set_agents() takes a DataFrame with the column id, as world.agents is")
    frame = pd.DataFrame(given)
    if "id" not in frame and "id" in frame.index.names:
        frame = frame.reset_index("id")
    if "id" not in frame:
        raise InputError("set_agents() needs the column id, to know which agents to change")
    return frame


def newcomers(
    model: dict[str, Any], x: Any, y: Any, fields: dict[str, Any]
) -> tuple[NDArray[np.float64], pd.DataFrame]:
    """The places and the fields of `add`, with each single value repeated for all agents."""
    if (x is None or y is None) and not model.get("spaceless"):
        raise InputError("add() needs x and y")
    if taken := {"id", "position", "z"}.intersection(fields) - {
        it["name"] for it in model["fields"]
    }:
        raise InputError(f"add() cannot set {taken.pop()}")
    given = {"x": np.asarray(0 if x is None else x, float)}
    given["y"] = np.asarray(0 if y is None else y, float)
    rows = {name: np.asarray(value, object) for name, value in fields.items()}
    split = {name for name, value in rows.items() if parts_of(model, name) and value.ndim > 0}
    shapes = [it.shape[:-1] if name in split else it.shape for name, it in rows.items()]
    try:
        shape = np.broadcast_shapes(given["x"].shape, given["y"].shape, *shapes)
    except ValueError:
        raise InputError("add() takes one value for all the agents, or one for each") from None
    places = np.stack([np.broadcast_to(each, shape).ravel() for each in given.values()], axis=1)
    frame = pd.DataFrame({"id": np.zeros(len(places))})
    for name, value in rows.items():
        if name not in split:
            frame[name] = np.broadcast_to(value, shape).ravel()
            continue
        lists = np.broadcast_to(value, (*shape, value.shape[-1])).reshape(-1, value.shape[-1])
        is_flat = len(parts_of(model, name)) == 2 and getattr(fields[name], "z", None) == 0
        frame[name] = list(lists[:, :2] if is_flat else lists)
    return np.ascontiguousarray(places), frame
