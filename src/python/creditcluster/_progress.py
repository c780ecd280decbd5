"""Shows how far a job has come: in a terminal, in a notebook, or to a function."""

import importlib
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

Progress: TypeAlias = bool | Callable[[float], object] | None

# Work that ends sooner shows no bar.
DELAY_SECONDS = 2.0
_BAR_WIDTH = 30


@contextmanager
def reporting(progress: Progress) -> Iterator[Callable[[float], object]]:
    """Gives the function to call with the fraction that is done. Any bar is removed at the end."""
    if callable(progress):
        yield progress
        progress(1.0)
        return

    bar = _choose_bar() if progress else _Bar()
    try:
        yield bar.report
    finally:
        bar.clear()


def _choose_bar() -> "_Bar":
    # A notebook has imported IPython already, and nobody else should have to.
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return _NotebookBar()
    return _TerminalBar() if sys.stderr is not None and sys.stderr.isatty() else _Bar()


class _Bar:
    """Decides when a bar is drawn and what it says. By itself it draws nothing."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._label = ""

    def report(self, done: float) -> None:
        seconds = time.monotonic() - self._started
        label = f"{int(100 * done)}% after {int(seconds) // 60}:{int(seconds) % 60:02}"
        if seconds >= DELAY_SECONDS and label != self._label:
            self._label = label
            self._draw(done)

    def clear(self) -> None:
        if self._label:
            self._erase()

    def _draw(self, done: float) -> None:
        pass

    def _erase(self) -> None:
        pass


class _TerminalBar(_Bar):
    def _draw(self, done: float) -> None:
        bar = "#" * int(done * _BAR_WIDTH)
        print(f"\r[{bar:{_BAR_WIDTH}}] {self._label}", end="", file=sys.stderr, flush=True)

    def _erase(self) -> None:
        width = len("[] ") + _BAR_WIDTH + len(self._label)
        print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)


class _NotebookBar(_Bar):
    _output: Any = None

    def _draw(self, done: float) -> None:
        forms = {"text/html": f'<progress value="{done:.3f}"></progress> {self._label}', "text/plain": self._label}
        if self._output is None:
            self._output = importlib.import_module("IPython.display").display(forms, raw=True, display_id=True)
        else:
            self._output.update(forms, raw=True)

    def _erase(self) -> None:
        if self._output is not None:
            self._output.update({"text/plain": ""}, raw=True)
