"""A real node on free loopback ports, with TLS and a token."""

import contextlib
import os
import socket
import subprocess
import time

import creditcluster

TOKEN = "a-token-for-the-tests"


def free_ports():
    """Ports above the .NET tests' and below those that the system hands out, so they stay free during a restart."""
    for port in range(32_000 + 2 * (os.getpid() % 300), 32_768):
        with contextlib.suppress(OSError):
            socket.create_server(("127.0.0.1", port)).close()
            yield port


class Node:
    def __init__(self, program, folder):
        subprocess.run([program, "certificates", folder, "--host", "127.0.0.1"], check=True, capture_output=True)
        ports = free_ports()
        self.url = f"https://127.0.0.1:{next(ports)}"
        self.ca = folder / "ca.crt"
        self._folder = folder
        self._command = [program, "node", "--port", str(next(ports)), "--http", self.url, "--tls", "node"]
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
