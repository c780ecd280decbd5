"""Jobs that the program itself runs."""

import json
import math
import os
import pickle
import re
import signal
import subprocess
import tempfile

import numpy as np
import pandas as pd
import pytest

import creditcluster
from jobs import ENDLESS, EXAMPLES, REPOSITORY, RISKLESS, bonds, invalid_job

pytestmark = pytest.mark.usefixtures("program")


def with_frames(value, folder):
    """The job with each CSV file as pandas reads it."""
    if isinstance(value, list):
        return [with_frames(item, folder) for item in value]
    if isinstance(value, dict):
        return {key: with_frames(inner, folder) for key, inner in value.items()}
    is_file = isinstance(value, str) and value.endswith(".csv")
    return pd.read_csv(folder / value, float_precision="round_trip") if is_file else value


@pytest.mark.parametrize("example", ["value-at-risk", "index-options"])
def test_an_example_has_the_programs_fingerprint_with_frames_for_its_files(program, example):
    path = EXAMPLES / example / "job.json"
    printed = subprocess.run([program, "run", path, "--json"], capture_output=True, check=True).stdout
    job = json.loads(re.sub(r"(?m)^\s*//.*", "", path.read_text()))

    result = creditcluster.run(with_frames(job, path.parent))

    assert result.fingerprint == json.loads(printed)["fingerprint"]


def test_ids_and_the_bits_of_floats_survive_both_ways():
    awkward = ["007", "=1+1", "NA", "nan", "1e3", "id", "Total", 'a, "b"', "a\\b;c|d", "é漢😀", " x ", "#1", "trades"]
    ids = [*awkward, *(f"t{number}" for number in range(1500)), *(f"{text}!" for text in awkward)]
    random = np.random.RandomState(1)
    notionals = random.choice([-1, 1], len(ids)) * 10 ** random.uniform(-11, 12, len(ids))
    notionals[:3] = [1.25, 1.234, 1e12]

    result = creditcluster.run({**RISKLESS, "trades": bonds(ids, notionals).set_index("id")}, threads=1)

    assert list(result.trades.index) == ids
    assert list(result.trades["pv"]) == list(notionals)
    assert result.warnings == []


@pytest.mark.filterwarnings("ignore::creditcluster.InputWarning")
def test_frames_with_the_jobs_keys_as_columns_give_what_the_json_gives():
    quotes = [{"maturity": "1Y", "spreadBp": 100 / 3}, {"maturity": "5Y", "couponBp": 100, "upfrontPercent": 1.5}]
    issuers = [{"id": name, "recovery": 0.35, "quotes": quotes} for name in ("NA", "007", "A B")]
    swap = {"type": "cds", "issuer": "NA", "maturity": pd.Timestamp("2028-12-20"), "notional": 1e7}
    trades = [
        {**swap, "id": "1", "couponBp": 100, "side": "seller"},
        {**swap, "id": "2", "type": "cdsOption", "expiry": "1Y", "strikeBp": 120.5, "frontEndProtection": True},
        {**swap, "id": "3", "type": "bond", "issuer": "007", "coupon": 0.045},
    ]
    scenarios = [{"id": "up", "spreadShiftBp": 10, "rateShiftBp": -5}, {"id": "gone", "defaults": ["A B"]}]
    job = {"valuationDate": "2024-03-14", "model": {"type": "black", "volatility": 0.4}}
    long_quotes = [{"id": issuer["id"], "recovery": 0.35, **quote} for issuer in issuers for quote in quotes]

    from_json = creditcluster.run(
        {**job, "discount": {"zeroRates": [["1Y", 0.03]]}, "issuers": issuers, "trades": trades, "scenarios": scenarios}
    )
    from_frames = creditcluster.run(
        {
            **job,
            "discount": pd.DataFrame({"zeroRate": [0.03]}, index=["1Y"]),
            "issuers": pd.DataFrame(long_quotes),
            "trades": pd.DataFrame(trades).astype({"id": float, "type": "category"}),
            "scenarios": pd.DataFrame(scenarios),
        }
    )

    assert from_frames.fingerprint == from_json.fingerprint
    assert list(from_frames.trades.index) == ["1", "2", "3"]
    assert list(from_frames.issuers.parameters.index) == ["NA", "007", "A B"]


def test_problems_have_places_in_the_dict_and_in_its_frames():
    with pytest.raises(creditcluster.InvalidJobError) as refusal:
        creditcluster.run(invalid_job())

    problems = {problem.place: problem.cause for problem in refusal.value.problems}
    assert list(problems) == [
        'issuers[0].recovery (issuer "X")',
        "method",
        'trades, row 20, column "maturity"',
        'trades, row 30, column "id"',
    ]
    assert problems["method"] == 'unknown key "sead"; did you mean "seed"?'
    assert problems['trades, row 30, column "id"'].endswith('has the id "a", on row 10')
    assert "onInvalid" in str(pickle.loads(pickle.dumps(refusal.value)))


