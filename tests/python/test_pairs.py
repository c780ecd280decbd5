"""DataFrames and Series where the job has pairs or correlations."""

import datetime
import math

import pandas as pd
import pytest

import creditcluster
from jobs import written

STEPS = pd.DataFrame({"hazard": [0.02, 0.03], "until": [1, 5]})
PAIRS = [[1, 0.02], [5, 0.03]]


def hazard_of(given):
    return written({"issuers": [{"hazard": given}]})["issuers"][0]["hazard"]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (STEPS, PAIRS),
        (STEPS[["until", "hazard"]], PAIRS),
        (STEPS.set_index("until"), PAIRS),
        (STEPS.set_index("until")["hazard"], PAIRS),
        (STEPS.set_axis(["X", "X"]), PAIRS),
        (pd.DataFrame(PAIRS), PAIRS),
        (pd.Series(PAIRS), PAIRS),
        (pd.Series({1.0: 0.02, 5.0: 0.03}), PAIRS),
        (pd.DataFrame({"a": [0.02], "b": ["1Y"]}), [["1Y", 0.02]]),
        (pd.DataFrame({"a": [0.02], "b": [datetime.date(2025, 1, 2)]}), [["2025-01-02", 0.02]]),
        (STEPS.loc[0], PAIRS[:1]),
        (pd.Series({"until": math.inf, "hazard": 0.02}), 0.02),
    ],
)
def test_the_time_is_found_by_its_header_or_its_type(given, expected):
    assert hazard_of(given) == expected


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (STEPS["hazard"], "only count the rows"),
        (STEPS["hazard"][1:], "only count the rows"),
        (STEPS["hazard"].iloc[[1, 0]], "only count the rows"),
        (STEPS[["hazard"]], "only count the rows"),
        (STEPS["hazard"].rename_axis("row"), "not clear"),
        (STEPS["hazard"].reset_index(), "not clear"),
        (STEPS.set_axis(["a", "b"], axis=1), "not clear"),
        (STEPS.set_axis(["time", "date"], axis=1), "not clear"),
        (STEPS.set_axis(["hazard (%)", "until"], axis=1), "names a unit"),
        (STEPS.set_axis(["hazardBp", "until"], axis=1), "names a unit"),
        (STEPS.assign(source="desk"), "two columns"),
        (STEPS.set_axis(["X", "Y"]), "several ids"),
    ],
)
def test_pairs_that_leave_a_doubt_are_refused(given, cause):
    with pytest.raises(creditcluster.InvalidJobError, match=rf"^issuers\[0\]\.hazard: .*{cause}"):
        hazard_of(given)


@pytest.mark.parametrize(
    ("owner", "key", "first"),
    [("discount", "zeroRates", "Tenor"), ("model", "theta", "until"), ("model", "jumpSizes", "size")],
)
def test_every_key_of_pairs_is_read_by_its_headers(owner, key, first):
    assert written({owner: {key: STEPS.set_axis(["value", first], axis=1)}}) == {owner: {key: PAIRS}}


def test_row_numbers_are_no_keys_of_an_object():
    with pytest.raises(creditcluster.InvalidJobError, match="only count the rows"):
        written({"nettingSets": [{"defaultCorrelation": pd.Series([0.5, 0.6])}]})


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"correlation": [0.5], "a": [1], "b": [2]}),
        pd.DataFrame({"a": ["1"], "value": [0.5], "b": ["2"]}),
        pd.DataFrame([[1, 2, 0.5]]),
    ],
)
def test_the_correlation_is_found_by_its_header_or_its_type(frame):
    assert written({"intensityCorrelation": frame}) == {"intensityCorrelation": [["1", "2", 0.5]]}


def test_a_matrix_is_not_taken_for_rows_of_correlations():
    matrix = pd.DataFrame([[1, 0.5], [0.5, 1]], index=["A", "B"], columns=["A", "B"])

    with pytest.raises(creditcluster.InvalidJobError, match="a row for each pair"):
        written({"intensityCorrelation": matrix})
