"""Jobs on a real node."""

import threading

import pandas as pd
import pytest

import creditcluster
from creditcluster import Client, InvalidJobError, ServerError, _client, _job_files
from jobs import ENDLESS, EXAMPLES, RISKLESS, bonds, invalid_job
from node import TOKEN, Node


@pytest.fixture(scope="module")
def node(program, tmp_path_factory):
    node = Node(program, tmp_path_factory.mktemp("node"))
    with pytest.MonkeyPatch.context() as patch:
        # On a busy machine the node may be slow for minutes.
        patch.setattr(_client, "_TAKEOVER_SECONDS", 600)
        node.start()
        try:
            node.wait_until_ready()
            yield node
        finally:
            node.stop()


def problems_of(submit, job):
    with pytest.raises(InvalidJobError) as refusal:
        submit(job)
    return refusal.value.problems, refusal.value.remarks


def test_a_job_file_has_the_local_fingerprint_and_its_files_without_the_program(node, tmp_path, monkeypatch):
    path = EXAMPLES / "desk-book/job.json"
    local = creditcluster.run(path)
    monkeypatch.setenv("CREDITCLUSTER", "absent")

    result = node.client().submit(path).result()
    result.save(tmp_path / "result.csv")
    result.report(tmp_path / "report.html")

    assert (result.fingerprint, result.warnings) == (local.fingerprint, local.warnings)
    assert set(pd.read_csv(tmp_path / "result.csv")["trade"].dropna()) == set(local.trades.index)
    assert local.fingerprint in (tmp_path / "report.html").read_text()


@pytest.mark.usefixtures("no_program")
def test_one_id_holds_one_job(node):
    client = node.client()
    job = {**RISKLESS, "trades": bonds(["007", "=1+1", "NA"], [1, 2, 3])}

    first = client.submit(job, id="run:2024-03-14+1", priority=5)
    client.submit(job, id=first.id)

    assert client.job(first.id).result().trades["pv"].to_dict() == {"007": 1, "=1+1": 2, "NA": 3}
    assert (first.cancel().status, first.status().priority) == ("succeeded", 5)
    with pytest.raises(ServerError, match="another job has the id") as refusal:
        client.submit({**job, "name": "other"}, id=first.id)
    assert refusal.value.status == 409


@pytest.mark.usefixtures("no_program")
def test_an_xml_rate_file_is_sent_without_the_program(node, tmp_path):
    (tmp_path / "rates.xml").write_text(
        """<?xml version="1.0" encoding="UTF-8"?>
        <interestRateCurve><effectiveasof>2024-03-18</effectiveasof><currency>USD</currency>
        <baddayconvention>M</baddayconvention>
        <ois><fixeddaycountconvention>ACT/360</fixeddaycountconvention>
        <fixedpaymentfrequency>1Y</fixedpaymentfrequency><spotdate>2024-03-20</spotdate>
        <curvepoint><tenor>1Y</tenor><maturitydate>2025-03-20</maturitydate><parrate>0.04</parrate></curvepoint></ois>
        </interestRateCurve>"""
    )
    job = {**RISKLESS, "valuationDate": "2024-03-18", "discount": tmp_path / "rates.xml", "trades": bonds(["a"])}

    result = node.client().submit(job).result()

    assert result.trades.loc["a", "pv"] == pytest.approx(1 / (1 + 0.04 * 365 / 360))


def test_a_dict_has_the_same_problems_as_locally(node):
    assert problems_of(node.client().submit, invalid_job()) == problems_of(creditcluster.run, invalid_job())


def test_a_file_has_the_same_problems_as_locally_also_when_the_program_sends_it(node, tmp_path, monkeypatch):
    (tmp_path / "book.csv").write_text("id,type,maturity\na,bond,soon\n")
    path = tmp_path / "job.json"
    path.write_text('// "\n{ "trades": { "file": "book.csv" }, "discount": { "rate": 9 },\n  "issuers": [{"id": 1}], }')
    local = problems_of(creditcluster.run, path)

    assert local[0][0].place == f"{path}, line 2, column 59"
    assert problems_of(node.client().submit, path) == local
    monkeypatch.setattr(_job_files, "_MAX_TEXT_BYTES", 0)
    assert problems_of(node.client().submit, path) == local


def test_a_file_that_needs_the_program_is_sent_with_the_clients_token_and_authority(node, tmp_path, monkeypatch):
    monkeypatch.setattr(_job_files, "_MAX_TEXT_BYTES", 0)
    bonds(["a"], 2).to_csv(tmp_path / "book.csv", index=False)

    job = node.client().submit({**RISKLESS, "trades": tmp_path / "book.csv"}, priority=-1)

    assert (job.result().trades.loc["a", "pv"], job.status().priority) == (2, -1)


def test_a_wrong_token_authority_or_size_is_told_even_for_a_large_job(node):
    large = {"name": "x" * 40_000_000}

    with pytest.raises(ServerError, match="HTTP 401"):
        Client(node.url, token="wrong", ca=node.ca).submit(large)
    with pytest.raises(ServerError, match="is not trusted"):
        Client(node.url, token=TOKEN).submit(large)
    with pytest.raises(ServerError, match="limit of 1 MB"):
        node.client().submit(large)


def test_a_cancelled_job_has_no_result(node):
    job = node.client().submit(ENDLESS)

    assert job.cancel().status == "cancelled"
    with pytest.raises(creditcluster.JobCancelledError):
        job.result()


def test_waiting_goes_on_through_a_restart(node):
    job = node.client().submit({**RISKLESS, "trades": bonds(["a"], 2)})
    node.stop()
    starting = threading.Timer(0.1, node.start)
    starting.start()

    result = job.result(timeout=900)

    starting.join()
    assert result.trades.loc["a", "pv"] == 2
