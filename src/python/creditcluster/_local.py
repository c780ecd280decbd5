"""Runs a job on this machine."""

from pathlib import Path
from typing import Any

from ._errors import JobCancelledError
from ._job import Job, JobSource, job_path, prepare
from ._job_files import files_read_by
from ._places import Places
from ._program import CANCELLED, FAILED, Program
from ._progress import Progress, reporting
from ._result import Result, delivered
from ._saving import ProgramConverter
from ._stamps import stamps_of


def run(job: Job, *, threads: int | None = None, progress: Progress = True) -> Result:
    """Values a job with the `creditcluster` program, which is on the PATH or named by CREDITCLUSTER.

    Args:
        job: The path of a job file, or a dict with the same keys. Any table in it may be a DataFrame.
        threads: Compute threads; by default one for each processor.
        progress: True for a bar on long work, False for none, or a function of the fraction that is done.

    Raises:
        InvalidJobError: The job has mistakes.
        JobFailedError: Nothing could be valued. If only some of it failed, a `PartialResultWarning` is issued.
        ProgramError: The program is missing, or ended without a result.
    """
    path = job_path(job)
    arguments = ["run", path or "-", "--json", "--events"]
    if threads is not None:
        arguments.append(f"--threads={threads}")

    places = Places()

    # Files are stamped before the program can read them: it opens a job file at once, but waits for a dict.
    stamps = stamps_of(files_read_by(JobSource(Path.cwd(), path)))

    # The program starts up while the DataFrames are being written.
    with reporting(progress) as report, Program(arguments) as program:

        def on_event(event: dict[str, Any]) -> None:
            if "problems" in event:
                raise places.invalid_job(event["problems"], event.get("advice"))
            if "progress" in event:
                report(float(event["progress"]))

        source = prepare(job, places)
        if path is None:
            stamps = stamps_of(files_read_by(source))

        ended = program.finish(source.json, on_event)
        if ended.exit_code == CANCELLED:
            raise JobCancelledError("the program was told to stop")
        if ended.exit_code not in (0, FAILED) or not ended.output.endswith(b"}\n"):
            raise ended.failure()

    places.files_read = list(stamps)
    return delivered(ended.output, places, ProgramConverter(source, stamps))
