"""Sweeps and optimisation."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Iterable, Mapping, Sequence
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


class _Folder:
    """The user's own, or a temporary one that lasts as long as this object."""

    def __init__(self, out: Path | None) -> None:
        self.path = tempfile.mkdtemp(prefix="tileswarm-") if out is None else os.fspath(out)
        self._absolute = os.path.abspath(self.path)
        if out is None:
            weakref.finalize(self, _remove, self.path, os.getpid())

    def file(self, name: str) -> str:
        return os.path.join(self._absolute, name)


def _remove(folder: str, process: int) -> None:
    if process == os.getpid():
        shutil.rmtree(folder, ignore_errors=True)


def _in_our_words(message: str) -> str:
    for option, keyword in ("--afresh", "afresh=True"), ("--out", "`out`"):
        message = message.replace(option, keyword)
    return message


def _run(request: dict[str, Any], progress: bool | None) -> Any:
    watch, text = _native.Watch(), _requests.encode(request)
    with Bar("runs", progress) as bar:
        try:
            answer, _ = interruptibly(
                lambda: _native.ask("ts_py_study", text, watch),
                stop=lambda: setattr(watch, "stop", True),
                poll=lambda: bar.show(watch.done, watch.total),
            )
        except InputError as error:
            raise InputError(_in_our_words(str(error))) from None
    for note in answer["notes"]:
        warnings.warn(note, stacklevel=3)
    return answer


