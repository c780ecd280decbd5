"""Writes a job that is a dict as JSON, with its DataFrames as tables inside it."""

import datetime
import decimal
import enum
import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
import pandas as pd

from ._cells import LISTS, SETS, as_double, cell_text, date_text, is_missing
from ._errors import InvalidJobError, Problem
from ._frames import csv_text, has_nested_cells, with_index_as_columns
from ._places import FramePlaces, Places

Job: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]

_INDEX_TABLES = ("quotes", "constituents", "defaults", "optionQuotes", "trancheQuotes", "baseCorrelations")

# Where the program reads a table, by the keys that lead there. Positions in lists do not count.
TABLE_KEYS = frozenset(
    [(key,) for key in ("discount", "issuers", "indices", "trades", "scenarios", "history", "nettingSets")]
    + [("issuers", key) for key in ("parameters", "optionQuotes")]
    + [("indices", key) for key in _INDEX_TABLES]
)
EARLIER_RESULT_KEYS = ("calibration", "startFrom")
FILE_KEYS = TABLE_KEYS | {EARLIER_RESULT_KEYS}

# Where the program reads no table, but a list of objects. Any other list of rows is one of lists.
_OBJECT_LIST_KEYS = frozenset([("issuers", "quotes"), ("shortRate", "capQuotes"), ("history", "spreads")])

# Under these keys a Series gives its labels too: as the keys of an object, or as the times of [time, value] pairs.
_OBJECT_KEYS = ("parameters", "model", "fx", "tags", "collateral", "defaultCorrelation")
_PAIR_KEYS = ("zeroRates", "discountFactors", "oisRates", "depositRates", "swapRates", "hazard", "baseCorrelations")

# Keys of an issuer that no table of quotes has, and keys whose values are texts even if they look like numbers.
_KEYS_OF_LISTED_ISSUERS = ("hazard", "copies")
_ID_KEYS = ("id", "issuer", "index", "counterparty", "own")

_MAX_DEPTH = 32


@dataclass(frozen=True)
class JobSource:
    """A job as the program can read it: a file, or JSON whose file names count from `folder`."""

    folder: Path
    path: str | None = None
    json: bytes | None = None

    def file_in(self, scratch: Path) -> Path:
        """The job's file. JSON is written into the scratch folder, with the full paths of the files that it names."""
        if self.json is None:
            return self.folder / str(self.path)

        job = json.loads(self.json)
        self._complete_paths(job, ())
        file = scratch / "job.json"
        file.write_text(json.dumps(job))
        return file

    def _complete_paths(self, value: object, keys: tuple[str, ...]) -> None:
        if isinstance(value, list):
            for item in value:
                self._complete_paths(item, keys)
        elif isinstance(value, dict):
            for key, inner in value.items():
                names_file = key == "file" and keys in FILE_KEYS and "text" not in value
                if isinstance(inner, str) and (names_file or (*keys, key) == EARLIER_RESULT_KEYS):
                    value[key] = str(self.folder / inner)
                else:
                    self._complete_paths(inner, (*keys, key))


@runtime_checkable
class _EarlierResult(Protocol):
    """A `Result`, from which a calibration may start."""

    fingerprint: str

    def to_json(self) -> str: ...


def job_path(job: Job) -> str | None:
    """The path of a job that is a file; None for a dict."""
    if isinstance(job, Mapping):
        return None
    if not isinstance(job, (str, os.PathLike)):
        raise TypeError(f"a job is a path or a dict, not {type(job).__name__}")

    path = os.path.expanduser(job)
    if path.lstrip().startswith("{") and not os.path.exists(path):
        raise TypeError("a job is a path or a dict, not JSON text: parse it with json.loads")

    # The program would take these for an option, or for its standard input.
    return os.path.join(os.curdir, path) if path.startswith("-") else path


def prepare(job: Job, places: Places) -> JobSource:
    """Writes the job if it is a dict, and notes in `places` where its parts have come from."""
    if isinstance(job, Mapping):
        return JobSource(Path.cwd(), json=_Writer(places).write(job))

    places.job_file = job_path(job)
    return JobSource(Path.cwd(), path=places.job_file)


@dataclass(frozen=True)
class _Position:
    """The place of a value in the job."""

    path: str = ""
    keys: tuple[str, ...] = ()
    depth: int = 0

    def at_key(self, key: str) -> "_Position":
        return _Position(f"{self.path}.{key}" if self.path else key, (*self.keys, key), self.depth + 1)

    def at_item(self, index: int) -> "_Position":
        return _Position(f"{self.path}[{index}]", self.keys, self.depth + 1)

    def refuse(self, cause: str) -> InvalidJobError:
        return InvalidJobError([Problem(self.path or "job", cause)])


