"""Writes Python's, numpy's and pandas' values as the text of a table's cells."""

import datetime
import decimal
import enum
import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

PANDAS_LISTS = (pd.Series, pd.Index, pd.api.extensions.ExtensionArray)
LISTS = (list, tuple, np.ndarray, range, *PANDAS_LISTS)
SETS = (set, frozenset)

# The program could read 1.250 as 1250, in a table whose text cells have decimal commas.
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def is_missing(value: object) -> bool:
    """True for None, NaN, NA and NaT."""
    if isinstance(value, (float, np.floating)):
        return math.isnan(value)
    if isinstance(value, decimal.Decimal):
        return value.is_nan()
    if isinstance(value, (np.datetime64, np.timedelta64)):
        return bool(np.isnat(value))
    return value is None or value is pd.NA or value is pd.NaT


def date_text(value: datetime.date | np.datetime64) -> str:
    """The ISO date. A time of day is dropped, in the value's own time zone."""
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, unit="D"))
    return f"{value.year:04}-{value.month:02}-{value.day:02}"


def as_double(number: "float | np.floating[Any]") -> float:
    """A narrower float stands for its shortest decimal, as in a Parquet file: the float32 0.4 is 0.4."""
    return float(str(number)) if isinstance(number, (np.float16, np.float32)) else float(number)


def narrow_type(dtype: Any) -> Any:
    """numpy's float16 or float32, if that is what a dtype of numpy, pandas or Arrow holds; otherwise None."""
    if isinstance(dtype, pd.CategoricalDtype):
        return narrow_type(dtype.categories.dtype)

    is_sparse = isinstance(dtype, pd.SparseDtype)
    if is_sparse:
        return narrow_type(dtype.subtype)

    arrow_type: Any = getattr(dtype, "pyarrow_dtype", None)
    is_dictionary = hasattr(arrow_type, "index_type")
    if is_dictionary:
        return narrow_type(pd.ArrowDtype(arrow_type.value_type))

    stored = getattr(dtype, "numpy_dtype", dtype)
    return stored if isinstance(stored, np.dtype) and stored in (np.float16, np.float32) else None


def widened(values: Any) -> Any:
    """pandas' narrow floats as an array of doubles, by `as_double`; other values as they are.

    It must come before any iteration, in which pandas would turn the float32 0.4 into 0.4000000059604645.
    """
    narrow = narrow_type(values.dtype) if isinstance(values, PANDAS_LISTS) else None
    if narrow is None:
        return values

    numbers = pd.Series(values).to_numpy(dtype=narrow, na_value=np.nan)
    distinct, positions = np.unique(numbers, return_inverse=True)
    return np.array([as_double(number) for number in distinct], dtype=float)[positions]


def number_text(number: float) -> str:
    """The shortest text that gives the number back. A whole one has no point, since it may be an id."""
    if math.isnan(number):
        return ""
    if number.is_integer() and abs(number) < 1e22:
        return str(int(number))
    return _unlike_thousands(repr(number))


def _unlike_thousands(text: str) -> str:
    return text + "0" if text[-4:-3] == "." and _LIKE_THOUSANDS.fullmatch(text) else text


def cell_text(value: object) -> str:
    """A cell's text. Raises ValueError for a list that no text can stand for."""
    if isinstance(value, enum.Enum):
        return cell_text(value.value)
    if isinstance(value, str):
        return value
    if is_missing(value):
        return ""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (float, np.floating)):
        return number_text(as_double(value))
    if isinstance(value, (datetime.date, np.datetime64)):
        return date_text(value)
    if isinstance(value, SETS):
        return _list_text(sorted(value, key=cell_text))
    if isinstance(value, LISTS):
        return _list_text(widened(value))
    return _unlike_thousands(str(value))


def _list_text(items: Iterable[object]) -> str:
    texts = [cell_text(item) for item in items]
    for text in texts:
        if not text:
            raise ValueError("this list has an empty item")
        if "|" in text or ";" in text:
            raise ValueError(f'the item "{text}" has a bar or a semicolon, which part the items of a list')

    # Without a bar, one item would be split at its spaces, and an empty list would mean the default.
    return "|".join(texts) if len(texts) > 1 else "".join(texts) + "|"
