"""A real node on free loopback ports, with TLS and a token."""

import contextlib
import os
import socket
import subprocess
import time

import creditcluster

TOKEN = "a-token-for-the-tests"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Node:
    def __init__(self, program, folder):
        subprocess.run([program, "certificates", folder, "--host", "127.0.0.1"], check=True, capture_output=True)
        self.url = f"https://127.0.0.1:{free_port()}"
        self.ca = folder / "ca.crt"
        self._folder = folder
        self._command = [program, "node", "--port", str(free_port()), "--http", self.url, "--tls", "node"]
        self._process = None

    def client(self):
        return creditcluster.Client(self.url, token=TOKEN, ca=self.ca)

    def start(self):
        settings = {"CREDITCLUSTER_TOKEN": TOKEN, "CREDITCLUSTER_THREADS": "1", "CREDITCLUSTER_MAX_JOB_MEGABYTES": "1"}
        with (self._folder / "log").open("a") as log:
            self._process = subprocess.Popen(self._command, cwd=self._folder, env=os.environ | settings, stderr=log)

    def wait_until_ready(self):
        client = self.client()
        while self._process.poll() is None:
            try:
                client.job("absent")
            except creditcluster.ServerError as error:
                if error.status == 404:
                    return
            time.sleep(0.2)
        raise RuntimeError((self._folder / "log").read_text())

    def stop(self):
        self._process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(60)
        self._process.kill()
        self._process.wait()
