"""Running a world."""

from __future__ import annotations

import io
import math
import os
import time
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from . import _page, _requests
from ._errors import InputError, suggestion
from ._handle import Handle
from ._requests import Path, Plugin, Scenario, Threads, whole
from ._waiting import Bar

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike, NDArray

SLICE_SECONDS = 0.05  # of stepping, between looks at Ctrl-C and the progress bar

_shown: set[World] = set()  # someone may be watching, though nothing else refers to them


class World:
    """A scenario in motion. It gives the hashes that ``tileswarm run`` does.

    Everything that it returns is a copy. Several threads may use one world, and take turns.

    Parameters
    ----------
    scenario : str, path, dict or Model class
        A preset or a built-in model, a scenario file or its content, or a Python model as a class
        or a .py file.
    plugin : path or Model class, optional
        The model that a scenario file names, if it is not built in.
    threads : int or "per-tile", optional
        By default one for each CPU. It changes no result.
    debug : bool
        Runs a Python model's rules in Python, so that ``print`` and breakpoints work.
    history_every : int
        The ticks between the rows of `history` and `agent_history`; 0 for none.
    record : sequence of str, optional
        The fields to keep in `agent_history`, such as ``["wealth", "position"]``.
    record_to : path, optional
        The CSV file to which that history is written. By default it is a temporary one.
    **parameters
        As ``--set`` takes them. ``map`` may also be a 2-D array, true at the walls, and
        ``agents_from`` a DataFrame like `agents`. A layer's ``NAME_from`` may be a 2-D array.
    """

    # So that `world.speed = 2` is an error, and not a change that does nothing.
    __slots__ = ("__weakref__", "_handle", "_ticks_are_quick", "_warned")

    def __init__(
        self,
        scenario: Scenario,
        *,
        plugin: Plugin | None = None,
        threads: Threads = None,
        debug: bool = False,
        history_every: int = 1,
        record: Sequence[str] | None = None,
        record_to: Path | None = None,
        **parameters: Any,
    ) -> None:
        request = _requests.of_scenario(scenario, parameters, plugin, threads, debug)
        _requests.warn_of_clashes(
            request, threads=threads is not None, debug=debug, history_every=history_every != 1
        )
        record, record_to = _requests.unclaimed(request, record=record, record_to=record_to)
        self._open(request, debug, history_every, record, record_to)

    @classmethod
    def load(
        cls,
        path: Path,
        *,
        plugin: Plugin | None = None,
        threads: Threads = None,
        debug: bool = False,
        history_every: int = 1,
        record: Sequence[str] | None = None,
        record_to: Path | None = None,
    ) -> World:
        """Goes on from a checkpoint, of `save` or of the command line. See `World`."""
        world = cls.__new__(cls)
        options = _requests.engine_options(plugin, threads, debug)
        request = {"checkpoint": os.fspath(path), **options}
        world._open(request, debug, history_every, record, record_to)
        return world

    def _open(
        self,
        request: dict[str, Any],
        debug: bool,
        history_every: int,
        record: Any,
        file: Path | None,
    ) -> None:
        every = whole("history_every", history_every, 0 if record is None else 1)
        if record is not None:
            request |= {
                "record": _requests.recorded(record),
                "record_to": file and os.fspath(file),
            }
        elif file is not None:
            raise InputError('record_to needs the fields to record, as in record=["wealth"]')
        self._handle = Handle({**request, "history_every": every}, debug)
        self._ticks_are_quick = self._warned = False
        for warning in self._handle.ask("warnings")[0]:
            warnings.warn(warning, stacklevel=3)

    def __repr__(self) -> str:
        try:
            return f"<tileswarm.World {self._handle.ask('model')[0]['model']} at tick {self.tick}>"
        except Exception as error:  # noqa: BLE001 - a debugger calls this at any moment
            return f"<tileswarm.World: {error}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a World cannot be copied or pickled; use save() and World.load()")

    def __enter__(self) -> World:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the world and stops its page. One with no page is also freed when unused."""
        _shown.discard(self)
        self._handle.close()

    # ---- Changing it ----

    def step(self, ticks: int = 1, *, progress: bool | None = None) -> None:
        """Runs so many ticks, or until an `outcome` arrives. Ctrl-C leaves it at a whole tick.

        Parameters
        ----------
        ticks : int
        progress : bool, optional
            Whether to show a bar. By default long work does, in a terminal or a notebook.
        """
        total, done, ended = whole("ticks", ticks, 0, 2**53), 0, False
        with Bar("ticks", progress) as bar:
            while done < total and not ended:
                careful, began = not self._ticks_are_quick, time.monotonic()
                (made, ended, warning), _ = self._handle.ask(
                    "step",
                    slow=careful,
                    careful=careful,
                    ticks=1 if careful else total - done,
                    seconds=SLICE_SECONDS,
                )
                self._ticks_are_quick = time.monotonic() - began < 2 * SLICE_SECONDS * made
                done += made
                bar.show(done, total)
                if warning and not self._warned:
                    self._warned = True
                    warnings.warn(warning, stacklevel=2)

    def set(self, **parameters: Any) -> None:
        """Changes live parameters, one after another."""
        self._ticks_are_quick = False
        for name, value in parameters.items():
            self._handle.ask("adjust", key=name, value=_requests.plain(name, value))

    def add(
        self, kind: str, x: ArrayLike | None = None, y: ArrayLike | None = None, **fields: Any
    ) -> None:
        """Adds an agent of a kind at the nearest free place to (x, y), or one for each of many.

        The fields that are given, one value for all or one for each, replace those of ``setup``.
        A model without a space needs no x and y.
        """
        import numpy as np

        from . import _editing

        model = self._handle.ask("model")[0]
        places, frame = _editing.newcomers(model, x, y, fields)
        if not isinstance(kind, str) or not np.isfinite(places).all():
            raise InputError("add() takes the name of a kind, and finite x and y")
        self._ticks_are_quick = False
        self._handle.ask("drop", places.ctypes.data, kind=kind, **_editing.table(model, frame))

    def set_agents(self, frame: pd.DataFrame | Mapping[str, Any]) -> None:
        """Writes the frame's columns to the agents in its ``id`` column.

        It takes any rows and columns of `agents`. If a value is refused, nothing changes.
        """
        from . import _editing

        model = self._handle.ask("model")[0]
        self._handle.ask("set_agents", **_editing.table(model, _editing.with_ids(frame)))

    def set_patches(self, layer: str, values: ArrayLike) -> None:
        """Replaces a layer of `patches` with an array of its shape, or with one number."""
        import numpy as np

        layers = self.patches
        if layer not in layers:
            raise InputError(f"the model has no patches `{layer}`{suggestion(layer, layers)}")
        given: Any = np.ma.filled(np.ma.asarray(values, float), np.nan)
        array = layers[layer]
        if given.shape not in ((), array.shape):
            raise InputError(f"`{layer}` has the shape {array.shape}, not {given.shape}")
        array[...] = given
        self._handle.ask("set_patches", array.ctypes.data, layer=list(layers).index(layer))

    def save(self, path: Path) -> None:
        """Writes a checkpoint, which `World.load` and ``tileswarm run --resume`` go on from."""
        self._handle.ask("save", path=os.fspath(path))

    def export(self, path: Path, *, sliders: Sequence[str] | None = None) -> None:
        """Writes one HTML file that runs this world's scenario from its start, in any browser.

        A Python model goes into it as WebAssembly, so the page needs no Python and no server.

        Parameters
        ----------
        path : path
        sliders : sequence of str, optional
            The parameters that a reader may change. By default they are the model's main ones.
        """
        names = _requests.names("sliders", "parameters", sliders)
        self._handle.ask("export", path=os.fspath(path), sliders=names)

    # ---- Looking at it ----

    @property
    def tick(self) -> int:
        """The ticks completed."""
        return int(self._handle.ask("tick")[0])

    @property
    def hash(self) -> str:
        """A digest of the whole state, as ``tileswarm run`` prints it."""
        return str(self._handle.ask("hash")[0])

    @property
    def outcome(self) -> str | None:
        """Why the run is over, or None while it goes on."""
        sentence: str | None = self._handle.ask("outcome")[0]
        return sentence

    @property
    def parameters(self) -> dict[str, Any]:
        """The present value of every parameter."""
        return {each["name"]: each["value"] for each in self._handle.ask("model")[0]["parameters"]}

    @property
    def metrics(self) -> dict[str, float]:
        """The model's metrics now. One that has no value is NaN."""
        found = self._handle.ask("metrics")[0]
        return {name: math.nan if value is None else value for name, value in found.items()}

    @property
    def places(self) -> pd.DataFrame:
        """The figures of each exit, door, line and room of the map, by name. The rest are NaN."""
        from . import _frames

        return _frames.places(self._handle.ask("places")[0])

    @property
    def history(self) -> pd.DataFrame:
        """The metrics so far, indexed by tick."""
        from . import _frames

        return _frames.history(*self._handle.ask("history"))

    @property
    def agent_history(self) -> pd.DataFrame:
        """A row for each tick and agent so far: tick, id, kind and the fields in ``record``."""
        from . import _frames

        model, text = self._handle.ask("agent_history")
        return _frames.agent_history(model, io.BytesIO(text))

    @property
    def agents(self) -> pd.DataFrame:
        """A row for each agent, by id: its kind, position, velocity and fields."""
        from . import _frames

        return _frames.agents(*self._handle.ask("agents"))

    @property
    def patches(self) -> dict[str, NDArray[np.float64]]:
        """Each layer of patches, as an array of rows from the top."""
        from . import _frames

        return _frames.patches(*self._handle.ask("patches"))

    @property
    def links(self) -> dict[str, pd.DataFrame]:
        """Each set of links: ``source``, ``target`` and any values. No link comes twice."""
        from . import _networks

        return _networks.frames(self._handle, groups=False)

    @property
    def groups(self) -> dict[str, pd.DataFrame]:
        """Each set of groups: the ``id`` and the ``group`` of every agent that is in one."""
        from . import _networks

        return _networks.frames(self._handle, groups=True)

    def graph(self, links: str) -> Any:
        """A set of links as a NetworkX graph, whose nodes have the columns of `agents`."""
        from . import _networks

        return _networks.graph(self._handle, links)

    def plot(self, ax: Axes | None = None, *, layer: str | None = None) -> Axes:
        """Draws the walls, the agents and one layer of patches, by default the first."""
        from ._plot import plot

        return plot(self._handle, ax, layer)

    def show(
        self, *, port: int = 0, height: int = 640, proxy: str | bool | None = None
    ) -> _page.Page:
        """Serves the live page on this very world, to this machine, until the world is closed.

        What is done on the page shows here, and the other way round.

        Parameters
        ----------
        port : int
            By default a free one.
        height : int
            In pixels, in a notebook.
        proxy : bool or str, optional
            Whether the link goes through jupyter-server-proxy, as it does by default on
            JupyterHub. A string is the Jupyter server's base address, if that is not "/".

        Returns
        -------
        str
            The page's link. A notebook shows the page itself.
        """
        height, base = whole("height", height, 1), _page.proxy_base(proxy)
        link = self._handle.ask("show", port=whole("port", port, 0, 65535))[0]
        _shown.add(self)
        return _page.link_to(link["address"], link["token"], base, height)
