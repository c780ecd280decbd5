"""Turns the lines and columns in the program's messages into places in what the user passed."""

import bisect
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from ._cells import cell_text
from ._errors import InvalidJobError, Problem

# What the program calls a job on its standard input, and what a server calls one that it is sent.
_JOB_NAMES = ("standard input", "job")

_LOCATION = r"(?P<file>.+?), line (?P<line>\d+), column (?P<column>\d+): "
_LOCATED = re.compile(_LOCATION + r"(?P<cause>.*)", re.DOTALL)
_NEXT_LOCATED = re.compile(r"; (?=[^;]+?, line \d+, column \d+: )")
_OTHER_LINE = re.compile(r"\b(?P<word>on|of|and|contradicts) line (?P<line>\d+)")
_KEY_PATH = re.compile(r'(?P<path>\$?\w+([.\[][^:(]*?)?( \(\w+ ".*?"\))?): (?P<cause>.*)', re.DOTALL)
_KEY_BESIDE_FILE = re.compile(r'"(?P<key>\w+)"(: (?P<value>\{.*?\}|\w+))?( is)? beside "file"')
_COUNT_OF_OTHERS = re.compile(r"and [\d,]+ more")


@dataclass(frozen=True)
class FramePlaces:
    """The labels of a DataFrame's rows and columns. Its `name` is its key in the job."""

    name: str
    index: "pd.Index[Any]"
    headers: Sequence[str]
    is_bare: bool
    """True unless the job has it as {"file": frame}."""
    has_row_numbers: bool
    """True if its index is left out."""

    def advised(self, cause: str) -> str:
        """Adds what the program, which has seen a file, cannot know of the DataFrame."""
        if self.is_bare and (advice := _KEY_BESIDE_FILE.search(cause)):
            offers_bp = advice["key"] == "unit" and '"bp"' in cause
            value = advice["value"] or ('"bp"' if offers_bp else "...")
            cause += f'. With a DataFrame, that is written as {{"file": frame, "{advice["key"]}": {value}}}'
        if self.has_row_numbers and cause.startswith("a column is missing"):
            cause += ". The index was left out, since it is whole numbers with no name: rename_axis makes it a column"
        return cause

    def row(self, position: int) -> str:
        """A row by its label, and by its position too if other rows have that label."""
        if position < 0:
            return "the header"
        if position >= len(self.index):
            return "the end"

        label = self.index[position]
        parts = label if isinstance(label, tuple) else (label,)
        shown = ", ".join(f'"{part}"' if isinstance(part, str) else cell_text(part) for part in parts)
        return f"row {shown}" if self.index.is_unique else f"row {shown} (position {position})"

    def cell(self, row: int, column: int) -> str:
        """A cell by its labels. Row -1 is the header."""
        place = self.name if row < 0 else f"{self.name}, {self.row(row)}"
        return f'{place}, column "{self.headers[column]}"' if column < len(self.headers) else place


@dataclass
class Places:
    """Where the parts of the JSON that the program read have come from."""

    job_file: str | None = None
    """The job file's path; None for a dict."""
    keys_by_line: list[str] = field(default_factory=list)
    """For a dict, the key or list item on each line of its JSON."""
    added_lines: list[int] = field(default_factory=list)
    """The lines that were added to hold the text of files, in rising order."""
    frames: dict[str, FramePlaces] = field(default_factory=dict)
    frames_as_json: dict[str, str] = field(default_factory=dict)
    """For each DataFrame that stands for a table but has become a list of objects, the reason."""
    files_read: list[Path] = field(default_factory=list)
    """The job's file and those that it names."""
    paths: dict[str, str] = field(default_factory=dict)
    """The path of each file whose text was added, by its name in the job."""

    def invalid_job(self, messages: Iterable[str], advice: str | None = None) -> InvalidJobError:
        """The exception for the problems that the program or a server has listed."""
        problems = []
        remarks = []
        for message in messages:
            if _COUNT_OF_OTHERS.fullmatch(message):
                remarks.append(message)
            else:
                problems.append(self._located(message) or self._of_whole_file(message))

        for name, reason in self.frames_as_json.items():
            if any(problem.place.startswith(f"{name}[") for problem in problems):
                rule = "so it takes only the keys and values of a job file"
                remarks.append(
                    f"The DataFrame {name} is read as JSON and not as a table, {rule}. That is because {reason}."
                )
        return InvalidJobError(problems, [*remarks, advice] if advice else remarks)

    def reworded(self, message: str) -> str:
        """A warning or an error of a result, which may begin with a place, or list several."""
        if ", line " not in message:
            return message
        return "; ".join(str(self._located(part) or part) for part in _NEXT_LOCATED.split(message))

    def _of_whole_file(self, message: str) -> Problem:
        file, separator, cause = message.partition(": ")
        if not separator:
            return Problem(self.job_file or "job", message)
        if file in _JOB_NAMES:
            return Problem(self.job_file or "job", cause)
        if file in self.frames:
            return Problem(file, self.frames[file].advised(cause))
        return Problem(self.paths.get(file, file), cause)

    def _located(self, message: str) -> Problem | None:
        match = _LOCATED.fullmatch(message)
        if match is None:
            return None

        file = match["file"]
        line = int(match["line"])
        column = int(match["column"])
        if file in self.frames:
            return self._in_frame(self.frames[file], line, column, match["cause"])
        if file not in _JOB_NAMES:
            return Problem(f"{self.paths.get(file, file)}, line {line}, column {column}", match["cause"])
        if self.job_file is None:
            return self._in_dict(line, match["cause"])

        cause = _OTHER_LINE.sub(lambda other: f"{other['word']} line {self._own_line(other['line'])}", match["cause"])
        return Problem(f"{self.job_file}, line {self._own_line(line)}, column {column}", cause)

    def _in_frame(self, frame: FramePlaces, line: int, column: int, cause: str) -> Problem:
        # Lines count from 1, and the first is the header.
        cause = _OTHER_LINE.sub(lambda other: f"{other['word']} {frame.row(int(other['line']) - 2)}", cause)
        is_whole_table = (line, column) == (1, 1)
        return Problem(frame.name if is_whole_table else frame.cell(line - 2, column - 1), frame.advised(cause))

    def _in_dict(self, line: int, cause: str) -> Problem:
        cause = _OTHER_LINE.sub(self._other_key, cause)
        if match := _KEY_PATH.fullmatch(cause):
            return Problem(match["path"], match["cause"])
        return Problem(self._key_on(line), cause)

    def _other_key(self, other: re.Match[str]) -> str:
        word = "at" if other["word"] == "on" else other["word"]
        return f"{word} {self._key_on(other['line'])}"

    def _key_on(self, line: int | str) -> str:
        position = self._own_line(line) - 1
        return self.keys_by_line[position] if position < len(self.keys_by_line) else "job"

    def _own_line(self, line: int | str) -> int:
        return int(line) - bisect.bisect_right(self.added_lines, int(line))
