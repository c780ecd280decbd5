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

from ._cells import LISTS, SETS, as_double, cell_text, date_text, is_missing, widened
from ._errors import InvalidJobError, Problem
from ._frames import csv_text, is_row_numbers, nested_column, with_index_as_columns
from ._pairs import FIRST_HEADERS, correlations_of, pairs_of
from ._places import FramePlaces, Places

Job: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]

_INDEX_TABLES = ("quotes", "constituents", "defaults", "optionQuotes", "trancheQuotes", "baseCorrelations")

# Where the program reads a table, by the keys that lead there. Positions in lists do not count.
TABLE_KEYS = frozenset(
    [(key,) for key in ("discount", "issuers", "indices", "trades", "scenarios", "history", "nettingSets")]
    + [("issuers", key) for key in ("parameters", "optionQuotes")]
    + [("indices", key) for key in _INDEX_TABLES]
)
_TABLE_NAMES = frozenset(keys[-1] for keys in TABLE_KEYS)
EARLIER_RESULT_KEYS = ("calibration", "startFrom")
FILE_KEYS = TABLE_KEYS | {EARLIER_RESULT_KEYS}

# Where the program reads a table, but no list of objects.
_ONLY_TABLE_KEYS = frozenset([("history",), ("issuers", "parameters")])

# Where the program reads no table, but a list of objects. Any other list of rows is one of lists.
_QUOTE_LIST_KEYS = frozenset([("issuers", "quotes"), ("shortRate", "capQuotes")])
_OBJECT_LIST_KEYS = _QUOTE_LIST_KEYS | {("history", "spreads")}

# Under these keys a Series gives its labels too, as the keys of an object.
_OBJECT_KEYS = ("parameters", "model", "fx", "tags", "collateral", "defaultCorrelation")

# Keys of an issuer that no table of quotes has, and those that it may have, but that are no quotes.
_KEYS_OF_LISTED_ISSUERS = frozenset(["hazard", "copies"])
_KEYS_BESIDE_QUOTES = frozenset(["id", "recovery", "currency", "notional", "defaulted", "negativeHazard"])

# Keys whose values are texts even if they look like numbers.
_ID_KEYS = ("id", "issuer", "index", "counterparty", "own")

_MAX_DEPTH = 32


