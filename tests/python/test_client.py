"""How a client meets a server that misbehaves. A scripted one stands in for the cluster."""

import http.server
import json
import pickle
import socket
import threading

import pytest

import creditcluster
from creditcluster import Client, ServerError, _coordinators
from jobs import RISKLESS

pytestmark = pytest.mark.usefixtures("no_program")

RESULT = {"formatVersion": 1, "status": "succeeded", "issuers": {}, "warnings": [], "errors": [], "fingerprint": "f"}
DROP = "drop"
CUT = "cut"


def state(status, progress=0):
    ended = None if status == "running" else "2024-03-14T10:00:01.1234567Z"
    times = {"submitted": "2024-03-14T10:00:00Z", "ended": ended}
    return 200, {"id": "a", "status": status, "progress": progress, "priority": 0, **times}


class ScriptedHandler(http.server.BaseHTTPRequestHandler):
    """Gives the server's answers in turn, and the last one from then on."""

    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append((self.command, self.path, self.headers.get("Authorization"), body))
        answers = self.server.answers
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        if answer == DROP:
            return

        status, content = (200, RESULT) if answer == CUT else answer
        text = json.dumps(content).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(text)))
        if status == 307:
            self.send_header("Location", content)
        self.end_headers()
        self.wfile.write(text[:10] if answer == CUT else text)

    do_GET = do_PUT = do_POST = answer  # noqa: N815

    def log_message(self, *_):
        pass


