"""Stacks a result's `{ columns, rows }` tables that have one name."""

from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd


def is_table(content: object) -> bool:
    # A measure may have a bucket that is called "columns", but that is no list.
    return isinstance(content, dict) and isinstance(content.get("columns"), list)


class Tables:
    """The tables of a section's entries. `names` are those of the levels of the entries' labels."""

    def __init__(self, *names: str) -> None:
        self.count = 0
        self._names = names
        self._by_name: dict[str, dict[Hashable, Mapping[str, Any]]] = {}

    def add(self, name: str, label: Hashable, table: Mapping[str, Any]) -> None:
        self._by_name.setdefault(name, {})[label] = table
        self.count += 1

    def by_label(self, name: str) -> Mapping[Any, Mapping[str, Any]]:
        return self._by_name.get(name, {})

    def frames(self) -> dict[str, pd.DataFrame]:
        """For each name, the rows of all the entries, indexed by their entry."""
        return {name: self._stacked(tables) for name, tables in self._by_name.items()}

    def _stacked(self, tables: Mapping[Hashable, Mapping[str, Any]]) -> pd.DataFrame:
        labels = [label for label, table in tables.items() for _ in table["rows"]]
        rows = [dict(zip(table["columns"], row, strict=True)) for table in tables.values() for row in table["rows"]]
        columns = dict.fromkeys(column for table in tables.values() for column in table["columns"])
        return pd.DataFrame(rows, index=pd.Index(labels, name=self._names[0]), columns=list(columns), dtype=float)