class _Writer:
    def __init__(self, places: Places) -> None:
        self._places = places

    def write(self, job: Mapping[str, Any]) -> bytes:
        """Gives each key, and each item of a list under it, a line of its own, by which messages are traced."""
        keys_by_line = self._places.keys_by_line
        keys_by_line.append("job")
        members = []
        for key, value in self._object(job, _Position()).items():
            keys_by_line.append(key)
            if isinstance(value, list) and value:
                keys_by_line.extend(f"{key}[{index}]" for index in range(len(value)))
                members.append(json.dumps(key) + ":[\n" + ",\n".join(map(json.dumps, value)) + "]")
            else:
                members.append(json.dumps(key) + ":" + json.dumps(value))
        return ("{\n" + ",\n".join(members) + "}").encode()

    def _value(self, value: object, at: _Position) -> object:
        if at.depth > _MAX_DEPTH:
            raise at.refuse(f"is nested more than {_MAX_DEPTH} deep")
        if isinstance(value, Mapping):
            return self._object(value, at)
        if isinstance(value, pd.DataFrame):
            return self._frame(value, at)
        if at.keys == EARLIER_RESULT_KEYS and isinstance(value, _EarlierResult):
            return {"file": at.path, "text": value.to_json()}
        if isinstance(value, os.PathLike):
            path = os.path.expanduser(value)
            return {"file": path} if at.keys in TABLE_KEYS else path
        if isinstance(value, np.ndarray) and value.ndim == 0:
            return _scalar(value[()], at)
        if isinstance(value, pd.Series) and at.keys[-1] in _OBJECT_KEYS:
            if not value.index.is_unique:
                raise at.refuse("this Series has a label twice")
            return self._object(dict(value.dropna().items()), at)
        if isinstance(value, pd.Series) and at.keys[-1] in _PAIR_KEYS:
            return self._value(list(value.items()), at)
        if isinstance(value, SETS):
            return self._value(sorted(value, key=cell_text), at)
        if isinstance(value, LISTS):
            return [item if _is_json(item) else self._value(item, at.at_item(i)) for i, item in enumerate(value)]
        return _scalar(value, at)

    def _object(self, members: Mapping[Any, Any], at: _Position) -> dict[str, Any]:
        written: dict[str, Any] = {}
        for label, value in members.items():
            key = label if type(label) is str else cell_text(label)
            if key == "file" and isinstance(value, pd.DataFrame):
                written = self._table(with_index_as_columns(value, at.path), value, at) | written
            else:
                written[key] = value if _is_json(value) else self._value(value, at.at_key(key))
        return written

    def _frame(self, frame: pd.DataFrame, at: _Position) -> object:
        table = with_index_as_columns(frame, at.path)
        if at.keys in _OBJECT_LIST_KEYS:
            return self._value(_records(table, at), at)
        if at.keys not in TABLE_KEYS:
            return self._value(list(table.itertuples(index=False, name=None)), at)

        lists_issuers = at.keys == ("issuers",) and any(key in table.columns for key in _KEYS_OF_LISTED_ISSUERS)
        if lists_issuers or len(table) == 0 or has_nested_cells(table):
            return self._value(_records(table, at), at)
        return self._table(table, frame, at)

    def _table(self, table: pd.DataFrame, original: pd.DataFrame, at: _Position) -> dict[str, Any]:
        places = FramePlaces(at.path, original.index, list(table.columns))
        self._places.frames[at.path] = places
        return {"file": at.path, "text": csv_text(table, places), "verbatim": True}


def _records(table: pd.DataFrame, at: _Position) -> list[dict[str, Any]]:
    """An object for each row, without the keys of its empty cells."""
    if table.columns.has_duplicates:
        raise at.refuse(f'has two columns "{table.columns[table.columns.duplicated()][0]}"')

    records = []
    for row in table.itertuples(index=False, name=None):
        record = {key: cell for key, cell in zip(table.columns, row, strict=True) if not is_missing(cell)}
        record.update({key: cell_text(record[key]) for key in _ID_KEYS if key in record})
        if at.keys == ("issuers", "quotes") and "spreadBp" in table.columns and len(record) == 1:
            record["spreadBp"] = None
        records.append(record)
    return records


def _is_json(value: object) -> bool:
    """True for the plain values that most of a job consists of."""
    return type(value) in (str, int, bool) or (type(value) is float and math.isfinite(value))


def _scalar(value: object, at: _Position) -> object:
    if isinstance(value, enum.Enum):
        return _scalar(value.value, at)
    if is_missing(value):
        return None
    if isinstance(value, str):
        return value
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, (datetime.date, np.datetime64)):
        return date_text(value)
    if isinstance(value, (int, np.integer)) and not isinstance(value, np.timedelta64):
        return int(value)
    if not isinstance(value, (float, np.floating, decimal.Decimal)):
        raise at.refuse(f"a job cannot hold a {type(value).__name__}")
    if not math.isfinite(value):
        raise at.refuse(f"must be a finite number, not {value}")
    return float(value) if isinstance(value, decimal.Decimal) else as_double(value)