@dataclass(frozen=True)
class JobSource:
    """A job as the program can read it: a file, or JSON whose file names count from `folder`."""

    folder: Path
    path: str | None = None
    json: bytes | None = None
    file_names: tuple[str, ...] = ()
    """The files that `json` names."""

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
        writer = _Writer(places)
        written = writer.write(job)
        return JobSource(Path.cwd(), json=written, file_names=tuple(writer.file_names))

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
        self.file_names: list[str] = []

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
            return self._object({"file": path}, at) if at.keys in TABLE_KEYS else path
        if isinstance(value, np.ndarray) and value.ndim == 0:
            return _scalar(value[()], at)
        if isinstance(value, pd.Series) and at.keys[-1] in _OBJECT_KEYS:
            return self._object(_members(value, at), at)
        if isinstance(value, pd.Series) and at.keys[-1] in FIRST_HEADERS and not _holds_lists(value):
            return self._value(pairs_of(value, at.keys[-1], at.path), at)
        if isinstance(value, SETS):
            return self._value(sorted(value, key=cell_text), at)
        if isinstance(value, LISTS):
            items = enumerate(_with_files(value) if at.keys == ("discount",) else widened(value))
            return [item if _is_json(item) else self._value(item, at.at_item(i)) for i, item in items]
        return _scalar(value, at)

    def _object(self, members: Mapping[Any, Any], at: _Position) -> dict[str, Any]:
        written: dict[str, Any] = {}
        for label, value in members.items():
            key = label if type(label) is str else cell_text(label)
            if key == "file" and isinstance(value, pd.DataFrame):
                written = self._table(with_index_as_columns(value, at.path), value, at, is_bare=False) | written
            elif key in _TABLE_NAMES and _is_file_name(value) and (*at.keys, key) in TABLE_KEYS:
                written[key] = self._value(Path(value), at.at_key(key))
            else:
                written[key] = value if _is_json(value) else self._value(value, at.at_key(key))

        self._note_file(written, at)
        return written

    def _note_file(self, written: dict[str, Any], at: _Position) -> None:
        name = None
        if at.keys in FILE_KEYS and "text" not in written:
            name = written.get("file")
        elif at.keys == EARLIER_RESULT_KEYS[:-1]:
            name = written.get(EARLIER_RESULT_KEYS[-1])
        if isinstance(name, str):
            self.file_names.append(name)

    def _frame(self, frame: pd.DataFrame, at: _Position) -> object:
        if at.keys not in TABLE_KEYS and at.keys[-1] in FIRST_HEADERS:
            return self._value(pairs_of(frame, at.keys[-1], at.path), at)
        if at.keys == ("intensityCorrelation",):
            return self._value(correlations_of(frame, at.path), at)

        table = with_index_as_columns(frame, at.path)
        if at.keys in _QUOTE_LIST_KEYS and "maturity" not in table.columns:
            table = table.rename(columns={"tenor" if "tenor" in table.columns else "date": "maturity"})
        if at.keys in _OBJECT_LIST_KEYS:
            return self._value(_records(table, at), at)
        if at.keys not in TABLE_KEYS:
            return self._value(list(table.itertuples(index=False, name=None)), at)

        if at.keys in _ONLY_TABLE_KEYS:
            if len(table) == 0:
                raise at.refuse("this DataFrame has no rows")
        elif len(table) == 0:
            return []
        elif reason := _why_no_table(table, at):
            self._places.frames_as_json[at.path] = reason
            return self._value(_records(table, at), at)
        elif at.keys == ("indices", "baseCorrelations") and list(table.columns) == ["0", "1"]:
            return self._value(pairs_of(frame, at.keys[-1], at.path), at)
        return self._table(table, frame, at, is_bare=True)

    def _table(self, table: pd.DataFrame, original: pd.DataFrame, at: _Position, *, is_bare: bool) -> dict[str, Any]:
        places = FramePlaces(at.path, original.index, list(table.columns), is_bare, is_row_numbers(original.index))
        self._places.frames[at.path] = places
        return {"file": at.path, "text": csv_text(table, places), "verbatim": True}


def _why_no_table(table: pd.DataFrame, at: _Position) -> str | None:
    """Why the rows must become objects; None if they can be a table."""
    if at.keys == ("issuers",):
        if listed := sorted(_KEYS_OF_LISTED_ISSUERS.intersection(table.columns)):
            return f'it has a column "{listed[0]}"'
        if _KEYS_BESIDE_QUOTES.issuperset(table.columns):
            return "it has no column of quotes"

    nested = nested_column(table)
    if nested == "tags":
        return 'its column "tags" holds dicts. For a table, give each tag a column, and name that in totals.by'
    return None if nested is None else f'its column "{nested}" holds dicts or lists of lists'


def _members(series: "pd.Series[Any]", at: _Position) -> dict[Any, Any]:
    if is_row_numbers(series.index) and not series.empty:
        cause = "its labels are whole numbers with no name, which may only count the rows"
        raise at.refuse(f'{cause}: use set_index, or rename_axis("id") if they are the keys')
    if not series.index.is_unique:
        raise at.refuse("this Series has a label twice")
    return {label: cell for label, cell in zip(series.index, widened(series), strict=True) if not is_missing(cell)}


def _holds_lists(series: "pd.Series[Any]") -> bool:
    return all(isinstance(cell, LISTS) for cell in series)


def _is_file_name(value: object) -> bool:
    """An index's constituents may be "*", for all issuers."""
    return isinstance(value, str) and value != "*"


def _with_files(curves: Any) -> list[object]:
    """In a list of discount curves, a text is the name of a file."""
    return [Path(curve) if _is_file_name(curve) else curve for curve in curves]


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
