"""A job's result, as DataFrames."""

import json
import os
import warnings
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias

import pandas as pd

from . import _display
from ._errors import InputWarning, JobFailedError, Notice, PartialResultWarning, first_notices
from ._measures import FIELDS, Measures, header_of
from ._models import Models
from ._places import Places
from ._reading import read_result
from ._saving import Converter, ProgramConverter, replace_file, target_path

Section: TypeAlias = Literal["trades", "totals", "nettingSets"]
Field: TypeAlias = Literal["value", "stdError", "gridError", "missing"]

_FORMAT_VERSION = 1
_ALL = ("all", "all")
_PROFILES = ("epe", "ene", "pfe")


class Result:
    """What `run` or a submitted job gives. Each DataFrame is made on first use, and is empty if the job has no such.

    Attributes:
        status: "succeeded", or "partial" if there are `errors`.
        fingerprint: The hash of all the numbers. One job has one fingerprint, on any machine or cluster.
        warnings: What deserves a look.
        errors: The issuers and trades that are left out, and why.
        issuers, indices, short_rate: Their parameters, hazard rates and fits.
        reporting_currency: That of the totals, if the job names one.
        run: The release, the seconds and the paths: all that may differ between runs.
    """

    def __init__(self, content: bytes, places: Places | None = None, converter: Converter | None = None) -> None:
        members, self._trades = read_result(content.decode("utf-8-sig"))
        if members.get("formatVersion") != _FORMAT_VERSION or "fingerprint" not in members:
            raise ValueError(f"this is not a result of format version {_FORMAT_VERSION}")

        self._content = content
        self._members = members
        self._places = places or Places()
        self._converter = converter or ProgramConverter()
        self.status: str = members["status"]
        self.fingerprint: str = members["fingerprint"]
        self.warnings = self._notices("warnings")
        self.errors = self._notices("errors")
        self.issuers = Models(members["issuers"])
        self.indices = Models(members.get("indices", {}))
        self.short_rate = Models({"shortRate": members["shortRate"]} if "shortRate" in members else {})
        self.reporting_currency: str | None = members.get("reportingCurrency")
        self.run: dict[str, Any] = members.get("run", {})

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Result":
        """Reads a result that was saved as JSON."""
        try:
            return cls(Path(path).expanduser().read_bytes())
        except ValueError as error:
            raise ValueError(f"{os.fspath(path)}: {error}") from None

    @cached_property
    def trades(self) -> pd.DataFrame:
        """A row for each trade, and a column for each measure that is one number. NaN where a trade lacks it."""
        return self._trades.wide("value")

    @cached_property
    def std_errors(self) -> pd.DataFrame:
        """The standard errors of `trades`. NaN where a value was not simulated."""
        return self._trades.wide("stdError")

    @cached_property
    def grid_errors(self) -> pd.DataFrame:
        """The PDE's errors of `trades`. NaN where another method gave the value."""
        return self._trades.wide("gridError")

    @cached_property
    def methods(self) -> "pd.Series[Any]":
        """The method that valued each trade."""
        return self._trades.methods()

    @cached_property
    def pnl(self) -> pd.DataFrame:
        """Each trade's profit, with a column for each scenario."""
        return self._trades.buckets("pnl", "value")

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The trades' own tables by name, such as `distribution`, indexed by trade."""
        return self._trades.tables.frames()

    @cached_property
    def totals(self) -> pd.DataFrame:
        """A row for each total, indexed by `by` and `group`. The first is ("all", "all")."""
        totals = self._totals.wide_with_errors()
        counts = [name for name in totals.columns if name in ("trades", "missing") or name.endswith("Missing")]
        totals[counts] = totals[counts].fillna(0).astype("int64")
        return totals

    @cached_property
    def total_pnl(self) -> pd.DataFrame:
        """Each total's profit, with a column for each scenario."""
        return self._totals.buckets("pnl", "value")

    @cached_property
    def history(self) -> pd.DataFrame:
        """The profit of all trades under each past move, by date: `pnl`, `missing`, and `stdError` if simulated."""
        table = self._totals.tables.by_label("history").get(_ALL)
        return _by_date(table or {"columns": ["date", "pnl", "missing"], "rows": []})

    def history_by(self, label: str, column: Literal["pnl", "stdError", "missing"] = "pnl") -> pd.DataFrame:
        """One column of `history`, for each group of a label in the job's `totals.by`."""
        tables = self._totals.tables.by_label("history")
        groups = {group: _by_date(table) for (by, group), table in tables.items() if by == label}
        if not groups:
            raise KeyError(f"there is no history by {label}; there is by {sorted({by for by, _ in tables})}")
        return pd.DataFrame({group: days.get(column) for group, days in groups.items()}, self.history.index)

    @cached_property
    def contributions(self) -> pd.DataFrame:
        """Each issuer's or index's part of the expected shortfall, largest first."""
        return _bucket_rows(self._totals, "shortfallContribution", "id").droplevel(["by", "group"])

    @cached_property
    def netting_sets(self) -> pd.DataFrame:
        """A row for each netting set: `cva`, `dva` and `effectiveEpe`, each with its standard error."""
        return self._netting_sets.wide_with_errors()

    @cached_property
    def profiles(self) -> pd.DataFrame:
        """`epe`, `ene` and `pfe` with their standard errors, indexed by netting set and by `date` as it is written."""
        return pd.concat([_bucket_rows(self._netting_sets, measure, "date") for measure in _PROFILES], axis="columns")

    @cached_property
    def cva_by_trade(self) -> pd.DataFrame:
        """`allocatedCva` with its standard error, indexed by netting set and trade."""
        return _bucket_rows(self._netting_sets, "allocatedCva", "trade")

    def buckets(self, measure: str, of: Section = "trades", field: Field = "value") -> pd.DataFrame:
        """A measure such as `bucketedCs01` or `pnl`, with a column for each bucket."""
        section = self._section(of)
        if measure not in section.bucketed_measures():
            raise KeyError(f"the {of} have no buckets of {measure}; they have {section.bucketed_measures()}")
        if field not in FIELDS:
            raise KeyError(f"there is no field {field}; there are {list(FIELDS)}")
        return section.buckets(measure, field)

    def measures(self, of: Section = "trades") -> pd.DataFrame:
        """Every number in one long table: `measure`, `bucket`, `value`, `stdError`, `gridError` and `missing`."""
        return self._section(of).long(lambda key: key.field in FIELDS)

    def to_json(self) -> str:
        """The JSON, as the program wrote it."""
        return self._content.decode("utf-8-sig")

    def to_dict(self) -> dict[str, Any]:
        """The JSON, parsed."""
        return dict(json.loads(self._content))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .json, .csv, .xlsx or .parquet file, whole or not at all."""
        target = target_path(path, self._places.files_read, ".json", ".csv", ".xlsx", ".parquet")
        if target.suffix.lower() == ".json":
            replace_file(target, self._content)
        else:
            self._converter.convert(self._content, target)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes the report with its plots, as one .html file."""
        self._converter.report(self._content, target_path(path, self._places.files_read, ".html", ".htm"))

    def __repr__(self) -> str:
        return f"<Result {self._summary()}; {self.fingerprint}>"

    def __reduce__(self) -> tuple[Callable[..., "Result"], tuple[object, ...]]:
        """Pickles without a server's connection, which holds the token."""
        converter = self._converter if isinstance(self._converter, ProgramConverter) else None
        return Result, (self._content, self._places, converter)

    def _repr_html_(self) -> str:
        frames = {"trades": self.trades, "totals": self.totals, "netting_sets": self.netting_sets}
        if self.trades.empty:
            frames["issuers.parameters"] = self.issuers.parameters
        notices = {"errors": self.errors, "warnings": self.warnings}
        return _display.page(self._summary(), self.fingerprint, notices, frames)

    def _summary(self) -> str:
        counts = [
            _display.count(len(self._trades.labels), "trade", "trades"),
            _display.count(len(self.issuers), "issuer", "issuers"),
            _display.count(len(self.indices), "index", "indices"),
            _display.count(len(self._members.get("nettingSets", {})), "netting set", "netting sets"),
            _display.count(len(self.warnings), "warning", "warnings"),
            _display.count(len(self.errors), "error", "errors"),
        ]
        return f"{self.status}: {', '.join(filter(None, counts))}"

    def _notices(self, key: str) -> list[Notice]:
        return [
            Notice(each["code"], self._places.reworded(each["message"]), each.get("issuer"), each.get("trade"))
            for each in self._members[key]
        ]

    def _section(self, name: Section) -> Measures:
        match name:
            case "trades":
                return self._trades
            case "totals":
                return self._totals
            case "nettingSets":
                return self._netting_sets
        raise KeyError(f"there is no section {name}; there are trades, totals and nettingSets")

    @cached_property
    def _totals(self) -> Measures:
        totals = Measures("by", "group")
        for by, content in self._members.get("totals", {}).items():
            groups = {"all": content} if by == "all" else content
            for group, total in groups.items():
                totals.add((by, group), total)
        return totals

    @cached_property
    def _netting_sets(self) -> Measures:
        sets = Measures("id")
        for name, entry in self._members.get("nettingSets", {}).items():
            sets.add(name, entry)
        return sets


