"""Runs a job on this machine."""

from typing import Any

from ._errors import JobCancelledError
from ._job import Job, job_path, prepare
from ._places import Places
from ._program import CANCELLED, FAILED, Program
from ._progress import Progress, reporting
from ._result import Result, delivered
from ._saving import ProgramConverter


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
    arguments = ["run", job_path(job) or "-", "--json", "--events"]
    if threads is not None:
        arguments.append(f"--threads={threads}")

    places = Places()

    # The program starts up while the DataFrames are being written.
    with reporting(progress) as report, Program(arguments) as program:

        def on_event(event: dict[str, Any]) -> None:
            if "problems" in event:
                raise places.invalid_job(event["problems"], event.get("advice"))
            if "progress" in event:
                report(float(event["progress"]))

        source = prepare(job, places)
        ended = program.finish(source.json, on_event)
        if ended.exit_code == CANCELLED:
            raise JobCancelledError("the program was told to stop")
        if ended.exit_code not in (0, FAILED) or not ended.output.endswith(b"}\n"):
            raise ended.failure()

    return delivered(ended.output, places, ProgramConverter(source))
