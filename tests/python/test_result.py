"""How a result's JSON becomes DataFrames. The JSON is written here, after docs/results.md."""

import json
import math
import pickle
import random

import pandas as pd
import pytest

from creditcluster import CreditClusterError, Notice, Result

NAN = pytest.approx(math.nan, nan_ok=True)


def result_of(indent=None, **members):
    empty = {"formatVersion": 1, "status": "succeeded", "issuers": {}, "trades": {}, "warnings": [], "errors": []}
    separators = None if indent else (",", ":")
    text = json.dumps({**empty, **members, "fingerprint": "sha256:ab"}, indent=indent, separators=separators)
    return Result(text.encode())


def number(value, error=None):
    return {"value": value} if error is None else {"value": value, "stdError": error}


def table(columns, *rows):
    return {"columns": columns, "rows": list(rows)}


TRADES = {
    "swap": {"method": "analytic", "pv": number(1), "bucketedCs01": {"5Y": number(2), "10Y": number(3)}},
    "option": {"method": "monteCarlo", "pv": number(4, 0.5), "vega": number(5), "pnl": {"value": number(6, 0.25)}},
    "bermudan": {"method": "pde", "pv": {"value": 7, "gridError": 0.125}},
    "loss": {"method": "analytic", "distribution": table(["loss", "probability"], [0, 0.75], [1, 0.25])},
}


def test_trades_have_a_column_for_each_measure_and_their_errors_the_same_shape():
    result = result_of(trades=TRADES)

    assert result.trades.index.name == "id"
    assert result.trades.to_dict("list") == {"pv": [1, 4, 7, NAN], "vega": [NAN, 5, NAN, NAN]}
    assert result.std_errors.to_dict("list") == {"pv": [NAN, 0.5, NAN, NAN], "vega": [NAN] * 4}
    assert result.grid_errors.loc["bermudan", "pv"] == 0.125
    assert list(result.methods) == ["analytic", "monteCarlo", "pde", "analytic"]
    assert result.tables["distribution"].loc["loss"].to_dict("list") == {"loss": [0, 1], "probability": [0.75, 0.25]}


def test_buckets_keep_their_order_and_may_have_any_name():
    result = result_of(trades=TRADES)

    assert list(result.buckets("bucketedCs01").loc["swap"].items()) == [("5Y", 2), ("10Y", 3)]
    assert result.pnl.loc["option", "value"] == 6
    assert result.buckets("pnl", field="stdError").loc["option", "value"] == 0.25
    with pytest.raises(KeyError, match="bucketedCs01"):
        result.buckets("cs01")


def test_totals_have_their_errors_and_counts_and_a_history_by_date():
    def total(pv):
        days = table(["date", "pnl", "missing"], ["2024-03-13", pv, 0], ["2024-03-14", -pv, 1])
        return {"pv": number(pv, 0.5), "pnl": {"up": number(2 * pv)}, "trades": 2, "missing": 0, "history": days}

    overall = {**total(3), "valueAtRisk": {"value": 9, "missing": 1}, "shortfallContribution": {"X": number(8)}}

    result = result_of(totals={"all": overall, "book": {"Flow": total(1), "all": total(2)}})

    assert list(result.totals.index) == [("all", "all"), ("book", "Flow"), ("book", "all")]
    expected = {"pv": 3, "pvStdError": 0.5, "trades": 2, "missing": 0, "valueAtRisk": 9, "valueAtRiskMissing": 1}
    assert result.totals.loc[("all", "all")].to_dict() == expected
    assert result.totals["trades"].dtype == "int64"
    assert list(result.total_pnl["up"]) == [6, 2, 4]
    assert result.history.loc[pd.Timestamp("2024-03-14")].to_dict() == {"pnl": -3, "missing": 1}
    assert result.history_by("book").to_dict("list") == {"Flow": [1, -1], "all": [2, -2]}
    assert result.contributions.to_dict() == {"shortfallContribution": {"X": 8}}


def test_netting_sets_have_profiles_by_date_and_a_cva_by_trade():
    def netting_set(*dates):
        profiles = {
            name: {date: number(size, 0.5) for date in dates} for size, name in enumerate(["epe", "ene", "pfe"])
        }
        return {"cva": number(5, 0.25), **profiles, "allocatedCva": {"007": number(5, 0.25)}, "cs01": {"X": number(4)}}

    result = result_of(nettingSets={"z": netting_set("2", "10"), "a": netting_set("6M")})

    assert result.netting_sets.loc["a"].to_dict() == {"cva": 5, "cvaStdError": 0.25}
    assert list(result.profiles.index) == [("z", "2"), ("z", "10"), ("a", "6M")]
    assert list(result.profiles.columns) == ["epe", "epeStdError", "ene", "eneStdError", "pfe", "pfeStdError"]
    assert list(result.profiles["pfe"]) == [2, 2, 2]
    assert result.cva_by_trade.loc[("a", "007")].to_dict() == {"allocatedCva": 5, "allocatedCvaStdError": 0.25}
    assert result.buckets("cs01", of="nettingSets").loc["z", "X"] == 4


