"""Gives the tests the program of CREDITCLUSTER_TEST_PROGRAM, and none of the user's own settings."""

import os
import shutil
import sys

import pytest

PROGRAM = shutil.which(os.environ.get("CREDITCLUSTER_TEST_PROGRAM", "creditcluster"))


@pytest.fixture(scope="session", autouse=True)
def clean_environment():
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("CREDITCLUSTER") or name.lower().endswith("_proxy"):
                patch.delenv(name)
        patch.setenv("CREDITCLUSTER", PROGRAM or "absent")
        yield


@pytest.fixture(scope="session")
def program():
    if PROGRAM is None:
        pytest.skip("It needs the program: set CREDITCLUSTER_TEST_PROGRAM.")
    return PROGRAM


@pytest.fixture
def no_program(monkeypatch):
    monkeypatch.setenv("CREDITCLUSTER", "absent")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a Python script in the place of the program."""

    def install(code):
        script = tmp_path / "stand-in"
        script.write_text(f"#!{sys.executable} -S\nimport os, signal, sys, time\n{code}")
        script.chmod(0o755)
        monkeypatch.setenv("CREDITCLUSTER", str(script))

    return install
