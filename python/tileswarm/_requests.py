"""Turns what a caller gives into the JSON that server/python/request.h reads."""

import contextlib
import hashlib
import json
import math
import operator
import os
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from . import _native
from ._errors import InputError
from ._model.loaded import Loaded
from ._rules.model import Model

Path = str | os.PathLike[str]
Plugin = Path | type[Model]
Scenario = Plugin | Mapping[str, Any]
Threads = int | Literal["per-tile"] | None

MOST_THREADS = 1024
MOST_INT = 2**31 - 1
_PAIR_COLUMNS = {"source", "target", "id", "group"}  # of links and groups

_shared_objects: dict[str, bytes] = {}  # a digest of each plugin's file


def whole(name: str, value: Any, least: int, most: int = MOST_INT) -> int:
    """A whole number within limits. 1e3 is one too."""
    try:
        number = int(value) if isinstance(value, float) and value.is_integer() else value
        if least <= operator.index(number) <= most:
            return operator.index(number)
    except TypeError:
        pass
    raise InputError(f"{name} must be a whole number from {least} to {most}, not {value!r}")


def _address(value: Any) -> int:
    if not isinstance(value, Loaded):
        raise TypeError(f"Object of type {type(value).__name__} is not JSON serializable")
    return value.address


def encode(request: Mapping[str, Any]) -> bytes:
    try:
        return json.dumps(request, allow_nan=False, default=_address).encode()
    except (TypeError, ValueError) as error:
        raise InputError(f"a value cannot be passed on: {error}") from None