def test_models_have_parameters_hazards_and_fits():
    fit = {"maxErrorBp": 0.5, "quotes": table(["maturity", "marketBp"], [1, 75], [5, 160])}
    issuers = {
        "A": {"parameters": {"initial": 0.01, "shift": "none"}, "fit": fit, "hazard": [[1, 0.02], [5, 0.03]]},
        "B": {"parameters": {}, "hazard": 0.04},
    }

    result = result_of(issuers=issuers, shortRate={"parameters": {"volatility": [[1, 0.01], [2, 0.02]]}})

    assert result.issuers.parameters.loc["A"].to_dict() == {"initial": 0.01, "shift": "none"}
    assert list(result.issuers.hazards.itertuples()) == [("A", 1, 0.02), ("A", 5, 0.03), ("B", math.inf, 0.04)]
    assert result.issuers.fit["maxErrorBp"].to_dict() == {"A": 0.5, "B": NAN}
    assert list(result.issuers.tables["quotes"].loc["A", "marketBp"]) == [75, 160]
    assert result.short_rate.parameters.loc["shortRate", "volatility"] == [[1, 0.01], [2, 0.02]]


def test_a_table_that_the_job_does_not_have_is_empty():
    result = result_of()

    names = "trades std_errors methods pnl totals total_pnl history contributions netting_sets profiles cva_by_trade"
    frames = [getattr(result, name) for name in names.split()]
    frames += [result.measures(), result.indices.parameters, result.indices.hazards, result.indices.fit]
    assert [len(frame) for frame in frames] == [0] * len(frames)
    assert result.tables == {}


@pytest.mark.parametrize("seed", range(6))
def test_any_book_has_the_numbers_that_json_reads(seed):
    draw = random.Random(seed)
    names = ["5Y", "value", "1e5", 'a"b', "\\", "(.*)", "é", "},"]
    kinds = [
        (draw.choice(["analytic", "pde"]), draw.sample(names, draw.randrange(3)), draw.random() < 0.5)
        for _ in range(draw.choice([1, 3, 40]))
    ]

    def figure(is_simulated):
        value = draw.choice([0, -7, draw.uniform(-1, 1) * 10 ** draw.randint(-300, 300)])
        return number(value, draw.random() if is_simulated else None)

    trades = {}
    for count in range(2000):
        method, buckets, is_simulated = draw.choice(kinds)
        pnl = {bucket: figure(is_simulated) for bucket in buckets}
        trade = {"method": method, "pv": figure(is_simulated), "pnl": pnl}
        if draw.random() < 0.02:
            trade["samples"] = table(["time"], [count])
        trades[f"{draw.choice(names)}{count}"] = trade

    result = result_of(trades=trades, indent=2 if seed % 2 else None)

    expected = [
        (name, "pnl" if bucket else "pv", bucket, each["value"], each.get("stdError", ""))
        for name, trade in trades.items()
        for bucket, each in [("", trade["pv"]), *trade["pnl"].items()]
    ]
    long = result.measures()[["measure", "bucket", "value", "stdError"]].astype(object)
    assert list(long.where(long.notna(), "").itertuples()) == expected
    assert list(result.trades["pv"]) == [trade["pv"]["value"] for trade in trades.values()]
    assert list(result.methods) == [trade["method"] for trade in trades.values()]
    assert list(result.tables["samples"].index) == [name for name, trade in trades.items() if "samples" in trade]


def test_a_notebook_gets_a_short_page_in_which_text_stays_text():
    trades = {f"<script>{count}": {"method": "analytic", "pv": number(count)} for count in range(5000)}
    warnings = [{"code": "expired", "trade": name, "message": "<img src=x>"} for name in trades]
    result = result_of(trades=trades, warnings=warnings)

    page = result._repr_html_()

    assert "&lt;script&gt;4999" in page
    assert "<script>" not in page
    assert "<img" not in page
    assert len(page) < 5000
    assert repr(result) == "<Result succeeded: 5,000 trades, 5,000 warnings; sha256:ab>"
    assert result.warnings[0] == Notice("expired", "<img src=x>", trade="<script>0")


@pytest.mark.usefixtures("no_program")
def test_a_result_is_saved_loaded_and_pickled_without_the_program(tmp_path):
    result = result_of(trades=TRADES)

    result.save(tmp_path / "result.json")

    assert [path.name for path in tmp_path.iterdir()] == ["result.json"]
    assert Result.load(tmp_path / "result.json").to_dict()["trades"] == TRADES
    assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()
    with pytest.raises(ValueError, match=r"must end in \.json or \.csv"):
        result.save(tmp_path / "result.txt")
    with pytest.raises(CreditClusterError, match="shows the job too"):
        result.report(tmp_path / "report.html")


@pytest.mark.parametrize("text", ["", "[]", '{"discount": {}}', '{"formatVersion": 1, "trades": {"a": {"pv"'])
def test_a_file_that_is_no_result_is_refused_by_name(tmp_path, text):
    (tmp_path / "other.json").write_text(text)

    with pytest.raises(ValueError, match=r"other\.json: "):
        Result.load(tmp_path / "other.json")
