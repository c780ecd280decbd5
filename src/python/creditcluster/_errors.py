"""What can go wrong: the exceptions, and the problems and notices that they carry."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

MAX_LISTED_NOTICES = 5


class _ReadByKey(Mapping[str, str]):
    """Lets attributes be read as the keys of a JSON object, which has none for None."""

    def __getitem__(self, key: str) -> str:
        value: str | None = vars(self).get(key)
        if value is None:
            raise KeyError(key)
        return value

    def __iter__(self) -> Iterator[str]:
        return (key for key, value in vars(self).items() if value is not None)

    def __len__(self) -> int:
        return sum(1 for _ in self)


@dataclass(frozen=True)
class Problem(_ReadByKey):
    """One reason why a job is invalid."""

    place: str
    """A key of a dict, a row and column of a DataFrame, or a line and column of a file."""
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


@dataclass(frozen=True)
class Notice(_ReadByKey):
    """A warning or an error of a result. The codes are listed in docs/results.md."""

    code: str
    message: str
    issuer: str | None = None
    trade: str | None = None

    def __str__(self) -> str:
        if self.trade is not None:
            return f"trade {self.trade}: {self.message} [{self.code}]"
        if self.issuer is not None:
            return f"issuer {self.issuer}: {self.message} [{self.code}]"
        return f"{self.message} [{self.code}]"


def first_notices(notices: Sequence[Notice]) -> list[str]:
    """A line for each of the first notices, and one that counts the others."""
    lines = [str(notice) for notice in notices[:MAX_LISTED_NOTICES]]
    if len(notices) > MAX_LISTED_NOTICES:
        lines.append(f"and {len(notices) - MAX_LISTED_NOTICES:,} more")
    return lines


class CreditClusterError(Exception):
    """The base of this package's exceptions."""


class InvalidJobError(CreditClusterError, ValueError):
    """The job was refused before anything was valued. `problems` has the place and cause of each mistake."""

    def __init__(self, problems: Sequence[Problem], remarks: Sequence[str] = ()) -> None:
        super().__init__(problems, remarks)
        self.problems = list(problems)
        self.remarks = list(remarks)

    def __str__(self) -> str:
        return "\n".join([*map(str, self.problems), *self.remarks])


class JobFailedError(CreditClusterError):
    """The job ran, and its `errors` left nothing to value."""

    def __init__(self, errors: Sequence[Notice], warnings: Sequence[Notice]) -> None:
        super().__init__(errors, warnings)
        self.errors = list(errors)
        self.warnings = list(warnings)

    def __str__(self) -> str:
        return "\n".join(["the job failed:", *first_notices(self.errors)])


class JobCancelledError(CreditClusterError):
    """The job was cancelled, and has no result."""


class StillRunningError(CreditClusterError, TimeoutError):
    """The time for waiting has passed. The job goes on."""


class ProgramError(CreditClusterError):
    """The `creditcluster` program is missing, or could not do what it was asked."""


class ServerError(CreditClusterError):
    """No server could be reached, or it refused. `status` is its HTTP status, if it gave one."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class InputWarning(UserWarning):
    """A table was read with a default or an assumption, or some of it was left out."""


class PartialResultWarning(UserWarning):
    """Some issuers or trades have errors, and the result lacks their numbers."""
