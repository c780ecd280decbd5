"""Repeats a call on each of a cluster's coordinators in turn. Every call that the package makes is safe to repeat."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from http import HTTPStatus

from ._connection import Answer, Connection, NoAnswerError
from ._errors import ServerError

# The pause grows by one step with each round of the coordinators.
PAUSE_STEP_SECONDS = 0.25
_MAX_PAUSE_STEPS = 8

# A server that is silent for longer is frozen. However little patience is left, it has the shortest time to answer.
_CALL_SECONDS = 15.0
_SHORTEST_CALL_SECONDS = 10.0

# HTTP to an HTTPS port is dropped as a restart is, so a server that has never answered gets only so many tries.
_ROUNDS_BEFORE_FIRST_ANSWER = 3

_TRY_AGAIN = (
    HTTPStatus.REQUEST_TIMEOUT,
    HTTPStatus.TOO_MANY_REQUESTS,
    HTTPStatus.BAD_GATEWAY,
    HTTPStatus.SERVICE_UNAVAILABLE,
    HTTPStatus.GATEWAY_TIMEOUT,
)


class OutageError(ServerError):
    """The coordinators were away for as long as the call could wait."""


@dataclass(frozen=True)
class Call:
    """A request. `seconds` is for one that takes a server longer, since it carries a job or a result."""

    method: str
    path: str
    body: bytes | None = None
    seconds: float | None = None


class Coordinators:
    """Calls the coordinator that answered last, and the others if it fails."""

    def __init__(self, connections: Sequence[Connection]) -> None:
        self.urls = [connection.url for connection in connections]
        self._connections = connections
        self._current = 0
        self._has_answered = False

    def send(self, call: Call, patience: float) -> Answer:
        """The first answer that another try would not change, within `patience` seconds of outage.

        Until some coordinator has answered, its absence is taken for a wrong URL, and fails at once.
        """
        deadline = time.monotonic() + patience
        rounds = 0
        while True:
            failures: list[NoAnswerError | ServerError] = []
            for _ in self._connections:
                outcome = self._try(call, deadline)
                if isinstance(outcome, Answer):
                    return outcome
                failures.append(outcome)
                self._current = (self._current + 1) % len(self._connections)

            rounds += 1
            causes = "; ".join(map(str, failures))
            if not self._has_answered:
                self._check_url(failures, rounds, causes)

            seconds_left = deadline - time.monotonic()
            if seconds_left <= 0:
                raise OutageError(causes, getattr(failures[-1], "status", None))
            time.sleep(min(PAUSE_STEP_SECONDS * min(rounds, _MAX_PAUSE_STEPS), seconds_left))

    def _try(self, call: Call, deadline: float) -> Answer | NoAnswerError | ServerError:
        timeout = max(call.seconds or min(_CALL_SECONDS, deadline - time.monotonic()), _SHORTEST_CALL_SECONDS)
        try:
            answer = self._connections[self._current].call(call.method, call.path, call.body, timeout)
        except NoAnswerError as failure:
            return failure

        self._has_answered = True
        return answer.refusal() if answer.status in _TRY_AGAIN else answer

    def _check_url(self, failures: list[NoAnswerError | ServerError], rounds: int, causes: str) -> None:
        if not any(isinstance(failure, NoAnswerError) and failure.was_dropped for failure in failures):
            raise ServerError(causes)
        if rounds == _ROUNDS_BEFORE_FIRST_ANSWER:
            is_plain = any(url.startswith("http:") for url in self.urls)
            raise ServerError(f"{causes}; does it serve https://?" if is_plain else causes)