@pytest.fixture
def serve(monkeypatch):
    monkeypatch.setattr(_coordinators, "PAUSE_STEP_SECONDS", 0.001)
    servers = []

    def start(*answers):
        server = http.server.HTTPServer(("127.0.0.1", 0), ScriptedHandler)
        server.answers = list(answers)
        server.requests = []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def absent():
    """The URL of a port that we hold, and do not listen on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


def test_a_submission_whose_answer_is_lost_is_repeated_under_one_id(serve):
    server = serve(DROP, (503, {}), state("running"))

    job = Client(server.url).submit(RISKLESS, priority=3)

    assert [request[:2] for request in server.requests] == [("PUT", f"/v1/jobs/{job.id}?priority=3")] * 3


def test_waiting_goes_on_through_every_kind_of_outage(serve, absent):
    outage = [DROP] * 5 + [(502, "<html>"), (503, {}), (504, {})]
    server = serve(state("running"), *outage, state("running", 0.5), state("succeeded"), CUT, *outage, (200, RESULT))
    reports = []

    result = Client([absent, server.url]).job("a").result(progress=reports.append)

    assert (result.fingerprint, reports) == ("f", [0.5, 1])


@pytest.mark.parametrize("later", [state("running"), (503, {"detail": "no coordinator is active"})])
def test_waiting_ends_at_the_timeout(serve, later):
    job = Client(serve(state("running"), later).url).job("a")

    with pytest.raises(creditcluster.StillRunningError, match="job a"):
        job.result(timeout=0.01)


def test_a_job_that_has_ended_gives_its_result_within_no_time(serve):
    server = serve(state("succeeded"), state("succeeded"), (200, RESULT))

    assert Client(server.url).job("a").result(timeout=0).fingerprint == "f"


def test_a_state_equals_its_status_and_prints_as_it(serve):
    job = Client(serve(state("succeeded")).url).job("a")

    now = job.status()

    assert now == "succeeded"
    assert now != "running"
    assert now == job.status()
    assert now in {"succeeded", "failed"}
    assert (str(now), f"{now:>10}") == ("succeeded", " succeeded")


def test_a_clusters_result_does_not_overwrite_its_job(serve, tmp_path):
    path = tmp_path / "job.json"
    path.write_text("{}")
    result = Client(serve(state("running"), state("succeeded"), (200, RESULT)).url).submit(path).result()

    with pytest.raises(ValueError, match="the job reads this file"):
        result.save(path)


def test_an_absent_server_fails_without_a_pause(absent, monkeypatch):
    monkeypatch.setattr(_coordinators.time, "sleep", pytest.fail)

    with pytest.raises(ServerError, match=f"cannot reach {absent}"):
        Client(absent).submit(RISKLESS)


@pytest.mark.parametrize(
    ("answer", "message", "tries"),
    [
        ((401, {"detail": "the bearer token is missing or wrong"}), "CREDITCLUSTER_TOKEN", 1),
        ((404, "<html>"), "Not Found", 1),
        ((200, "<html>"), "not a CreditCluster server", 1),
        (DROP, "https://", 3),
    ],
)
def test_a_wrong_server_or_token_is_not_waited_for(serve, answer, message, tries):
    server = serve(answer)

    with pytest.raises(ServerError, match=message):
        Client(server.url).submit(RISKLESS)

    assert len(server.requests) == tries


def test_the_token_follows_no_redirect_and_takes_no_proxy_to_loopback(serve, monkeypatch):
    other = serve(state("running"))
    server = serve((307, other.url))
    monkeypatch.setenv("http_proxy", other.url)

    with pytest.raises(ServerError, match="redirects"):
        Client(server.url, token="secret").job("a")

    assert [request[2] for request in server.requests] == ["Bearer secret"]
    assert other.requests == []


def test_the_environment_gives_the_defaults_and_the_token_is_never_shown(serve, monkeypatch):
    server = serve(state("succeeded"), state("succeeded"), (200, RESULT))
    monkeypatch.setenv("CREDITCLUSTER_SERVER", f"{server.url}/risk/")
    monkeypatch.setenv("CREDITCLUSTER_TOKEN", "secret\n")
    client = Client()

    job = client.job("a")
    result = job.result()

    assert server.requests[0][:3] == ("GET", "/risk/v1/jobs/a", "Bearer secret")
    assert "secret" not in f"{client!r} {job!r} {result!r} {pickle.dumps(result)}"


def test_wrong_settings_are_refused_without_showing_a_secret(absent, tmp_path):
    secure = absent.replace("http", "https")
    mistakes = [
        {"url": absent.removeprefix("http://")},
        {"url": absent.replace("//", "//user:secret@")},
        {"url": absent, "token": "secret\r\nHeader: 1"},
        {"url": secure, "ca": tmp_path / "absent.crt"},
    ]
    for settings in mistakes:
        with pytest.raises(ValueError, match=r"a server is a URL|a token is|no such file") as refusal:
            Client(**settings)
        assert "secret" not in str(refusal.value)

    with pytest.raises(ValueError, match="a job's id is"):
        Client(absent).job("../nodes")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_only_the_files_that_a_job_reads_are_put_into_it(serve, tmp_path, encoding):
    trade = {"id": '{"file": "no.csv"}', "tags": {"file": "no.csv"}}
    job = {"issuers": {"file": "é.csv"}, "trades": [trade], "calibration": {"startFrom": "old.json"}}
    (tmp_path / "job.json").write_text(f'/* "history": {{"file": "no.csv"}} */{json.dumps(job)}', encoding)
    (tmp_path / "é.csv").write_text("ticker\né\n", encoding)
    (tmp_path / "old.json").write_text("{}", encoding)
    server = serve(state("running"))

    Client(server.url).submit(tmp_path / "job.json")

    assert json.loads(server.requests[0][3].partition(b"*/")[2]) == {
        "issuers": {"file": "é.csv", "text": "ticker\né\n"},
        "trades": [trade],
        "calibration": {"startFrom": {"file": "old.json", "text": "{}"}},
    }


def test_a_workbook_needs_the_program_and_a_missing_file_is_a_problem(absent, tmp_path):
    (tmp_path / "book.xlsx").write_bytes(b"PK\x03\x04")

    with pytest.raises(creditcluster.ProgramError, match=r"only the program can read .*book\.xlsx"):
        Client(absent).submit({"trades": tmp_path / "book.xlsx"})
    with pytest.raises(creditcluster.InvalidJobError, match=r"book\.csv: there is no such file"):
        Client(absent).submit({"trades": tmp_path / "book.csv"})
