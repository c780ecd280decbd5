"""Finds the `creditcluster` program, runs it, and makes sure that it ends."""

import contextlib
import json
import os
import queue
import shutil
import subprocess
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import TracebackType
from typing import IO, Any, Self

from ._errors import ProgramError

# The exit codes of docs/results.md.
INVALID = 2
FAILED = 3
UNREACHABLE = 4
CANCELLED = 130

_HOW_TO_INSTALL = """\
To install it, run this in CreditCluster's repository, with the .NET 10 SDK:
    dotnet pack src/CreditCluster.Cli -o artifacts/packages
    dotnet tool install --global CreditCluster.Cli --source artifacts/packages
Then add ~/.dotnet/tools to PATH, or set the environment variable CREDITCLUSTER to the program's path."""

_POLL_SECONDS = 0.2
_SECONDS_TO_STOP = 2
_MAX_SHOWN_LINES = 20


def find_program() -> str:
    """The program's absolute path."""
    named = os.environ.get("CREDITCLUSTER")
    found = shutil.which(os.path.expanduser(named) if named else "creditcluster")
    if found is not None:
        return os.path.abspath(found)

    cause = (
        f"CREDITCLUSTER is {named}, which is no program" if named else "the program creditcluster is not on the PATH"
    )
    raise ProgramError(f"{cause}.\n{_HOW_TO_INSTALL}")


@dataclass(frozen=True)
class Ended:
    """What the program has left. `messages` are the lines of its standard error that are no events."""

    exit_code: int
    output: bytes
    messages: list[str]

    @property
    def errors(self) -> list[str]:
        return [line.removeprefix("error: ") for line in self.messages if line.startswith("error: ")]

    def failure(self) -> ProgramError:
        """The exception for an end that the caller has no better words for."""
        how = f"was ended by signal {-self.exit_code}" if self.exit_code < 0 else f"exited with {self.exit_code}"
        return ProgramError("\n".join([f"creditcluster {how}", *self.messages[:_MAX_SHOWN_LINES]]))


class Program:
    """A run of the program. Leaving the `with` block, by an interrupt too, stops it and waits for its end."""

    def __init__(self, arguments: Sequence[str], environment: Mapping[str, str] | None = None) -> None:
        self._command = [find_program(), *arguments]

        # With diagnostics, .NET makes files in the temporary folder, which would stay if it had to be killed.
        self._environment = {"DOTNET_EnableDiagnostics": "0", **os.environ, **(environment or {})}
        self._threads: list[threading.Thread] = []

    def __enter__(self) -> Self:
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen(self._command, stdin=pipe, stdout=pipe, stderr=pipe, env=self._environment)
        except OSError as error:
            raise ProgramError(f"{self._command[0]} cannot be started: {error}") from None
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        process = self._process
        try:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_STOP)
        finally:
            process.kill()
            process.wait()

        # Each thread closes its own pipe.
        if not self._threads:
            for pipe in filter(None, (process.stdin, process.stdout, process.stderr)):
                pipe.close()

    def finish(self, given: bytes | None, on_event: Callable[[dict[str, Any]], None] | None = None) -> Ended:
        """Sends the standard input, and waits for the end. `on_event` gets each line of `--events`, on this thread."""
        output: list[bytes] = []
        lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

        # Each pipe has a thread, so that the program never waits at one while we wait at another.
        self._start(_write, self._process.stdin, given or b"")
        reading = self._start(_read_all, self._process.stdout, output)
        self._start(_read_lines, self._process.stderr, lines)

        messages = []
        while (line := _next_line(lines)) is not None:
            if on_event is not None and (event := _event_in(line)) is not None:
                on_event(event)
            else:
                messages.append(line)

        reading.join()
        if not output:
            raise MemoryError("the result does not fit in memory")
        return Ended(self._process.wait(), output[0], messages)

    def _start(self, work: Callable[..., None], *arguments: object) -> threading.Thread:
        thread = threading.Thread(target=work, args=arguments, name="creditcluster", daemon=True)
        self._threads.append(thread)
        thread.start()
        return thread


def _write(pipe: IO[bytes], content: bytes) -> None:
    # A program that ends before it has read everything says why on its standard error.
    with contextlib.suppress(OSError), pipe:
        pipe.write(content)


def _read_all(pipe: IO[bytes], output: list[bytes]) -> None:
    with pipe:
        output.append(pipe.read())


def _read_lines(pipe: IO[bytes], lines: "queue.SimpleQueue[str | None]") -> None:
    try:
        with pipe:
            for line in pipe:
                lines.put(line.decode(errors="replace").rstrip("\r\n"))
    finally:
        lines.put(None)


def _next_line(lines: "queue.SimpleQueue[str | None]") -> str | None:
    """Waits in short spells, since an interrupt that arrives on another thread does not end a wait."""
    while True:
        with contextlib.suppress(queue.Empty):
            return lines.get(timeout=_POLL_SECONDS)


def _event_in(line: str) -> dict[str, Any] | None:
    if not line.startswith("{"):
        return None
    try:
        return dict(json.loads(line))
    except ValueError:
        return None
