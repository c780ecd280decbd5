"""Submits jobs to a cluster, and follows them."""

import math
import operator
import os
import re
import time
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from http import HTTPStatus
from pathlib import Path

from ._connection import Answer, Connection, checked_url, trusting
from ._coordinators import Call, Coordinators, OutageError
from ._errors import JobCancelledError, ProgramError, ServerError, StillRunningError
from ._job import Job, JobSource, prepare
from ._job_files import NeedsProgramError, files_read_by, with_files_inside
from ._places import Places
from ._program import INVALID, UNREACHABLE, Program, find_program
from ._progress import Progress, reporting
from ._result import Result, delivered
from ._saving import replace_file

_DEFAULT_URL = "http://127.0.0.1:4080"
_JOB_ID = re.compile(r"[A-Za-z0-9_][A-Za-z0-9._:+@=~-]{0,127}")

# How long a call is repeated: until another coordinator has taken over, or through an outage while waiting.
_TAKEOVER_SECONDS = 30.0
_OUTAGE_SECONDS = 3600.0

# How long a server may be silent while it stores a job or makes a file.
_TRANSFER_SECONDS = 300.0

# The pause between two polls is a share of the time waited so far, within bounds.
_PAUSE_SHARE = 0.02
_SHORTEST_PAUSE_SECONDS = 0.025
_LONGEST_PAUSE_SECONDS = 0.5


@dataclass(frozen=True, eq=False)
class JobStatus:
    """A submitted job's state at one moment. It equals its `status`, and prints as it."""

    id: str
    status: str
    """"queued", "running", "succeeded", "partial", "failed" or "cancelled"."""
    progress: float
    """From 0 to 1."""
    priority: int
    submitted: datetime
    ended: datetime | None
    name: str | None
    reason: str | None
    """Why the job waits, or why it failed."""

    def __eq__(self, other: object) -> bool:
        if isinstance(other, JobStatus):
            return vars(self) == vars(other)
        return self.status == other if isinstance(other, str) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.status)

    def __str__(self) -> str:
        return self.status

    def __format__(self, specification: str) -> str:
        return format(self.status, specification)


class Client:
    """A cluster. No call is made until a job is submitted or looked up.

    Args:
        url: A coordinator, or several in a list or with commas. By default CREDITCLUSTER_SERVER, or this machine's.
        token: The bearer token. By default CREDITCLUSTER_TOKEN.
        ca: The file of the authority to trust for HTTPS. By default CREDITCLUSTER_CA, or the system's authorities.
    """

    def __init__(
        self,
        url: str | Sequence[str] | None = None,
        *,
        token: str | None = None,
        ca: str | os.PathLike[str] | None = None,
    ) -> None:
        if url is None:
            url = os.environ.get("CREDITCLUSTER_SERVER") or _DEFAULT_URL
        urls = [checked_url(each) for each in (url if isinstance(url, str) else ",".join(url)).split(",")]

        self._token = (os.environ.get("CREDITCLUSTER_TOKEN", "") if token is None else token).strip()
        if not re.fullmatch(r"[!-~]*", self._token):
            raise ValueError("a token is visible ASCII with no spaces")

        authority = ca or os.environ.get("CREDITCLUSTER_CA")
        self._authority = os.path.abspath(os.path.expanduser(authority)) if authority else None
        is_secure = any(each.lower().startswith("https:") for each in urls)
        trust = trusting(self._authority) if is_secure else None
        self._coordinators = Coordinators([Connection(each, self._token, trust) for each in urls])

    def __repr__(self) -> str:
        return f"Client({','.join(self._coordinators.urls)!r})"

    def submit(self, job: Job, *, id: str | None = None, priority: int = 0) -> "SubmittedJob":
        """Sends a job, with the contents of the files that it names, and returns once the cluster has stored it.

        Args:
            job: The path of a job file, or a dict with the same keys. Any table in it may be a DataFrame.
            id: By default a new one. The same job under the same id is stored only once, so submitting again is safe.
            priority: Higher goes first.

        Raises:
            InvalidJobError: The job has mistakes.
            ServerError: No coordinator could be reached, or it refused.
        """
        job_id = _checked_id(str(uuid.uuid4()) if id is None else id)
        priority = operator.index(priority)
        places = Places()
        source = prepare(job, places)
        places.files_read = files_read_by(source)
        try:
            body = with_files_inside(source, places)
        except NeedsProgramError as file:
            places.added_lines.clear()
            self._submit_by_program(source, places, [f"--id={job_id}", f"--priority={priority}"], str(file))
            return self._followed(job_id, places)

        call = Call("PUT", f"v1/jobs/{job_id}?priority={priority}", body, seconds=_TRANSFER_SECONDS)
        try:
            answer = self._coordinators.send(call, _TAKEOVER_SECONDS)
        except OutageError as outage:
            advice = f'the job may have been stored: submit it again with id="{job_id}"'
            raise ServerError(f"{outage}; {advice}", outage.status) from None

        if answer.status == HTTPStatus.BAD_REQUEST and (problems := answer.json().get("problems")):
            advice = answer.json().get("detail", "").removeprefix("\n".join(problems)).strip()
            raise places.invalid_job(problems, advice)

        _status_in(answer)
        return SubmittedJob(self._coordinators, job_id, places)

    def job(self, id: str) -> "SubmittedJob":
        """A job that was submitted earlier, by anyone. Raises ServerError if there is none."""
        return self._followed(_checked_id(id), Places(job_file="job"))

    def _followed(self, job_id: str, places: Places) -> "SubmittedJob":
        job = SubmittedJob(self._coordinators, job_id, places)
        job.status()
        return job

    def _submit_by_program(self, source: JobSource, places: Places, options: list[str], file: str) -> None:
        try:
            find_program()
        except ProgramError as missing:
            raise ProgramError(f"only the program can read {file} (or pass it as a DataFrame), but {missing}") from None

        # Other users of a machine can read a command line, but not an environment.
        environment = {
            "CREDITCLUSTER_SERVER": ",".join(self._coordinators.urls),
            "CREDITCLUSTER_TOKEN": self._token,
            "CREDITCLUSTER_CA": self._authority or "",
        }
        with Program(["submit", source.path or "-", *options], environment=environment) as program:
            ended = program.finish(source.json)

        if ended.exit_code == INVALID:
            advice = [line for line in ended.messages if not line.startswith(("error: ", "warning: "))]
            raise places.invalid_job(ended.errors, "\n".join(advice))
        if ended.exit_code == UNREACHABLE:
            raise ServerError(ended.errors[-1])
        if ended.exit_code != 0:
            raise ended.failure()


