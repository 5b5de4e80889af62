"""The result of a sweep that has recorded its agents."""

from collections.abc import Callable
from typing import Any

import pandas as pd


class Runs(pd.DataFrame):
    """A row for each run. The agents stay on the disk until `agent_history` is asked for."""

    _metadata = ["_read_agents"]  # noqa: RUF012
    _read_agents: Callable[[], pd.DataFrame]

    @property
    def agent_history(self) -> pd.DataFrame:
        """A row for each run, tick and agent, with the run's parameters, seed and replicate."""
        return self._read_agents()

    def __reduce__(self) -> tuple[Any, ...]:
        return pd.DataFrame, (pd.DataFrame(self),)
