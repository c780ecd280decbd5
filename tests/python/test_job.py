"""What a dict and its DataFrames are written as."""

import copy
import csv
import datetime
import decimal
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import creditcluster
from jobs import written


def rows_of(frame):
    return list(csv.reader(io.StringIO(written({"trades": frame})["trades"]["text"])))


def cells_of(column):
    return [row[1] for row in rows_of(pd.DataFrame({"id": "x", "cell": column}))[1:]]


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ([1.0, np.nan, 12345678901234.0, 0.1], ["1", "", "12345678901234", "0.1"]),
        ([1.234, 0.125, -12.375], ["1.2340", "0.125", "-12.3750"]),
        ([decimal.Decimal("1.250"), decimal.Decimal("NaN"), [decimal.Decimal("-2.125")]], ["1.2500", "", "-2.1250|"]),
        (np.array([0.5, 0.1], dtype="float32"), ["0.5", "0.1"]),
        (pd.array([0.4, None], dtype="Float32"), ["0.4", ""]),
        ([2**63 - 1, -7], ["9223372036854775807", "-7"]),
        (pd.array([2**53 + 1, None], dtype="Int64"), ["9007199254740993", ""]),
        (pd.array([0.25, None, 3], dtype="Float64"), ["0.25", "", "3"]),
        ([True, False], ["true", "false"]),
        (pd.array([True, None], dtype="boolean"), ["true", ""]),
        (pd.array(["NA", None], dtype="string"), ["NA", ""]),
        (pd.Categorical(["b", None, "a,c", "b"]), ["b", "", "a,c", "b"]),
        (pd.Categorical([7, None]), ["7", ""]),
        (pd.to_datetime(["2029-06-20 17:30", None]), ["2029-06-20", ""]),
        (pd.to_datetime(["2029-06-20 01:00"]).tz_localize("Asia/Tokyo"), ["2029-06-20"]),
        ([datetime.date(2029, 6, 20), pd.NaT, "5Y", 5.0, pd.NA], ["2029-06-20", "", "5Y", "5", ""]),
        ([1, 1.0, True, decimal.Decimal("1.50")], ["1", "1", "true", "1.50"]),
        (['a "b", c', "two\r\nlines", " é "], ['a "b", c', "two lines", " é "]),
        ([[1, 2.5], ("A B",), [], np.array([3, 4]), {"b", "a"}, None], ["1|2.5", "A B|", "|", "3|4", "a|b", ""]),
    ],
)
def test_a_column_is_written_as_its_values(column, expected):
    assert cells_of(column) == expected


@pytest.mark.parametrize(
    ("index", "header", "first_row"),
    [
        (pd.Index([5, 9]), ["a"], ["1"]),
        (pd.Index([5, 9], name="id"), ["id", "a"], ["5", "1"]),
        (pd.Index(["3M CO", "IBM"]), ["id", "a"], ["3M CO", "1"]),
        (pd.Index(["6M", "1Y"]), ["tenor", "a"], ["6M", "1"]),
        (pd.Index([0.5, 1]), ["tenor", "a"], ["0.5", "1"]),
        (pd.date_range("2024-03-14", periods=2), ["date", "a"], ["2024-03-14", "1"]),
        (pd.Index([1, 2], name="a"), ["a"], ["1"]),
        (pd.MultiIndex.from_product([["X"], ["1Y", "5Y"]], names=["ticker", None]), ["ticker", "tenor", "a"], None),
    ],
)
def test_an_index_is_a_column_unless_it_only_counts_or_repeats_one(index, header, first_row):
    rows = rows_of(pd.DataFrame({"a": [1, 2]}, index=index))

    assert rows[:2] == [header, first_row or ["X", "1Y", "1"]]


def test_headers_may_be_dates_and_numbers():
    frame = pd.DataFrame([[1, 2, 3, 4]], columns=[pd.Timestamp("2024-03-14"), 5.0, 1.125, "a, b"])

    assert rows_of(frame)[0] == ["2024-03-14", "5", "1.125", "a, b"]


def test_options_stand_beside_a_frame_and_nested_frames_are_named_by_their_keys():
    frame = pd.DataFrame({"a": [1]})

    job = written({"issuers": {"unit": "bp", "file": frame, "optionQuotes": frame}, "indices": [{"defaults": frame}]})

    table = {"text": "a\n1\n", "verbatim": True}
    nested = {"file": "issuers.optionQuotes", **table}
    assert job["issuers"] == {"file": "issuers", "unit": "bp", "optionQuotes": nested, **table}
    assert job["indices"] == [{"defaults": {"file": "indices[0].defaults", **table}}]


def test_a_frame_that_no_table_can_hold_becomes_json():
    quotes = pd.DataFrame({"spreadBp": [31, None]}, index=pd.Index(["1Y", "5Y"], name="maturity"))

    job = written(
        {
            "discount": {"zeroRates": pd.DataFrame({"rate": [0.01, 0.02]}, index=["1Y", "2Y"])},
            "issuers": [{"quotes": quotes}],
            "trades": pd.DataFrame([{"id": 7, "tags": {"book": "Flow"}}, {"id": 8, "notional": 5}]),
        }
    )

    assert job["discount"] == {"zeroRates": [["1Y", 0.01], ["2Y", 0.02]]}
    assert job["issuers"][0]["quotes"] == [{"maturity": "1Y", "spreadBp": 31}, {"maturity": "5Y", "spreadBp": None}]
    assert job["trades"] == [{"id": "7", "tags": {"book": "Flow"}}, {"id": "8", "notional": 5}]