def _read_runs(folder: _Folder, failed: int) -> pd.DataFrame:
    from . import _frames

    runs = _frames.read_table(folder.file("runs.csv"))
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
    record: Sequence[str] | None = None,
    record_every: int | None = None,
    out: Path | None = None,
    afresh: bool | None = None,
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
    record : sequence of str, optional
        The agents' fields to keep in the result's ``agent_history``, as for `World`.
    record_every : int, optional
        Keeps them only every so many ticks, and at a run's last.
    out : path, optional
        Keeps the study and its report in this folder, from which the same call resumes.
    afresh : bool, optional
        First deletes the study that `out` holds, such as one of an older model.
    progress : bool, optional
        As for `World.step`.

    Returns
    -------
    DataFrame
        The rows of runs.csv. A run that failed has its reason under ``error``, with a warning.
    """
    request = _requests.of_scenario(scenario, parameters, plugin, threads)
    _requests.warn_of_clashes(
        request,
        runs=runs is not None,
        cases=cases is not None,
        seeds=seeds is not None,
        paired=bool(paired),
        out=out is not None,
        threads=threads is not None,
        progress=progress is not None,
    )
    record, record_every, afresh = _requests.unclaimed(
        request, record=record, record_every=record_every, afresh=afresh
    )
    if record is not None:
        every = whole("record_every", 1 if record_every is None else record_every, 1)
        request |= {"record": _requests.recorded(record), "record_every": every}
    elif record_every is not None:
        raise InputError('record_every needs the fields to record, as in record=["wealth"]')
    if not isinstance(vary, Mapping | None):
        raise InputError('vary must be a dict, such as {"speed": [1, 2]}')
    request |= {
        "vary": [f"{name}={_listed(name, values)}" for name, values in (vary or {}).items()],
        "runs": whole("runs", runs, 1) if runs is not None else 10 if seeds is None else 0,
        "seeds": None if seeds is None else _listed("seeds", seeds),
        "paired": bool(paired),
        "afresh": bool(afresh),
        "series": out is not None,
        "command": "tileswarm.sweep()",
    }
    if cases is not None:
        import pandas as pd

        request["cases"] = pd.DataFrame(cases).to_csv(index=False)
    folder = _Folder(out)
    answer = _run({**request, "folder": folder.path}, progress)
    rows = _read_runs(folder, answer["failed"])
    return rows if record is None else _with_agents(rows, folder, answer["model"])


def _with_agents(rows: pd.DataFrame, folder: _Folder, model: dict[str, Any]) -> pd.DataFrame:
    from . import _frames
    from ._runs import Runs

    def stamp() -> tuple[int, int]:
        status = os.stat(folder.file("agent_history.csv"))
        return status.st_ino, status.st_mtime_ns

    def read() -> pd.DataFrame:
        if stamp() != first:
            raise Error(f"a later sweep has replaced the agents' history in {folder.path}")
        return _frames.agent_history(model, folder.file("agent_history.csv"))

    runs, first = Runs(rows), stamp()
    runs._read_agents = read
    return runs


def _series(fit: Any) -> dict[str, str]:
    """A measured series, as the name of its file or as the text of one."""
    if isinstance(fit, str | os.PathLike):
        return {"fit_name": os.fspath(fit)}
    import pandas as pd

    if not isinstance(fit, pd.DataFrame | pd.Series | Mapping):
        raise InputError('fit must be a file, a DataFrame or a dict, such as {"ill": [1, 4, 9]}')
    frame = pd.DataFrame(fit)
    if not {"tick", "step", "time"}.intersection(str(name).lower() for name in frame):
        if frame.index.dtype.kind not in "iuf":
            raise InputError("fit needs the column tick, or an index of ticks")
        frame = frame.rename_axis("time" if frame.index.name == "time" else "tick").reset_index()
    return {"fit_name": "fit", "fit": frame.to_csv(index=False)}


def optimize(
    scenario: Scenario,
    tune: Mapping[str, tuple[float, float]],
    *,
    maximize: str | None = None,
    minimize: str | None = None,
    fit: Any = None,
    generations: int = 15,
    population: int | None = None,
    runs: int = 10,
    judge: int = 200,
    out: Path | None = None,
    afresh: bool | None = None,
    plugin: Plugin | None = None,
    threads: Threads = None,
    progress: bool | None = None,
    **parameters: Any,
) -> dict[str, Any]:
    """Searches for the parameters that give a metric its best mean, or that best fit data.

    Parameters
    ----------
    scenario : str, path, dict or Model class
        As for `sweep`, and so are `out`, `afresh`, `plugin`, `threads`, `progress` and the rest.
    tune : dict
        For each parameter, the lowest and the highest value.
    maximize, minimize : str
        The metric, under one of the two.
    fit : DataFrame, Series, dict or path
        In their place, a measured series: columns with the names of metrics, by tick. The search
        minimizes a run's root mean square error.
    generations, population : int
        The rounds of the search, and the candidates in each: by default 6, and 2 a parameter.
    runs, judge : int
        The seeds on which candidates are compared, and the fresh ones that measure the winner.

    Returns
    -------
    dict
        The content of result.json. The winner's parameters are in ``["best"]["parameters"]``.
        With `fit`, ``["fit"]`` is a DataFrame of the data beside the winner's runs, by tick.
    """
    if not isinstance(tune, Mapping) or not tune:
        raise InputError('tune must be a dict, such as {"speed": (0.5, 2)}')
    request = _requests.of_scenario(scenario, parameters, plugin, threads)
    _requests.warn_of_clashes(
        request,
        generations=generations != 15,
        population=population is not None,
        runs=runs != 10,
        judge=judge != 200,
        out=out is not None,
        threads=threads is not None,
        progress=progress is not None,
    )
    fit, afresh = _requests.unclaimed(request, fit=fit, afresh=afresh)
    metric = maximize or minimize
    aims = sum(each is not None for each in (maximize, minimize, fit))
    if aims != 1 or (fit is None and not isinstance(metric, str)):
        raise InputError("give the name of a metric, as either maximize or minimize, or else fit")
    request |= {} if fit is None else _series(fit)
    request |= {
        "afresh": bool(afresh),
        "tune": [f"{name}={_listed(name, ends).replace(',', ':')}" for name, ends in tune.items()],
        "metric": metric,
        "minimize": bool(minimize),
        "generations": whole("generations", generations, 1, 100_000),
        "population": whole("population", population or 6 + 2 * len(tune), 4),
        "runs": whole("runs", runs, 1, MOST_SEEDS),
        "judge": whole("judge", judge, 2, MOST_SEEDS),
        "command": "tileswarm.optimize()",
    }
    folder = _Folder(out)
    answer = _run({**request, "folder": folder.path}, progress)
    if answer["failed"]:
        _read_runs(folder, answer["failed"])
    result: dict[str, Any] = answer["result"]
    if result["best"]["mean"] is None:
        what = metric or "a fitted metric"
        raise Error(f"{what} had no value in any run of the winner; try more ticks")
    if fit is not None:
        from . import _frames

        result["fit"] = _frames.read_table(folder.file("fit.csv")).set_index("tick")
    return result
