"""Finds which column of a DataFrame or a Series is which, where the job has a list of pairs or of correlations."""

import datetime
import math
import re
from typing import Any

import pandas as pd

from ._cells import cell_text
from ._errors import InvalidJobError, Problem
from ._frames import is_date_or_tenor, is_row_numbers, with_index_as_columns

_TIMES = ("time", "until", "tenor", "maturity", "date", "term", "years", "year", "t")
_CURVES = ("zeroRates", "discountFactors", "oisRates", "depositRates", "swapRates", "hazard")
_STEPPED_PARAMETERS = ("meanReversion", "longRunMean", "volatility", "theta")

# For each key of pairs, the headers that the first of a pair may have. An unnamed index of floats is headed "tenor".
FIRST_HEADERS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(_CURVES + _STEPPED_PARAMETERS, _TIMES),
    "baseCorrelations": ("detachment", "tenor"),
    "jumpSizes": ("size", "jumpsize", "tenor"),
}

_CORRELATION_HEADERS = ("correlation", "corr", "rho")
_UNIT = re.compile(r"%|(?i:percent|pct)|(?i:(?<![a-z])bps?\b)|Bps?\b")


def pairs_of(given: "pd.DataFrame | pd.Series[Any]", key: str, place: str) -> object:
    """The list of pairs; or one number, for a single step that lasts for ever."""
    headers = FIRST_HEADERS[key]
    frame = _as_frame(given, headers) if isinstance(given, pd.Series) else given
    table = _without_id(with_index_as_columns(frame, place), place)
    if table.shape[1] == 1 and is_row_numbers(frame.index):
        cause = "its labels are whole numbers with no name, which may only count the rows"
        remedy = f'use set_index("{headers[0]}"), or rename_axis("{headers[0]}") if they are the {headers[0]}s'
        raise _refusal(place, f"{cause}: {remedy}")
    if table.shape[1] != 2:
        raise _refusal(place, f'needs two columns, "{headers[0]}" and a value; it has {_listed(table)}')

    first = _first_column(table, headers, place)
    _refuse_unit(table.columns[1 - first], place)
    pairs = list(zip(table.iloc[:, first], table.iloc[:, 1 - first], strict=True))
    lasts_for_ever = len(pairs) == 1 and isinstance(pairs[0][0], float) and pairs[0][0] == math.inf
    return pairs[0][1] if lasts_for_ever else pairs


def correlations_of(frame: pd.DataFrame, place: str) -> list[tuple[str, str, object]]:
    """The rows as [id, id, correlation]."""
    table = with_index_as_columns(frame, place)
    found = _headed(table, _CORRELATION_HEADERS)
    found = found or [position for position, dtype in enumerate(table.dtypes) if dtype.kind in "iuf"]
    if _has_no_headers(table):
        found = [2]
    if table.shape[1] != 3 or len(found) != 1:
        cause = 'needs a row for each pair, with two columns of ids and one "correlation"'
        raise _refusal(place, f"{cause}; it has {_listed(table)}")

    _refuse_unit(table.columns[found[0]], place)
    first, second = (map(cell_text, table.iloc[:, position]) for position in range(3) if position != found[0])
    return list(zip(first, second, table.iloc[:, found[0]], strict=True))


def _as_frame(series: "pd.Series[Any]", headers: tuple[str, ...]) -> pd.DataFrame:
    # `loc` gives a Series, labelled by the headers, if only one row has the label.
    is_one_row = any(_plain(label) in headers for label in series.index)
    if is_one_row:
        return series.to_frame().T.reset_index(drop=True)
    return series.to_frame("value" if series.name is None else cell_text(series.name))


def _without_id(table: pd.DataFrame, place: str) -> pd.DataFrame:
    """A result's steps are indexed by their issuer."""
    if table.shape[1] != 3 or list(table.columns).count("id") != 1:
        return table
    if table["id"].nunique() > 1:
        raise _refusal(place, "has the rows of several ids: choose one, with loc")
    return table.drop(columns="id")


def _first_column(table: pd.DataFrame, headers: tuple[str, ...], place: str) -> int:
    if _has_no_headers(table):
        return 0

    found = _headed(table, headers) or [position for position in (0, 1) if _holds_times(table.iloc[:, position])]
    if len(found) != 1:
        raise _refusal(place, f'it is not clear which of {_listed(table)} is the {headers[0]}: name it "{headers[0]}"')
    return found[0]


def _has_no_headers(table: pd.DataFrame) -> bool:
    """True for a DataFrame that was made from a list of lists."""
    return list(table.columns) == [str(position) for position in range(table.shape[1])]


def _headed(table: pd.DataFrame, headers: tuple[str, ...]) -> list[int]:
    return [position for position, header in enumerate(table.columns) if _plain(header) in headers]


def _holds_times(column: "pd.Series[Any]") -> bool:
    return any(isinstance(cell, (str, datetime.date)) and is_date_or_tenor(cell) for cell in column)


def _refuse_unit(header: str, place: str) -> None:
    if _UNIT.search(header):
        raise _refusal(place, f'"{header}" names a unit, but these values must be decimals: convert and rename it')


def _plain(header: object) -> str:
    return re.sub(r"[\W_]", "", str(header)).casefold()


def _listed(table: pd.DataFrame) -> str:
    return ", ".join(f'"{header}"' for header in table.columns) or "none"


def _refusal(place: str, cause: str) -> InvalidJobError:
    return InvalidJobError([Problem(place, cause)])