def test_numpy_values_dates_and_paths_become_json():
    job = {
        "valuationDate": np.datetime64("2024-03-14T10:00"),
        "trades": Path("book.csv"),
        "issuers": {"file": Path("quotes.csv")},
        "numbers": (np.int32(3), np.float32(0.4), np.bool_(True), np.array(2), np.nan, decimal.Decimal("0.1")),
        "lists": {7: np.eye(2), "series": pd.Series(["a", "b"]), "dates": pd.date_range("2024-01-01", periods=1)},
    }

    assert written(job) == {
        "valuationDate": "2024-03-14",
        "trades": {"file": "book.csv"},
        "issuers": {"file": "quotes.csv"},
        "numbers": [3, 0.4, True, 2, None, 0.1],
        "lists": {"7": [[1, 0], [0, 1]], "series": ["a", "b"], "dates": ["2024-01-01"]},
    }


def test_a_series_gives_its_labels_where_the_job_has_an_object_or_pairs():
    series = pd.Series({"1Y": 0.01, "2Y": 0.02})

    job = written({"discount": {"zeroRates": series}, "totals": {"fx": pd.Series({"EUR": 1.1, "JPY": None})}})

    assert job == {"discount": {"zeroRates": [["1Y", 0.01], ["2Y", 0.02]]}, "totals": {"fx": {"EUR": 1.1}}}


@pytest.mark.parametrize("kind", ["float32", "Float32", "Sparse[float32]", "category", "float32[pyarrow]"])
def test_a_float32_is_its_shortest_decimal_wherever_it_stands(kind):
    if "pyarrow" in kind:
        pytest.importorskip("pyarrow")
    if kind == "category" and pd.Index(np.float32([1])).dtype != np.float32:
        pytest.skip("This pandas widens categories itself.")

    def job(numbers):
        frame = pd.DataFrame({"id": ["A", "B", "C"], "hazard": numbers})
        return {
            "trades": frame,
            "issuers": frame,
            "discount": {"zeroRates": pd.DataFrame({"time": numbers, "rate": numbers})},
            "totals": {"fx": numbers.set_axis(frame["id"])},
            "list": numbers,
        }

    doubles = pd.Series([0.4, None, 100.1])

    assert written(job(doubles.astype("float32").astype(kind))) == written(job(doubles))


def test_a_text_in_place_of_a_table_is_a_files_name():
    indices = [{"constituents": "*"}, {"constituents": ["A"]}]

    job = written({"trades": "book.csv", "discount": ["usd.csv"], "indices": indices})

    assert job == {"trades": {"file": "book.csv"}, "discount": [{"file": "usd.csv"}], "indices": indices}


@pytest.mark.parametrize("issuers", [[{"id": "A"}], [{"id": "A", "recovery": 0.3}]])
def test_issuers_with_no_quotes_are_objects(issuers):
    assert written({"issuers": pd.DataFrame(issuers)}) == {"issuers": issuers}


@pytest.mark.parametrize("label", ["5Y", "2029-06-20"])
def test_the_index_of_an_issuers_quotes_is_their_maturity(label):
    job = written({"issuers": [{"quotes": pd.DataFrame({"spreadBp": [92]}, index=[label])}]})

    assert job["issuers"][0]["quotes"] == [{"maturity": label, "spreadBp": 92}]


def test_a_calibration_may_start_from_a_result():
    text = '{"formatVersion": 1, "status": "succeeded", "issuers": {}, "warnings": [], "errors": [], "fingerprint": ""}'

    job = written({"calibration": {"startFrom": creditcluster.Result(text.encode())}})

    assert job["calibration"]["startFrom"] == {"file": "calibration.startFrom", "text": text}


def test_the_job_is_not_changed():
    frame = pd.DataFrame({5: [1.0]}, index=["X"])
    job = {"issuers": {"file": frame, "unit": "bp"}, "risk": [np.str_("cs01")]}
    before = copy.deepcopy(frame)

    written(job)

    assert job["issuers"].keys() == {"file", "unit"}
    assert job["issuers"]["file"] is frame
    pd.testing.assert_frame_equal(frame, before)


def circular():
    job = {}
    job["a"] = job
    return job


@pytest.mark.parametrize(
    ("job", "place", "cause"),
    [
        ({"trades": [{"notional": float("inf")}]}, "trades[0].notional", "finite"),
        ({"method": {"seed": object()}}, "method.seed", "cannot hold"),
        ({"trades": pd.DataFrame({"issuers": [["A"], ["B|C"]]}, [4, 6])}, 'trades, row 6, column "issuers"', "bar"),
        ({"history": pd.DataFrame([[1]], columns=[["X"], ["5Y"]])}, "history", "several levels"),
        ({"history": pd.DataFrame({"date": [], "X": []})}, "history", "no rows"),
        (circular(), ".".join("a" * 33), "nested"),
    ],
)
def test_what_cannot_be_written_is_refused_with_its_place(job, place, cause):
    with pytest.raises(creditcluster.InvalidJobError) as refusal:
        written(job)

    (problem,) = refusal.value.problems
    assert problem.place == place
    assert cause in problem.cause


@pytest.mark.parametrize("job", [5, None, '{"discount": {}}', pd.DataFrame()])
def test_a_job_is_a_path_or_a_dict(job):
    with pytest.raises(TypeError, match="a path or a dict"):
        creditcluster.run(job)