class SubmittedJob:
    """A job on a cluster, as `Client.submit` and `Client.job` give it."""

    def __init__(self, coordinators: Coordinators, id: str, places: Places) -> None:
        self.id = id
        self._coordinators = coordinators
        self._places = places
        self._path = f"v1/jobs/{id}"

    def __repr__(self) -> str:
        return f"<SubmittedJob {self.id} on {','.join(self._coordinators.urls)}>"

    def status(self) -> JobStatus:
        """The job's state now."""
        return _status_in(self._coordinators.send(Call("GET", self._path), _TAKEOVER_SECONDS))

    def cancel(self) -> JobStatus:
        """Cancels the job, and returns its state. One that has ended already stays as it is."""
        answer = self._coordinators.send(Call("POST", f"{self._path}/cancel"), _TAKEOVER_SECONDS)
        return self.status() if answer.status == HTTPStatus.CONFLICT else _status_in(answer)

    def result(self, timeout: float | None = None, *, progress: Progress = True) -> Result:
        """Waits for the result, through outages of up to an hour. An interrupt ends the waiting, and not the job.

        Args:
            timeout: The most seconds to wait.
            progress: True for a bar on long work, False for none, or a function of the fraction that is done.

        Raises:
            StillRunningError: The timeout has passed.
            JobCancelledError: The job was cancelled.
            JobFailedError: Nothing could be valued. If only some of it failed, a `PartialResultWarning` is issued.
        """
        deadline = math.inf if timeout is None else time.monotonic() + timeout
        with reporting(progress) as report:
            if self._wait(deadline, report).status == "cancelled":
                raise JobCancelledError(f"job {self.id} was cancelled")

            seconds = min(deadline - time.monotonic(), _TRANSFER_SECONDS)
            answer = self._send_until(Call("GET", f"{self._path}/result", seconds=seconds), deadline)

        return delivered(_body_of(answer), self._places, _ServerConverter(self._coordinators, self._path))

    def _wait(self, deadline: float, report: Callable[[float], object]) -> JobStatus:
        started = time.monotonic()
        while True:
            state = _status_in(self._send_until(Call("GET", self._path), deadline))
            if state.ended is not None:
                return state

            report(state.progress)
            now = time.monotonic()
            if now >= deadline:
                raise StillRunningError(
                    f"job {self.id} is {state.reason or state.status}, and {state.progress:.0%} done"
                )

            pause = min(max(_PAUSE_SHARE * (now - started), _SHORTEST_PAUSE_SECONDS), _LONGEST_PAUSE_SECONDS)
            time.sleep(min(pause, deadline - now))

    def _send_until(self, call: Call, deadline: float) -> Answer:
        seconds_left = deadline - time.monotonic()
        try:
            return self._coordinators.send(call, min(seconds_left, _OUTAGE_SECONDS))
        except OutageError as outage:
            if seconds_left > _OUTAGE_SECONDS:
                raise
            raise StillRunningError(f"job {self.id} has no result yet: {outage}") from None


@dataclass(frozen=True)
class _ServerConverter:
    """Fetches a result's other formats from the cluster that holds it."""

    coordinators: Coordinators
    job_path: str

    def convert(self, result: bytes, target: Path) -> None:
        self._download(f"result{target.suffix.lower()}", target)

    def report(self, result: bytes, target: Path) -> None:
        self._download("report", target)

    def _download(self, route: str, target: Path) -> None:
        call = Call("GET", f"{self.job_path}/{route}", seconds=_TRANSFER_SECONDS)
        replace_file(target, _body_of(self.coordinators.send(call, _TAKEOVER_SECONDS)))


def _checked_id(job_id: str) -> str:
    """An id goes into URLs as it is."""
    if not isinstance(job_id, str) or not _JOB_ID.fullmatch(job_id):
        rule = "a job's id is 1 to 128 letters, digits and . _ - : + @ = ~, and starts with a letter, a digit or _"
        raise ValueError(f"{rule}; not {job_id!r}")
    return job_id


def _body_of(answer: Answer) -> bytes:
    if answer.status not in (HTTPStatus.OK, HTTPStatus.CREATED):
        raise answer.refusal()
    return answer.body


def _status_in(answer: Answer) -> JobStatus:
    _body_of(answer)
    state = answer.json()
    try:
        return JobStatus(
            id=state["id"],
            status=state["status"],
            progress=float(state["progress"]),
            priority=state["priority"],
            submitted=datetime.fromisoformat(state["submitted"]),
            ended=datetime.fromisoformat(state["ended"]) if state.get("ended") else None,
            name=state.get("name"),
            reason=state.get("reason"),
        )
    except (KeyError, TypeError, ValueError):
        raise ServerError(f"{answer.server}: the answer is not a CreditCluster server's", answer.status) from None
