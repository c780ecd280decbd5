"""Values credit derivatives from Python, with the `creditcluster` program or on a cluster.

    result = creditcluster.run({"discount": {"rate": 0.04}, "issuers": quotes, "trades": trades})
    result.trades["pv"]

The package computes nothing itself. Its manual is docs/python.md.
"""

from ._client import Client, JobStatus, SubmittedJob
from ._errors import (
    CreditClusterError,
    InputWarning,
    InvalidJobError,
    JobCancelledError,
    JobFailedError,
    Notice,
    PartialResultWarning,
    Problem,
    ProgramError,
    ServerError,
    StillRunningError,
)
from ._local import run
from ._models import Models
from ._result import Result

__all__ = [
    "Client",
    "CreditClusterError",
    "InputWarning",
    "InvalidJobError",
    "JobCancelledError",
    "JobFailedError",
    "JobStatus",
    "Models",
    "Notice",
    "PartialResultWarning",
    "Problem",
    "ProgramError",
    "Result",
    "ServerError",
    "StillRunningError",
    "SubmittedJob",
    "run",
]
