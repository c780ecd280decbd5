"""Writes a DataFrame as the CSV text that the program reads as a table."""

import datetime
import decimal
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._cells import LISTS, cell_text, narrow_type, number_text, widened
from ._errors import InvalidJobError, Problem
from ._places import FramePlaces

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_TENOR = re.compile(r"\d+(\.\d+)? ?[DWMY]", re.IGNORECASE)
_LINE_BREAK = re.compile(r"\r\n?|\n")


def with_index_as_columns(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """The frame with texts as headers, no narrow floats, and a column for each index level that says something."""
    if frame.columns.nlevels > 1:
        cause = "its columns have several levels: move all but one into the rows, with stack()"
        raise InvalidJobError([Problem(name, cause)])

    table = frame.copy(deep=False)
    table.columns = pd.Index([_header(label) for label in widened(frame.columns)], dtype=object)
    for position, dtype in enumerate(table.dtypes):
        if narrow_type(dtype) is not None:
            table.isetitem(position, widened(table.iloc[:, position]))

    for level in reversed(range(frame.index.nlevels)):
        labels = frame.index.get_level_values(level)
        header = _unnamed_header(labels) if labels.name is None else _header(labels.name)
        if header is not None and header.casefold() not in map(str.casefold, table.columns):
            table.insert(0, header, widened(labels.array))
    return table


def is_row_numbers(labels: "pd.Index[Any]") -> bool:
    """True for whole numbers with no name. After filtering or sorting, row numbers may be any such."""
    return labels.name is None and pd.api.types.infer_dtype(labels) == "integer"


def is_date_or_tenor(cell: object) -> bool:
    return isinstance(cell, datetime.date) or any(form.fullmatch(str(cell)) for form in (_DATE, _TENOR))


def nested_column(table: pd.DataFrame) -> str | None:
    """The first column in which a cell holds a dict, or a list of dicts or of lists, which no CSV cell can."""
    for position, dtype in enumerate(table.dtypes):
        if dtype.kind != "O" or isinstance(dtype, pd.StringDtype):
            continue

        cells = table.iloc[:, position].tolist()
        has_containers = any(issubclass(kind, (Mapping, *LISTS)) for kind in set(map(type, cells)))
        if has_containers and any(map(_is_nested, cells)):
            return str(table.columns[position])
    return None


def csv_text(table: pd.DataFrame, places: FramePlaces) -> str:
    """The header, and then one line for each row."""
    columns = [_column_texts(table.iloc[:, position], position, places) for position in range(table.shape[1])]
    header = ",".join(_quoted(list(table.columns)))
    return "\n".join([header, *map(",".join, zip(*columns, strict=True)), ""])


def _header(label: object) -> str:
    # A header is no number, so it needs no protection from being read as thousands.
    is_fraction = isinstance(label, (float, decimal.Decimal)) and not float(label).is_integer()
    return str(label) if is_fraction else cell_text(label)


def _unnamed_header(labels: "pd.Index[Any]") -> str | None:
    """The header for an index with no name; None for whole numbers, which only count the rows."""
    if labels.empty or is_row_numbers(labels):
        return None

    first = labels[0]
    if isinstance(first, (datetime.date, pd.Period)) or _DATE.fullmatch(str(first)):
        return "date"
    if isinstance(first, (float, np.floating)) or _TENOR.fullmatch(str(first)):
        return "tenor"
    return "id"


def _is_nested(cell: object) -> bool:
    if isinstance(cell, LISTS):
        return any(isinstance(item, (Mapping, *LISTS)) for item in cell)
    return isinstance(cell, Mapping)


def _column_texts(column: "pd.Series[Any]", position: int, places: FramePlaces) -> list[str]:
    if column.dtype.kind in "biufM" or isinstance(column.dtype, pd.CategoricalDtype):
        return _repeating_texts(column)

    cells = column.to_numpy(dtype=object).tolist()
    if set(map(type, cells)) == {str}:
        return _quoted(cells)

    texts: list[str] = []
    try:
        for cell in cells:
            texts.append(cell_text(cell))
    except ValueError as error:
        raise InvalidJobError([Problem(places.cell(len(texts), position), str(error))]) from None
    return _quoted(texts)


def _repeating_texts(column: "pd.Series[Any]") -> list[str]:
    """Writes each different value once, since a book repeats its dates, coupons and amounts."""
    codes, values = pd.factorize(column)
    written = map(number_text if column.dtype == np.float64 else cell_text, values.tolist())

    # The code of a missing value is -1, which picks the empty text at the end.
    texts = np.array(_quoted([*written, ""]), dtype=object)
    cells: list[str] = texts[codes].tolist()
    return cells


def _quoted(texts: list[str]) -> list[str]:
    """Quotes the texts that need it. A line break becomes a space, since the program refuses one in a cell."""
    if not _needs_quotes("".join(texts)):
        return texts
    return [
        '"' + _LINE_BREAK.sub(" ", text).replace('"', '""') + '"' if _needs_quotes(text) else text for text in texts
    ]


def _needs_quotes(text: str) -> bool:
    return "," in text or '"' in text or "\n" in text or "\r" in text