def delivered(content: bytes, places: Places, converter: Converter) -> Result:
    """The result of a job that has just ended. Raises if it has failed. Warnings name its caller's caller."""
    result = Result(content, places, converter)
    if result.status == "failed":
        raise JobFailedError(result.errors, result.warnings)
    if notes := [notice for notice in result.warnings if notice.code == "inputFile"]:
        lines = ["some of the input needs a look, as `warnings` lists:", *first_notices(notes)]
        warnings.warn("\n".join(lines), InputWarning, stacklevel=3)
    if result.errors:
        lines = ["some of the job has failed, as `errors` lists:", *first_notices(result.errors)]
        warnings.warn("\n".join(lines), PartialResultWarning, stacklevel=3)
    return result


def _by_date(table: Any) -> pd.DataFrame:
    days = pd.DataFrame(table["rows"], columns=table["columns"])
    days.index = pd.DatetimeIndex(days.pop("date"))
    return days.astype({name: "int64" if name == "missing" else "float64" for name in days.columns})


def _bucket_rows(section: Measures, measure: str, level: str) -> pd.DataFrame:
    """A measure's value and any standard error, with its buckets as a further level of the index."""
    rows = section.long(lambda key: key.measure == measure and key.field in FIELDS)
    rows = rows.rename(columns={"bucket": level}).set_index(level, append=True)
    fields = ["value", "stdError"] if rows["stdError"].notna().any() else ["value"]
    return rows[fields].rename(columns=lambda field: header_of(measure, field))
