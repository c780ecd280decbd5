"""Tells whether the files that a job has read are still the same."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

from ._errors import CreditClusterError

# A larger file is known by its size and time, since hashing it would slow every run.
_MAX_HASHED_BYTES = 32 << 20

Stamps: TypeAlias = Mapping[Path, str | None]


def stamps_of(files: Iterable[Path]) -> Stamps:
    """For each file, a text that changes when it does; None for a pipe, and for what cannot be read."""
    return {file: _stamp(file) for file in files}


def check_unchanged(stamps: Stamps) -> None:
    """Raises unless each file can be read again as it was."""
    for file, stamp in stamps.items():
        if stamp is None:
            raise CreditClusterError(f"a report reads the job's files again, but {file} is no regular file")
        if _stamp(file) != stamp:
            cause = f"{file} has changed or gone since the job was run, so a report would not show the result's inputs"
            raise CreditClusterError(f"{cause}: run the job again")


def _stamp(file: Path) -> str | None:
    if not os.path.isfile(file):
        return None

    try:
        status = file.stat()
        if status.st_size > _MAX_HASHED_BYTES:
            return f"{status.st_size} bytes at {status.st_mtime_ns}"
        return hashlib.sha256(file.read_bytes()).hexdigest()
    except OSError:
        return None
