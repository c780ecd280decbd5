"""Writes a result's other formats, and its report, to files."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from ._errors import CreditClusterError
from ._job import JobSource
from ._program import Program
from ._stamps import Stamps, check_unchanged


class Converter(Protocol):
    """Whatever has made a result, and so can write it in another format."""

    def convert(self, result: bytes, target: Path) -> None:
        """Writes the format that the target's extension names."""

    def report(self, result: bytes, target: Path) -> None:
        """Writes the report."""


@dataclass(frozen=True)
class ProgramConverter:
    """Converts with the program. `job` is None for a result that was read from a file."""

    job: JobSource | None = None
    stamps: Stamps = field(default_factory=dict)
    """Those of the job's files when it was run."""

    def convert(self, result: bytes, target: Path) -> None:
        _run_convert(result, ["--out", os.path.abspath(target)])

    def report(self, result: bytes, target: Path) -> None:
        if self.job is None:
            raise CreditClusterError("a report shows the job too: use `creditcluster convert RESULT --report --job`")

        check_unchanged(self.stamps)
        with tempfile.TemporaryDirectory(prefix="creditcluster-") as scratch:
            job_file = self.job.file_in(Path(scratch))
            _run_convert(result, ["--report", os.path.abspath(target), "--job", str(job_file)])


def _run_convert(result: bytes, options: list[str]) -> None:
    with Program(["convert", "-", *options]) as program:
        ended = program.finish(result)
    if ended.exit_code != 0:
        raise ended.failure()


def target_path(path: str | os.PathLike[str], files_read: Iterable[Path], *extensions: str) -> Path:
    """Checks the name and the folder of a file that is to be written, and that it is none of the job's."""
    target = Path(path).expanduser()
    if target.suffix.lower() not in extensions:
        raise ValueError(f"{target}: the name must end in {' or '.join(extensions)}")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"{target}: its folder does not exist")
    if target.exists() and any(os.path.exists(file) and target.samefile(file) for file in files_read):
        raise ValueError(f"{target}: the job reads this file, so it is not overwritten")
    return target


def replace_file(target: Path, content: bytes) -> None:
    """Writes a file whole or not at all."""
    target = target.resolve()
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            if target.exists():
                shutil.copymode(target, temporary)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