def plain(name: str, value: Any) -> Any:
    """A parameter's value as JSON takes it."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if getattr(value, "shape", None) == ():
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value}")
    if isinstance(value, int) and abs(value) >= 2**63:
        raise InputError(f"{name} cannot be as large as {value}")
    return value


def _map_rows(cells: Any) -> list[str]:
    import numpy as np

    grid = np.asarray(cells)
    if grid.ndim == 2 and grid.dtype.kind in "biuf" and np.isin(grid, (0, 1)).all():
        grid = np.where(grid, "#", ".")
    if grid.ndim != 2 or grid.dtype.kind != "U" or (np.char.str_len(grid) != 1).any():
        raise InputError(
            "a map must be a 2-D array: of True or 1 for a wall and False or 0 for floor, "
            'or of single characters such as "#", "." and "H"'
        )
    return ["".join(row) for row in grid.tolist()]


def _agents_file(agents: Any) -> dict[str, str]:
    import numpy as np
    import pandas as pd

    if not isinstance(agents, pd.DataFrame | Mapping):
        places = np.asarray(agents)
        if places.ndim != 2 or places.shape[1] not in (2, 3):
            raise InputError("agents_from must be a DataFrame, or an array of rows (x, y)")
        agents = dict(zip("xyz", places.T, strict=False))
    frame = pd.DataFrame(agents)
    # Mesa's data collector has the step and the id in the index.
    frame = frame.reset_index([name for name in frame.index.names if name and name not in frame])
    frame = frame.astype(dict.fromkeys(frame.select_dtypes(["bool", "boolean"]).columns, "Int8"))
    return {"name": "DataFrame", "text": frame.to_csv(index=False)}


def _layer_file(name: str, values: Any) -> dict[str, str]:
    import numpy as np

    try:
        grid: Any = np.ma.filled(np.ma.asarray(values, float), np.nan)
    except (TypeError, ValueError):
        grid = np.empty(0)
    if grid.ndim != 2 or grid.size == 0 or np.isinf(grid).any():
        raise InputError(f"{name} must be a file, or a 2-D array of finite numbers")
    rows = (" ".join(map(repr, row)) for row in grid.tolist())
    header = f"ncols {grid.shape[1]}\nnrows {grid.shape[0]}\n"
    return {"name": "array", "text": header + "\n".join(rows)}


def _value(name: str, value: Any) -> Any:
    value = plain(name, value)
    if isinstance(value, str) or (isinstance(value, dict) and "text" in value):
        return value
    if name == "agents_from":
        return _agents_file(value)
    columns = {str(each).lower() for each in getattr(value, "columns", ())}
    if name.endswith("_from") and (hasattr(value, "edges") or columns & _PAIR_COLUMNS):
        from ._networks import as_file

        return as_file(name, value)
    if name.endswith("_from") and (isinstance(value, list | tuple) or hasattr(value, "__array__")):
        return _layer_file(name, value)
    is_rows = isinstance(value, list | tuple) and all(isinstance(row, str) for row in value)
    return _map_rows(value) if name == "map" and not (is_rows or isinstance(value, dict)) else value


def _is_model(given: Any) -> bool:
    if isinstance(given, type):
        return issubclass(given, Model) and given is not Model
    return isinstance(given, str | os.PathLike) and os.fspath(given).lower().endswith(".py")


def _shared_object(path: str) -> str:
    """The system would hand out the code that it loaded before, whatever the file now holds."""
    with contextlib.suppress(OSError), open(path, "rb") as file:  # or the engine says why not
        digest = hashlib.blake2b(file.read()).digest()
        if (
            _native.is_loaded(path)
            and _shared_objects.get(os.path.realpath(path), digest) != digest
        ):
            raise InputError(
                f"{path} has been rebuilt since this process loaded it; "
                "start Python again, or give the new one another name"
            )
        _shared_objects[os.path.realpath(path)] = digest
    _native.lend_symbols()
    return path


def _plugin(plugin: Any, debug: bool) -> Loaded | str:
    if not _is_model(plugin):
        if not isinstance(plugin, str | os.PathLike):
            raise InputError(f"a plugin must be a ts.Model class or a file, not {plugin!r}")
        return _shared_object(str(os.fspath(plugin)))
    from ._model.building import build
    from ._model.loading import load

    return build(plugin if isinstance(plugin, type) else load(os.fspath(plugin)), debug)


def engine_options(
    plugin: Plugin | Sequence[Plugin] | None, threads: Threads, debug: bool
) -> dict[str, Any]:
    plugins = plugin if isinstance(plugin, list | tuple) else [] if plugin is None else [plugin]
    if debug:
        count = 1
    elif threads is None or threads == "per-tile":
        count = 0 if threads is None else -1
    else:
        count = whole("threads", threads, 1, MOST_THREADS)
    return {"plugins": [_plugin(each, debug) for each in plugins], "threads": count}


def of_scenario(
    scenario: Scenario,
    values: Mapping[str, Any],
    plugin: Plugin | None,
    threads: Threads,
    debug: bool = False,
) -> dict[str, Any]:
    given: Any = scenario
    if _is_model(scenario):
        plugin, given = given, None
    elif isinstance(scenario, Mapping):
        given = {name: _value(name, value) for name, value in scenario.items()}
    elif isinstance(scenario, str | os.PathLike):
        given = os.fspath(scenario)
    else:
        hint = "; give the class itself, without ()" if isinstance(scenario, Model) else ""
        raise InputError(f"a scenario must be a name, a file, a dict or a ts.Model class{hint}")
    settings = {name: _value(name, value) for name, value in values.items()}
    return {"scenario": given, "set": settings, **engine_options(plugin, threads, debug)}


def _own_parameters(request: Mapping[str, Any]) -> list[str]:
    plugins = {"plugins": request["plugins"]}
    return _native.ask("ts_py_parameters", encode(plugins))[0] if request["plugins"] else []


def warn_of_clashes(request: Mapping[str, Any], **given: bool) -> None:
    """Of keywords that were given, and that the model has as parameters too."""
    for name in _own_parameters(request) if any(given.values()) else ():
        if given.get(name):
            warnings.warn(
                f"`{name}=` is Tileswarm's own argument, so the model's parameter `{name}` keeps "
                "its value; give that parameter another name",
                stacklevel=3,
            )


def unclaimed(request: dict[str, Any], **keywords: Any) -> list[Any]:
    """The values of keywords that came after release 0.2.0.

    One that the model has as a parameter stays the model's, and comes back as None.
    """
    given = {name for name, value in keywords.items() if value is not None}
    for name in given.intersection(_own_parameters(request) if given else ()):
        request["set"][name], keywords[name] = _value(name, keywords[name]), None
    return list(keywords.values())


def names(keyword: str, things: str, given: Any) -> list[str] | None:
    """The names in an argument such as ``record=``."""
    if given is None:
        return None
    found = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not all(isinstance(name, str) for name in found):
        raise InputError(f'{keyword} must list {things} by name, such as ["wealth"], not {given!r}')
    return found


def recorded(record: Any) -> list[str] | None:
    return names("record", "fields", record)


def in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")
