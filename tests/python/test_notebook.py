"""The example notebook, in a real kernel."""

import pytest

from jobs import ENDLESS, EXAMPLES, REPOSITORY

nbclient = pytest.importorskip("nbclient")
nbformat = pytest.importorskip("nbformat")

NOTEBOOK = EXAMPLES / "smile-and-value-at-risk.ipynb"

# Run after the notebook's own cells. At 97.5% of 250 moves, six losses are worse than the value at risk.
CHECKS = """
assert calibrated.issuers.fit.loc["ACME", "maxVolError"] < 0.01
assert total["valueAtRisk"] == -sorted(result.history["pnl"])[6]
assert curves.warnings == calibrated.warnings == result.warnings == []
"""

# The kernel alone is interrupted, as by a notebook's button, once the bar has been drawn.
INTERRUPTED = f"""
import os, signal
from creditcluster import _progress

def draw_and_interrupt(bar, done, draw=_progress._NotebookBar._draw):
    draw(bar, done)
    os.kill(os.getpid(), signal.SIGINT)

_progress.DELAY_SECONDS = 0
_progress._NotebookBar._draw = draw_and_interrupt
try:
    creditcluster.run({ENDLESS}, threads=1)
except KeyboardInterrupt:
    print("interrupted")
"""


def test_the_notebook_is_stored_without_outputs():
    cells = nbformat.read(NOTEBOOK, as_version=4).cells

    assert [cell for cell in cells if cell.get("outputs") or cell.get("execution_count")] == []


@pytest.mark.usefixtures("program")
@pytest.mark.filterwarnings("ignore")
def test_the_notebook_runs_and_a_long_job_in_it_has_a_bar_and_can_be_interrupted(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(REPOSITORY / "src/python"))
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    notebook.cells += [nbformat.v4.new_code_cell(CHECKS), nbformat.v4.new_code_cell(INTERRUPTED)]

    nbclient.NotebookClient(notebook, startup_timeout=900).execute(cwd=str(tmp_path))

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
    assert [output.text for output in outputs if output.get("name") == "stdout"] == ["interrupted\n"]
    assert notebook.cells[-1].outputs[0].data == {"text/plain": ""}
    assert (tmp_path / "report.html").exists()
