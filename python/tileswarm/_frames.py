"""The engine's answers as DataFrames and arrays."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

MOTION = ("x", "y", "z", "vx", "vy", "vz")


def _labelled(numbers: NDArray[np.float64], labels: list[str]) -> Any:
    """Words where the engine keeps their numbers; the numbers, if some have no word."""
    there = ~np.isnan(numbers)
    if len(set(labels)) < len(labels) or not np.isin(numbers[there], range(len(labels))).all():
        return numbers
    if labels == ["no", "yes"]:
        return numbers == 1 if there.all() else pd.arrays.BooleanArray(numbers == 1, ~there)
    return pd.Categorical.from_codes(np.where(there, numbers, -1).astype(int), pd.Index(labels))


def _whole(numbers: NDArray[np.float64]) -> Any:
    """Integers, which may be missing; the floats, if one has outgrown what they hold exactly."""
    missing = np.isnan(numbers)
    if (np.abs(numbers[~missing]) >= 2**53).any():
        return numbers
    values = np.where(missing, 0, numbers).astype(np.int64)
    return pd.arrays.IntegerArray(values, missing) if missing.any() else values


def agents(model: dict[str, Any], data: bytearray) -> pd.DataFrame:
    table = np.frombuffer(data).reshape(3 + len(MOTION) + len(model["fields"]), -1)
    ids, kind, action, *rest = table[:, np.argsort(table[0])]
    kinds = [each["name"] for each in model["kinds"]]
    columns = {"kind": _labelled(kind, kinds)}
    if len(model["actions"]) > 1:
        columns["action"] = _labelled(action, model["actions"])
    motion = zip(() if model.get("spaceless") else MOTION, rest, strict=False)
    columns |= {name: it for name, it in motion if model["three_dimensional"] or "z" not in name}
    for field, numbers in zip(model["fields"], rest[len(MOTION) :], strict=True):
        has = np.isin(kind, [kinds.index(name) for name in field["kinds"] or kinds])
        own = np.where(has, numbers, np.nan)
        if field["labels"]:
            columns[field["name"]] = _labelled(own, field["labels"])
        else:
            columns[field["name"]] = _whole(own) if field["whole"] else own
    return pd.DataFrame({"id": ids.astype(np.int64), **columns})


def history(model: dict[str, Any], data: bytearray) -> pd.DataFrame:
    names = [metric["name"] for metric in model["metrics"]]
    rows = np.frombuffer(data).reshape(-1, 1 + len(names))
    ticks = pd.Index(rows[:, 0].astype(np.int64), name="tick")
    return pd.DataFrame(rows[:, 1:], index=ticks, columns=names)


def places(figures: dict[str, dict[str, float | None]]) -> pd.DataFrame:
    names = pd.Index(list(figures), name="place")
    return pd.DataFrame(list(figures.values()), index=names, dtype=float)


def patches(grid: dict[str, Any], data: bytearray) -> dict[str, NDArray[np.float64]]:
    layers = np.frombuffer(data).reshape(len(grid["layers"]), grid["rows"], grid["columns"])
    return {layer["name"]: values for layer, values in zip(grid["layers"], layers, strict=True)}


def pairs(columns: list[str], rows: int, data: bytearray) -> pd.DataFrame:
    """Links or groups: two columns of whole numbers, and then any values."""
    width = len(columns) - 2
    values = np.frombuffer(data, count=rows * width).reshape(rows, width)
    ends = np.frombuffer(data, np.uint32, offset=values.nbytes).astype(np.int64).reshape(2, rows)
    return pd.DataFrame(dict(zip(columns, [*ends, *values.T], strict=True)))


def read_table(source: Any, **options: Any) -> pd.DataFrame:
    """A CSV file that the engine wrote."""
    if tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1):  # whose default loses a bit
        options["float_precision"] = "round_trip"
    frame: pd.DataFrame = pd.read_csv(source, keep_default_na=False, na_values="", **options)
    return frame


def _from_words(words: "pd.Series[Any]", labels: list[str]) -> Any:
    spelt = ["False", "True"] if labels == ["no", "yes"] else labels
    known = {mark + word: number for number, word in enumerate(spelt) for mark in ("'", "")}
    numbers = [known[word] if word in known else float(word) for word in words.cat.categories]
    return _labelled(np.array([*numbers, np.nan])[words.cat.codes], labels)


def agent_history(model: dict[str, Any], source: Any) -> pd.DataFrame:
    """Reads the file of a world or a sweep, and gives its columns the types of `agents`."""
    header = list(read_table(source, nrows=0).columns)
    if hasattr(source, "seek"):
        source.seek(0)
    fields: dict[str, Any] = {field["name"]: field for field in model["fields"]}
    fields["kind"] = {"labels": [kind["name"] for kind in model["kinds"]]}
    fields["action"] = {"labels": model["actions"]}
    own = header[header.index("replicate") + 1 :] if header[0] != "tick" else header
    found = {it: fields.get(it, fields.get(it.removeprefix("agent_"), {})) for it in own[2:]}
    types = {name: "category" if it.get("labels") else float for name, it in found.items()}
    frame = read_table(source, dtype=types)
    for name, field in found.items():
        if field.get("labels"):
            frame[name] = _from_words(frame[name], field["labels"])
        elif field.get("whole"):
            frame[name] = _whole(frame[name].to_numpy())
    return frame
