"""Run `docbuild serve` on loopback, and talk to it."""

import http.client
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager
from types import SimpleNamespace
from urllib.parse import urlsplit

from tests.helpers.platforms import IS_WINDOWS

# Processes start far more slowly under Wine.
PATIENCE_SECONDS = 90 if IS_WINDOWS else 30
# On Windows a signal can be sent only through a console, so the server raises it when it reads its number.
# As the preview's build does, it first takes that pipe out of the reach of its child processes.
SIGNALS_FROM_A_PIPE = """
import os, signal, threading
pipe = os.dup(0)
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
threading.Thread(target=lambda: signal.raise_signal(os.read(pipe, 1)[0]), daemon=True).start()
"""


def eventually(condition, seconds=PATIENCE_SECONDS):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.01)
    return result


class Preview:
    def __init__(self, process):
        self.process = process
        self.lines = []
        self._reader = threading.Thread(target=lambda: self.lines.extend(process.stderr))
        self._reader.start()
        self.address = self.line("Serving at").split()[2]
        self.port = urlsplit(self.address).port

    def line(self, start):
        def printed():
            assert self._reader.is_alive(), self.lines
            return next((line for line in self.lines if line.startswith(start)), None)

        return eventually(printed)

    @property
    def builds(self):
        return sum(line.startswith(("Built", "Rebuilt", "Stopped")) for line in self.lines)

    @contextmanager
    def building(self):
        """Ends when a build that follows the changes made within has."""
        before = self.builds
        yield
        eventually(lambda: self.builds > before)

    def get(self, path, method="GET", **headers):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_SECONDS)) as connection:
            connection.request(method, path, headers=headers)
            response = connection.getresponse()
            body = response.read()
            return SimpleNamespace(
                status=response.status, headers=response.headers, text=body.decode(errors="replace")
            )

    def shows(self, path, text):
        return eventually(lambda: text in self.get(path).text)

    def status_of_raw(self, request):
        with socket.create_connection(("127.0.0.1", self.port), timeout=PATIENCE_SECONDS) as connection:
            connection.sendall(request)
            with connection.makefile("rb") as answer:
                return int(answer.readline().split()[1])

    def stop(self, number=signal.SIGINT):
        """Send a signal, or with None kill the server. Return its exit status."""
        if number is None:
            self.process.kill()
        elif not IS_WINDOWS:
            self.process.send_signal(number)
        elif self.process.poll() is None:
            os.write(self.process.stdin.fileno(), bytes([number]))
        status = self.process.wait(PATIENCE_SECONDS)
        self._reader.join(PATIENCE_SECONDS)
        # Its builds print here too, so the pipe ends only when none is left.
        assert not self._reader.is_alive()
        return status


@contextmanager
def previewing(folder, *arguments, port="0", prelude=""):
    """`prelude` is Python that runs in the server first."""
    if IS_WINDOWS:
        prelude = SIGNALS_FROM_A_PIPE + prelude
    program = f"{prelude}\nfrom docbuild.__main__ import run\nrun()"
    command = [
        sys.executable,
        "-c",
        program,
        *(arguments or ["serve"]),
        "-n",
        "127.0.0.1",
        *(["-p", port] if port else []),
    ]
    with subprocess.Popen(
        command, cwd=folder, stdin=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8"
    ) as process:
        try:
            preview = Preview(process)
            yield preview
            preview.stop()
        finally:
            process.kill()
    assert not any("Traceback" in line or "InternalError" in line for line in preview.lines), preview.lines
