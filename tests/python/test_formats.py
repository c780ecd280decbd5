"""The program's Parquet files, held to pyarrow."""

import datetime
import json
import subprocess
import zipfile

import pytest

import creditcluster
from jobs import EXAMPLES, RISKLESS, bonds

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")
pytestmark = pytest.mark.usefixtures("program")


def test_pyarrow_reads_a_parquet_result_with_the_values_of_the_json(program, tmp_path):
    command = [program, "run", EXAMPLES / "desk/job.json", "--json", "--out", tmp_path / "result.parquet"]
    printed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)

    rows = pq.ParquetFile(tmp_path / "result.parquet").read().to_pylist()

    values = {(row["trade"], row["measure"]): row["value"] for row in rows if row["trade"] and row["value"] is not None}
    assert values == {
        (name, measure): content["value"]
        for name, trade in printed["trades"].items()
        for measure, content in trade.items()
        if measure != "method"
    }
    overall = [row["value"] for row in rows if (row["measure"], row["totalGroup"]) == ("total.pv", "all")]
    assert overall == [printed["totals"]["all"]["pv"]["value"]]


def test_a_result_is_saved_as_parquet_and_as_a_workbook_with_its_ids(tmp_path):
    result = creditcluster.run({**RISKLESS, "trades": bonds(["007", "=1+1", "NA"], [1 / 3, 2, 3])})

    result.save(tmp_path / "result.parquet")
    result.save(tmp_path / "result.xlsx")

    rows = pq.ParquetFile(tmp_path / "result.parquet").read().to_pylist()
    assert {row["trade"]: row["value"] for row in rows if row["measure"] == "pv"} == {"007": 1 / 3, "=1+1": 2, "NA": 3}
    with zipfile.ZipFile(tmp_path / "result.xlsx") as workbook:
        assert any(b">007<" in workbook.read(name) for name in workbook.namelist())


def test_parquet_that_pyarrow_wrote_gives_what_its_frame_gives(tmp_path):
    quotes = pa.table({"ticker": ["NA", "007"], "1Y": [100 / 3, None], "5Y": [92.0, 260.5]})
    trades = pa.table(
        {
            "id": ["007", "=1+1", "NA"],
            "type": pa.array(["cds"] * 3).dictionary_encode(),
            "issuer": ["NA", "007", "NA"],
            "maturity": [datetime.date(2028, 12, 20)] * 3,
            "couponBp": pa.array([100, 500, 100], pa.int32()),
            "notional": [1e7 / 3, 1.25, 5e6],
        }
    )
    pq.write_table(quotes, tmp_path / "quotes.parquet", compression="zstd")
    pq.write_table(trades, tmp_path / "trades.parquet", row_group_size=2)

    def run(issuers, book):
        market = {"valuationDate": "2024-03-14", "discount": {"rate": 0.04}}
        return creditcluster.run({**market, "issuers": {"file": issuers, "unit": "bp"}, "trades": book})

    from_files = run(tmp_path / "quotes.parquet", tmp_path / "trades.parquet")

    assert from_files.fingerprint == run(quotes.to_pandas(), trades.to_pandas()).fingerprint
    assert list(from_files.trades.index) == ["007", "=1+1", "NA"]
