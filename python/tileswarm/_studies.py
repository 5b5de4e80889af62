"""Sweeps and optimisation."""

from __future__ import annotations

import contextlib
import json
import os
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _native, _requests
from ._errors import Error, InputError
from ._requests import Path, Plugin, Scenario, Threads, whole
from ._waiting import Bar, interruptibly

if TYPE_CHECKING:
    import pandas as pd

MOST_SEEDS = 1_000_000


def _text(name: str, value: Any) -> str:
    value = _requests.plain(name, value)
    if isinstance(value, str) and "," in value:
        raise InputError(f"a value of {name} has a comma in it; give such values as `cases`")
    return value if isinstance(value, str) else json.dumps(value, default=str)


def _listed(name: str, values: Any) -> str:
    """Values as the command line takes them. A string is in that form already."""
    if isinstance(values, str):
        return values
    return ",".join(
        _text(name, it) for it in (values if isinstance(values, Iterable) else [values])
    )


@contextlib.contextmanager
def _folder(out: Path | None) -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="tileswarm-") as scratch:
        yield os.path.join(scratch, "study") if out is None else os.fspath(out)


def _run(request: dict[str, Any], progress: bool | None) -> Any:
    watch, text = _native.Watch(), _requests.encode(request)
    with Bar("runs", progress) as bar:
        answer, _ = interruptibly(
            lambda: _native.ask("ts_py_study", text, watch),
            stop=lambda: setattr(watch, "stop", True),
            poll=lambda: bar.show(watch.done, watch.total),
        )
    for note in answer["notes"]:
        warnings.warn(note, stacklevel=3)
    return answer


def _read_runs(folder: str, failed: int) -> pd.DataFrame:
    import pandas as pd

    options: dict[str, Any] = {"keep_default_na": False, "na_values": ""}
    if tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1):  # whose default loses a bit
        options["float_precision"] = "round_trip"
    runs: pd.DataFrame = pd.read_csv(os.path.join(folder, "runs.csv"), **options)
    if failed:
        first = runs["error"].dropna().iloc[0]
        warnings.warn(f"{failed} of {len(runs)} runs failed, the first with: {first}", stacklevel=3)
    return runs


def sweep(
    scenario: Scenario,
    vary: Mapping[str, Any] | None = None,
    runs: int | None = None,
    *,
    cases: Any = None,
    seeds: Iterable[int] | None = None,
    paired: bool = False,
    out: Path | None = None,
    plugin: Plugin | None = None,
    threads: Threads = None,
    progress: bool | None = None,
    **parameters: Any,
) -> pd.DataFrame:
    """Runs a scenario over many values of its parameters, as ``tileswarm sweep`` does.

    Parameters
    ----------
    scenario : str, path, dict or Model class
        As for `World`, and so are `plugin`, `threads` and `parameters`, such as ``ticks=500``.
    vary : dict, optional
        For each parameter, the values to try. Every combination is run.
    runs : int, optional
        Of each combination, each with its own seed; 10 by default.
    cases : DataFrame, optional
        One's own combinations, a row each, with parameters for columns.
    seeds : sequence of int, optional
        One's own seeds, in place of `runs`.
    paired : bool
        Gives every combination the same seeds.
    out : path, optional
        Keeps the study and its report in this folder, from which the same call resumes.
    progress : bool, optional
        As for `World.step`.

    Returns
    -------
    DataFrame
        The rows of runs.csv. A run that failed has its reason under ``error``, with a warning.
    """
    request = _requests.of_scenario(scenario, parameters, plugin, threads)
    if not isinstance(vary, Mapping | None):
        raise InputError('vary must be a dict, such as {"speed": [1, 2]}')
    request |= {
        "vary": [f"{name}={_listed(name, values)}" for name, values in (vary or {}).items()],
        "runs": whole("runs", runs, 1) if runs is not None else 10 if seeds is None else 0,
        "seeds": None if seeds is None else _listed("seeds", seeds),
        "paired": bool(paired),
        "series": out is not None,
        "command": "tileswarm.sweep()",
    }
    if cases is not None:
        import pandas as pd

        request["cases"] = pd.DataFrame(cases).to_csv(index=False)
    with _folder(out) as folder:
        return _read_runs(folder, _run({**request, "folder": folder}, progress)["failed"])


def optimize(
    scenario: Scenario,
    tune: Mapping[str, tuple[float, float]],
    *,
    maximize: str | None = None,
    minimize: str | None = None,
    generations: int = 15,
    population: int | None = None,
    runs: int = 10,
    judge: int = 200,
    out: Path | None = None,
    plugin: Plugin | None = None,
    threads: Threads = None,
    progress: bool | None = None,
    **parameters: Any,
) -> dict[str, Any]:
    """Searches for the parameters that give a metric its best mean, as ``tileswarm optimize``.

    Parameters
    ----------
    scenario : str, path, dict or Model class
        As for `sweep`, and so are `out`, `plugin`, `threads`, `progress` and `parameters`.
    tune : dict
        For each parameter, the lowest and the highest value.
    maximize, minimize : str
        The metric, under one of the two.
    generations, population : int
        The rounds of the search, and the candidates in each: by default 6, and 2 a parameter.
    runs, judge : int
        The seeds on which candidates are compared, and the fresh ones that measure the winner.

    Returns
    -------
    dict
        The content of result.json. The winner's parameters are in ``["best"]["parameters"]``.
    """
    metric = maximize or minimize
    if not isinstance(metric, str) or (maximize and minimize):
        raise InputError("give the name of a metric, as either maximize or minimize")
    if not isinstance(tune, Mapping) or not tune:
        raise InputError('tune must be a dict, such as {"speed": (0.5, 2)}')
    request = _requests.of_scenario(scenario, parameters, plugin, threads)
    request |= {
        "tune": [f"{name}={_listed(name, ends).replace(',', ':')}" for name, ends in tune.items()],
        "metric": metric,
        "minimize": bool(minimize),
        "generations": whole("generations", generations, 1, 100_000),
        "population": whole("population", population or 6 + 2 * len(tune), 4),
        "runs": whole("runs", runs, 1, MOST_SEEDS),
        "judge": whole("judge", judge, 2, MOST_SEEDS),
        "command": "tileswarm.optimize()",
    }
    with _folder(out) as folder:
        answer = _run({**request, "folder": folder}, progress)
        if answer["failed"]:
            _read_runs(folder, answer["failed"])
    result: dict[str, Any] = answer["result"]
    if result["best"]["mean"] is None:
        raise Error(f"{metric} had no value in any run of the winner; try more ticks")
    return result
