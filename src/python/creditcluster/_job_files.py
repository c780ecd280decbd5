"""Finds the files that a job names, and puts their text into the job, since a server opens no file."""

import codecs
import contextlib
import json
import os
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ._errors import InvalidJobError, Problem
from ._job import EARLIER_RESULT_KEYS, FILE_KEYS, JobSource
from ._places import Places

# A larger file is left to the program, which packs a history into a fraction of its text.
_MAX_TEXT_BYTES = 100 << 20

# The program refuses a larger job file.
_MAX_JOB_BYTES = 512 << 20

# How a workbook or an archive, an old workbook, and Parquet begin.
_BINARY_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1")

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)

# A comment, a text, or the punctuation that gives JSON its structure.
_TOKEN = re.compile(r'//[^\n]*|/\*.*?(?:\*/|\Z)|"[^"\\]*(?:\\.[^"\\]*)*"?|[{}\[\]:,]', re.DOTALL)


class NeedsProgramError(Exception):
    """The job names a file, which is this exception's text, that only the program can read."""


@dataclass
class _Container:
    """An object or a list that is open at some point of the JSON."""

    keys: tuple[str, ...]
    last_key: str | None = None
    file: re.Match[str] | None = None
    has_text: bool = False


def files_read_by(source: JobSource) -> list[Path]:
    """The job's file, if it has one, and the files that it names. A pipe is not read, since that would empty it."""
    if source.path is None:
        return [source.folder / name.replace("\\", "/") for name in source.file_names]

    job_file = source.folder / source.path
    files = [job_file]
    if os.path.isfile(job_file) and os.path.getsize(job_file) <= _MAX_JOB_BYTES:
        text, _ = _decoded(_read(source.path))
        for token, _ in _file_names(text):
            with contextlib.suppress(ValueError):
                files.append(job_file.parent / json.loads(token[0]).replace("\\", "/"))
    return files


def with_files_inside(source: JobSource, places: Places) -> bytes:
    """The job's JSON, with a `text` beside each `file`. It is not parsed, so the server reports any mistake in it."""
    path = source.path or ""
    text = _text_of(source.json or _read(path), path)
    pieces = []
    copied = 0
    line = 1
    for token, stands_alone in sorted(_file_names(text), key=lambda found: found[0].start()):
        try:
            name = json.loads(token[0])
        except ValueError:
            continue

        file_path = os.path.join(os.path.dirname(path), name.replace("\\", "/"))
        places.paths[name] = file_path
        name_and_text = f'{token[0]},"text":{json.dumps(_file_text(file_path))}'
        pieces += [text[copied : token.start()], f'{{"file":{name_and_text}}}' if stands_alone else name_and_text]

        # The rest of the line moves to a new one, on which it keeps its columns.
        line += text.count("\n", copied, token.start()) + 1
        places.added_lines.append(line)
        copied = token.end()
        pieces.append("\n" + " " * (copied - text.rfind("\n", 0, copied) - 1))
    return "".join([*pieces, text[copied:]]).encode()


def _file_names(text: str) -> Iterator[tuple[re.Match[str], bool]]:
    """The name of each file to read, and whether it stands alone, as that of `startFrom` may, or under "file"."""
    if '"file"' not in text and '"startFrom"' not in text:
        return

    containers = [_Container(())]
    previous = ""
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "/":
            continue

        inner = containers[-1]
        keys = inner.keys if inner.last_key is None else (*inner.keys, inner.last_key)
        if token in ("{", "["):
            containers.append(_Container(keys))
        elif token in ("}", "]") and len(containers) > 1:
            containers.pop()
            if inner.file and not inner.has_text and inner.keys in FILE_KEYS:
                yield inner.file, False
        elif token == ":":
            inner.last_key = previous[1:-1]
            inner.has_text |= inner.last_key == "text"
        elif token[0] == '"' and previous == ":" and inner.last_key == "file":
            inner.file = match
        elif token[0] == '"' and previous == ":" and keys == EARLIER_RESULT_KEYS:
            yield match, True
        previous = token


def _file_text(path: str) -> str:
    if os.path.isfile(path) and os.path.getsize(path) > _MAX_TEXT_BYTES:
        raise NeedsProgramError(path)

    content = _read(path)
    if content.startswith(_BINARY_STARTS):
        raise NeedsProgramError(path)
    return _text_of(content, path)


def _read(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except FileNotFoundError:
        cause = "there is no such file"
    except IsADirectoryError:
        cause = "is a folder, not a file"
    except OSError as error:
        cause = error.strerror or str(error)
    raise InvalidJobError([Problem(path, cause)])


def _text_of(content: bytes, path: str) -> str:
    text, is_unicode = _decoded(content)
    if not is_unicode:
        note = "this is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8"
        warnings.warn(f"{path}: {note}", UnicodeWarning, stacklevel=1)
    return text


def _decoded(content: bytes) -> tuple[str, bool]:
    """The text, in an encoding of docs/input-files.md, and whether that is one of Unicode's."""
    for mark, encoding in _MARKED_ENCODINGS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace"), True

    # A zero in the first two bytes reveals UTF-16 without a mark.
    if 0 in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace"), True

    try:
        return content.decode(), True
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace"), False
