"""Holds the numbers of trades, totals or netting sets, and arranges them as DataFrames."""

from array import array
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._tables import Tables, is_table

FIELDS = ("value", "stdError", "gridError", "missing")


class NumberKey(NamedTuple):
    """Which number of an entry: `field` is one of FIELDS, and `bucket` is None in a measure that has none."""

    measure: str
    bucket: str | None
    field: str


@dataclass
class Block:
    """The entries that have the same keys, and their numbers row by row. A book has few such blocks."""

    keys: tuple[NumberKey, ...]
    method: str | None
    rows: "array[int]" = field(default_factory=lambda: array("q"))
    numbers: "array[float]" = field(default_factory=lambda: array("d"))

    def matrix(self) -> npt.NDArray[np.float64]:
        return np.asarray(self.numbers).reshape(len(self.rows), len(self.keys))


class Measures:
    """The entries of one section of a result. `names` are those of the levels of their labels."""

    def __init__(self, *names: str) -> None:
        self.labels: list[Any] = []
        self.tables = Tables(*names)
        self._names = names
        self._blocks: dict[tuple[str | None, tuple[NumberKey, ...]], Block] = {}

    def add(self, label: Hashable, entry: Mapping[str, Any]) -> Block:
        """Adds an entry as it is in the JSON, and returns the block that it has joined."""
        numbers: dict[NumberKey, float] = {}
        for measure, content in entry.items():
            if is_table(content):
                self.tables.add(measure, label, content)
            elif measure != "method":
                numbers.update(_numbers_of(measure, content))

        method = entry.get("method")
        keys = tuple(numbers)
        block = self._blocks.get((method, keys))
        if block is None:
            block = self._blocks[method, keys] = Block(keys, method)
        block.rows.append(len(self.labels))
        block.numbers.extend(numbers.values())
        self.labels.append(label)
        return block

    def index(self) -> "pd.Index[Any]":
        if len(self._names) == 1:
            index: pd.Index[Any] = pd.Index(self.labels, name=self._names[0])
            return index
        levels = [[label[level] for label in self.labels] for level in range(len(self._names))]
        return pd.MultiIndex.from_arrays(levels, names=self._names)

    def methods(self) -> "pd.Series[Any]":
        methods = np.empty(len(self.labels), dtype=object)
        for block in self._blocks.values():
            methods[np.asarray(block.rows)] = block.method
        return pd.Series(methods, index=self.index(), name="method")

    def bucketed_measures(self) -> list[str]:
        return list(dict.fromkeys(key.measure for key in self._keys() if key.bucket is not None))

    def wide(self, field: str) -> pd.DataFrame:
        """One field, with a column for each measure that has no buckets."""
        headers = [key.measure for key in self._keys() if key.bucket is None]
        return self._frame(lambda key: key.measure if key.bucket is None and key.field == field else None, headers)

    def wide_with_errors(self) -> pd.DataFrame:
        """A column for each measure that has no buckets, and one such as pvStdError for each of its other fields."""
        return self._frame(lambda key: header_of(key.measure, key.field) if key.bucket is None else None)

    def buckets(self, measure: str, field: str) -> pd.DataFrame:
        """One field of a measure, with a column for each bucket."""
        headers = [key.bucket for key in self._keys() if key.measure == measure and key.bucket is not None]
        return self._frame(lambda key: key.bucket if key.measure == measure and key.field == field else None, headers)

    def long(self, is_wanted: Callable[[NumberKey], bool]) -> pd.DataFrame:
        """A row for each entry, measure and bucket, in the result's order, and a column for each field."""
        rows = [np.empty(0, dtype=np.int64)]
        names = [np.empty((0, 2), dtype=object)]
        fields = [np.empty((0, len(FIELDS)))]
        for block in self._blocks.values():
            columns = {key: column for column, key in enumerate(block.keys) if is_wanted(key)}
            slots = {name: slot for slot, name in enumerate(dict.fromkeys(key[:2] for key in columns))}
            numbers = np.full((len(block.rows), len(slots), len(FIELDS)), np.nan)
            slot_of_column = [slots[key[:2]] for key in columns]
            field_of_column = [FIELDS.index(key.field) for key in columns]
            numbers[:, slot_of_column, field_of_column] = block.matrix()[:, list(columns.values())]
            rows.append(np.repeat(np.asarray(block.rows), len(slots)))
            names.append(np.tile(np.array(list(slots), dtype=object).reshape(-1, 2), (len(block.rows), 1)))
            fields.append(numbers.reshape(-1, len(FIELDS)))

        all_rows = np.concatenate(rows)
        order = np.argsort(all_rows, kind="stable")
        index = self.index()[all_rows[order]]
        frame = pd.DataFrame(np.concatenate(fields)[order], index=index, columns=list(FIELDS))
        frame.insert(0, "measure", np.concatenate(names)[order, 0])
        frame.insert(1, "bucket", np.concatenate(names)[order, 1])
        frame["missing"] = frame["missing"].fillna(0).astype(np.int64)
        return frame

    def _keys(self) -> Iterator[NumberKey]:
        return (key for block in self._blocks.values() for key in block.keys)

    def _frame(self, header: Callable[[NumberKey], str | None], headers: list[str] | None = None) -> pd.DataFrame:
        """The numbers whose key has a header. `headers` are those to show even if no number has them."""
        if headers is None:
            headers = [text for text in map(header, self._keys()) if text is not None]

        position = {text: column for column, text in enumerate(dict.fromkeys(headers))}
        numbers = np.full((len(self.labels), len(position)), np.nan)
        for block in self._blocks.values():
            taken = {column: text for column, text in enumerate(map(header, block.keys)) if text is not None}
            if taken:
                cells = np.ix_(np.asarray(block.rows), [position[text] for text in taken.values()])
                numbers[cells] = block.matrix()[:, list(taken)]
        return pd.DataFrame(numbers, index=self.index(), columns=list(position))


def header_of(measure: str, field: str) -> str:
    """The measure's name for its value, and such as pvStdError for another field."""
    return measure if field == "value" else measure + field[0].upper() + field[1:]


def _numbers_of(measure: str, content: Any) -> Iterator[tuple[NumberKey, float]]:
    """The numbers of a count, of a measure, or of a measure's buckets, in the order of the JSON."""
    if not isinstance(content, dict):
        yield NumberKey(measure, None, "value"), content
        return

    for name, inner in content.items():
        if isinstance(inner, dict):
            yield from ((NumberKey(measure, name, field), number) for field, number in inner.items())
        else:
            yield NumberKey(measure, None, name), inner
