"""The curves and models of a result's issuers, indices or short rate."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import pandas as pd

from ._tables import Tables, is_table


class Models:
    """What a result says of its issuers, its indices or its short rate. Each DataFrame is indexed by their ids."""

    def __init__(self, entries: Mapping[str, Mapping[str, Any]]) -> None:
        self._entries = entries

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"<Models ({len(self):,}): parameters, hazards, fit, tables {list(self.tables)}>"

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """A column for each parameter. One that is given in steps is a list of [until, value]."""
        return self._frame([entry.get("parameters", {}) for entry in self._entries.values()])

    @cached_property
    def hazards(self) -> pd.DataFrame:
        """A row for each step of each curve: the `hazard` rate that holds `until` a time in years."""
        ids = []
        steps: list[list[float]] = []
        for name, entry in self._entries.items():
            hazard = entry.get("hazard", [])
            own_steps = hazard if isinstance(hazard, list) else [[math.inf, hazard]]
            ids += [name] * len(own_steps)
            steps += own_steps
        return pd.DataFrame(steps, index=pd.Index(ids, name="id"), columns=["until", "hazard"], dtype=float)

    @cached_property
    def fit(self) -> pd.DataFrame:
        """The figures of each fit, such as `maxVolError`."""
        fits = [entry.get("fit", {}) for entry in self._entries.values()]
        return self._frame([{key: value for key, value in fit.items() if not is_table(value)} for fit in fits])

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables of the fits by name, such as `optionQuotes` with the market's and the model's volatilities."""
        tables = Tables("id")
        for name, entry in self._entries.items():
            for key, value in entry.get("fit", {}).items():
                if is_table(value):
                    tables.add(key, name, value)
        return tables.frames()

    def _frame(self, rows: list[Any]) -> pd.DataFrame:
        return pd.DataFrame(rows, index=pd.Index(list(self._entries), name="id"))