def test_a_spread_with_no_unit_is_refused():
    job = {"discount": {"rate": 0}, "issuers": pd.DataFrame({"5Y": [92]}, index=["X"]), "trades": bonds(["a"])}

    with pytest.raises(
        creditcluster.InvalidJobError, match='issuers, row "X", column "5Y": "92" has no unit'
    ) as refusal:
        creditcluster.run(job)

    assert refusal.value.problems[0]["cause"].endswith('{"file": frame, "unit": "bp"}')


def test_a_refusal_says_that_an_index_was_left_out_and_why_a_frame_is_no_table():
    with pytest.raises(creditcluster.InvalidJobError, match="The index was left out"):
        creditcluster.run({**RISKLESS, "trades": bonds([7]).set_index("id").rename_axis(None)})
    with pytest.raises(creditcluster.InvalidJobError, match="give each tag a column"):
        creditcluster.run({**RISKLESS, "trades": bonds(["a"]).assign(coupon="6.25%", tags=[{"book": "Flow"}])})


def test_a_results_hazards_go_back_into_a_job():
    quotes = pd.DataFrame({"id": ["A", "A", "B"], "maturity": [1, 5, 5], "spreadBp": [50, 90, 200]})
    job = {"discount": {"rate": 0.03}, "trades": bonds(["a", "b"]).assign(issuer=["A", "B"], maturity=4)}
    fitted = creditcluster.run({**job, "issuers": quotes})

    issuers = [{"id": name, "hazard": fitted.issuers.hazards.loc[name]} for name in "AB"]

    pd.testing.assert_frame_equal(creditcluster.run({**job, "issuers": issuers}).trades, fitted.trades)


def test_defaults_for_empty_cells_give_one_warning_at_the_callers_line():
    trades = bonds(["a", "b"], [2, np.nan]).assign(side=["sell", None])

    with pytest.warns(creditcluster.InputWarning, match='row 1, column "notional"') as warned:
        result = creditcluster.run({**RISKLESS, "trades": trades})

    assert [warning.filename for warning in warned] == [__file__]
    assert [warning["code"] for warning in result.warnings] == ["inputFile", "inputFile"]
    assert [list(warning) for warning in result.warnings] == [list(each) for each in result.to_dict()["warnings"]]


def test_a_partial_result_is_returned_with_a_warning_at_the_callers_line():
    job = {**RISKLESS, "trades": bonds(["good", "bad"], [2, "much"]), "onInvalid": "skip"}

    with pytest.warns(creditcluster.PartialResultWarning, match="trade bad") as warned:
        result = creditcluster.run(job)

    assert warned[0].filename == __file__
    assert (result.status, result.trades["pv"].to_dict()) == ("partial", {"good": 2})
    assert [(error.code, error.trade) for error in result.errors] == [("invalid", "bad")]
    assert 'trades, row 1, column "notional"' in result.errors[0].message


def test_a_job_that_fails_wholly_raises_its_errors():
    inverted = pd.DataFrame({"id": "X", "maturity": [1, 2], "spreadBp": [900, 10]})

    with pytest.raises(creditcluster.JobFailedError, match="negativeHazard") as failure:
        creditcluster.run({"discount": {"rate": 0}, "issuers": inverted, "trades": bonds(["a"])})

    assert [error.code for error in failure.value.errors] == ["negativeHazard", "issuerFailed"]


def test_an_interrupt_of_python_alone_leaves_no_process_and_no_file(program, stand_in, tmp_path, monkeypatch):
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.chdir(temporary)
    stand_in(f"open('../pid', 'w').write(str(os.getpid()))\nos.execv({program!r}, [{program!r}, *sys.argv[1:]])")

    # A shell starts a background job with this signal ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            creditcluster.run(ENDLESS, threads=1, progress=lambda _: os.kill(os.getpid(), signal.SIGINT))
    finally:
        signal.signal(signal.SIGINT, earlier)

    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)
    assert list(temporary.iterdir()) == []


def test_a_result_is_saved_and_reported_from_any_folder(tmp_path, monkeypatch):
    for name in ("desk", "temporary"):
        (tmp_path / name).mkdir()
    (tmp_path / "desk/book.csv").write_text("id,type,maturity\nalive,survival,2\n")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.chdir(tmp_path / "desk")
    issuers = pd.DataFrame({"id": ["X"], "hazard": [0.1]})
    result = creditcluster.run({**RISKLESS, "issuers": issuers, "trades": {"file": "book.csv"}})

    monkeypatch.chdir(tmp_path)
    result.save("result.csv")
    result.report("report.html")

    assert pd.read_csv("result.csv", index_col="trade").loc["alive", "value"] == pytest.approx(math.exp(-0.2))
    assert result.fingerprint in (tmp_path / "report.html").read_text()
    assert list((tmp_path / "temporary").iterdir()) == []


def test_the_manuals_first_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = re.search(r"```python\n(.*?)```", (REPOSITORY / "docs/python.md").read_text(), re.DOTALL)[1]
    names = {}

    exec(code, names)

    # Protection that was bought gains as spreads widen, and protection that was sold loses.
    assert np.sign(names["result"].trades["cs01"]).to_dict() == {"hedge": 1, "carry": -1}
    assert (tmp_path / "report.html").exists()
