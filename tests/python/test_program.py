"""How the package treats the program's process. A script stands in for the program."""

import io
import json
import os
import sys

import pytest

import creditcluster
from creditcluster import _program, _progress
from jobs import RISKLESS, bonds

RESULT = {"formatVersion": 1, "status": "succeeded", "issuers": {}, "warnings": [], "errors": [], "fingerprint": "f"}
ANSWER = f"print({json.dumps(RESULT)!r})"
HALF_DONE = """print('{"progress":0.5}', file=sys.stderr, flush=True)"""


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_missing_program_is_told_with_how_to_install_it(monkeypatch, tmp_path):
    monkeypatch.delenv("CREDITCLUSTER")
    monkeypatch.setenv("PATH", str(tmp_path))

    with pytest.raises(creditcluster.ProgramError, match=r"(?s)not on the PATH.*dotnet tool install"):
        creditcluster.run(RISKLESS)


def test_full_pipes_do_not_block(stand_in):
    stand_in(f"sys.stderr.write('warning: x\\n' * 30_000)\nsys.stdout.write(' ' * 300_000)\nsys.stdin.read()\n{ANSWER}")

    assert creditcluster.run({"trades": bonds(range(30_000))}).fingerprint == "f"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("sys.exit('Out of memory.')", "exited with 1\nOut of memory."),
        ("os.kill(os.getpid(), signal.SIGKILL)", "ended by signal 9"),
        ("print('{\"formatVersion\": 1')\nsys.exit(3)", "exited with 3"),
    ],
)
def test_a_program_that_ends_without_reading_its_job_is_reported(stand_in, code, message):
    stand_in(code)

    with pytest.raises(creditcluster.ProgramError, match=message):
        creditcluster.run({"trades": bonds(range(30_000))})


def test_a_program_that_will_not_stop_is_killed(stand_in, tmp_path, monkeypatch):
    monkeypatch.setattr(_program, "_SECONDS_TO_STOP", 0.01)
    monkeypatch.chdir(tmp_path)
    deaf = "signal.signal(signal.SIGTERM, signal.SIG_IGN)\nopen('pid', 'w').write(str(os.getpid()))"
    stand_in(f"{deaf}\n{HALF_DONE}\ntime.sleep(3600)")

    with pytest.raises(ZeroDivisionError):
        creditcluster.run(RISKLESS, progress=lambda done: done / 0)

    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_a_function_is_told_the_progress_up_to_1(stand_in):
    stand_in(f"{HALF_DONE}\n{ANSWER}")
    reports = []

    creditcluster.run(RISKLESS, progress=reports.append)

    assert reports == [0.5, 1]


@pytest.mark.parametrize(
    ("stream", "delay", "progress", "is_drawn"),
    [
        (Terminal, 0, True, True),
        (Terminal, 1e9, True, False),
        (Terminal, 0, False, False),
        (io.StringIO, 0, True, False),
    ],
)
def test_a_bar_is_drawn_only_for_long_work_on_a_terminal(stand_in, monkeypatch, stream, delay, progress, is_drawn):
    stand_in(f"{HALF_DONE}\n{ANSWER}")
    monkeypatch.setattr(_progress, "DELAY_SECONDS", delay)
    monkeypatch.setattr(sys, "stderr", stream())

    creditcluster.run(RISKLESS, progress=progress)

    drawn = sys.stderr.getvalue()
    assert ("50%" in drawn and drawn.endswith(" \r")) if is_drawn else drawn == ""
