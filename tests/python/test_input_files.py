"""A result and the files that its job has read."""

import json
import os
import pickle
from pathlib import Path

import pytest

import creditcluster
from creditcluster import _stamps
from creditcluster._job import prepare
from creditcluster._job_files import files_read_by
from creditcluster._places import Places
from jobs import RISKLESS

BOOK = "id,type,maturity\na,bond,2\n"


@pytest.mark.usefixtures("program")
@pytest.mark.parametrize("is_file", [True, False])
def test_a_jobs_files_are_not_overwritten_and_not_reported_once_changed(tmp_path, monkeypatch, is_file):
    monkeypatch.chdir(tmp_path)
    job = {**RISKLESS, "trades": {"file": "book.csv"}}
    Path("job.json").write_text(json.dumps(job))
    Path("book.csv").write_text(BOOK)
    Path("link.html").symlink_to("book.csv")
    result = pickle.loads(pickle.dumps(creditcluster.run("job.json" if is_file else job)))

    with pytest.raises(ValueError, match="the job reads this file"):
        result.save("book.csv")
    with pytest.raises(ValueError, match="the job reads this file"):
        result.report("link.html")
    assert Path("book.csv").read_text() == BOOK

    Path("book.csv").write_text(BOOK.replace("2", "3"))
    with pytest.raises(creditcluster.CreditClusterError, match=r"book\.csv has changed"):
        result.report("report.html")
    assert not Path("report.html").exists()


def test_a_dict_and_its_file_name_the_same_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    job = {
        "discount": [{"file": "usd.csv"}, {"file": "inside", "text": ""}],
        "trades": [{"tags": {"file": "no.csv"}}],
        "calibration": {"startFrom": "old.json"},
    }
    Path("job.json").write_text(json.dumps(job))

    named = [Path.cwd() / "usd.csv", Path.cwd() / "old.json"]
    assert files_read_by(prepare(job, Places())) == named
    assert files_read_by(prepare("job.json", Places())) == [Path.cwd() / "job.json", *named]


def test_a_small_file_is_known_by_its_content_and_a_large_one_by_its_time(tmp_path, monkeypatch):
    file = tmp_path / "book.csv"
    file.write_text(BOOK)
    small = _stamps.stamps_of([file])
    os.utime(file, (1, 1))
    assert _stamps.stamps_of([file]) == small

    monkeypatch.setattr(_stamps, "_MAX_HASHED_BYTES", 0)
    large = _stamps.stamps_of([file])
    os.utime(file, (2, 2))
    assert _stamps.stamps_of([file]) != large


def test_a_pipe_is_neither_emptied_nor_read_again(tmp_path):
    os.mkfifo(tmp_path / "job.json")

    stamps = _stamps.stamps_of(files_read_by(prepare(tmp_path / "job.json", Places())))

    with pytest.raises(creditcluster.CreditClusterError, match="no regular file"):
        _stamps.check_unchanged(stamps)
