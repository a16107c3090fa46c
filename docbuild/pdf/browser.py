"""Run a headless browser that has no network, and talk to it over the Chrome DevTools Protocol."""

import json
import os
import re
import socket
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from websockets.exceptions import WebSocketException
from websockets.sync.client import ClientConnection, connect

START_TIMEOUT_SECONDS = 60
COMMAND_TIMEOUT_SECONDS = 300

_FLAGS = (
    "--headless",
    "--remote-debugging-port=0",
    # No name and no address can be reached. docbuild answers the pages' requests itself.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-extensions",
    "--disable-sync",
    "--no-first-run",
    "--no-default-browser-check",
    "--password-store=basic",
    "--use-mock-keychain",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    # Every tab works at full speed, and a page that is done with is let go.
    "--disable-background-timer-throttling",
    "--disable-renderer-backgrounding",
    "--disable-back-forward-cache",
    # With hinting, letters are spaced for a screen.
    "--font-render-hinting=none",
)
_LISTENING = re.compile(r"DevTools listening on (ws://127\.0\.0\.1:(\d+)/\S+)\s")

Message = dict[str, Any]


class BrowserError(Exception):
    """The browser did not start, ended, or could not do what it was asked."""


class Browser:
    """A connection to a running browser, which any number of threads may use."""

    def __init__(self, connection: ClientConnection) -> None:
        self._connection = connection
        self._command_ids = count(1)
        # The session and the future reply of each command that is under way.
        self._pending: dict[int, tuple[str | None, Future[Message]]] = {}
        self._is_closed = False
        # By the event's name. They run on the thread that reads, so they must not wait for a command.
        self.listeners: dict[str, Callable[[Message], object]] = {}
        threading.Thread(target=self._read_messages, daemon=True).start()

    def call(self, method: str, session: str | None = None, **parameters: Any) -> Message:
        """Send a command to the browser, or to the tab of a session, and wait for its result."""
        command_id = next(self._command_ids)
        reply: Future[Message] = Future()
        self._pending[command_id] = session, reply
        command: Message = {"id": command_id, "method": method, "params": parameters}
        if session:
            command["sessionId"] = session
        try:
            if self._is_closed:
                raise BrowserError("the browser ended unexpectedly")
            self._connection.send(json.dumps(command))
            return reply.result(COMMAND_TIMEOUT_SECONDS)
        except TimeoutError:
            raise BrowserError(f"the browser did not answer within {COMMAND_TIMEOUT_SECONDS} seconds") from None
        except (OSError, WebSocketException):
            raise BrowserError("the browser ended unexpectedly") from None
        finally:
            self._pending.pop(command_id, None)

    def close(self) -> None:
        """Ask the browser to end. No answer is waited for, since it may hang."""
        with suppress(OSError, WebSocketException):
            self._connection.send(json.dumps({"id": next(self._command_ids), "method": "Browser.close"}))

    def _read_messages(self) -> None:
        try:
            with suppress(OSError, WebSocketException):
                for text in self._connection:
                    self._dispatch(json.loads(text))
        finally:
            self._is_closed = True
            self._fail_commands("the browser ended unexpectedly")

    def _dispatch(self, message: Message) -> None:
        if "id" in message:
            _, reply = self._pending.pop(message["id"], (None, None))
            if reply and "error" in message:
                reply.set_exception(BrowserError(message["error"]["message"]))
            elif reply:
                reply.set_result(message["result"])
        elif message["method"] == "Inspector.targetCrashed":
            self._fail_commands("the browser's tab crashed", only_session=message.get("sessionId"))
        elif listener := self.listeners.get(message["method"]):
            listener(message)

    def _fail_commands(self, reason: str, only_session: str | None = None) -> None:
        for command_id, (session, reply) in list(self._pending.items()):
            if only_session in (None, session):
                self._pending.pop(command_id, None)
                reply.set_exception(BrowserError(reason))


@contextmanager
def running_browser(program: str) -> Iterator[Browser]:
    """Start a browser with a new profile, and end it afterwards. Raises BrowserError."""
    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory(prefix="docbuild-browser-", ignore_cleanup_errors=True))
        log = Path(folder, "log")
        command = [program, *_FLAGS, f"--user-data-dir={Path(folder, 'profile')}"]
        # Chromium refuses to start its sandbox as root, which is the usual user of a container.
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")
        try:
            with log.open("wb") as stream:
                process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stream, stderr=stream)
            stack.callback(_end, process)
            url, port = _wait_until_listening(process, log)
            # With a socket of our own, no proxy of the user's is asked.
            direct = stack.enter_context(socket.create_connection(("127.0.0.1", port)))
            browser = Browser(stack.enter_context(connect(url, sock=direct, max_size=None, compression=None)))
        except (OSError, WebSocketException) as error:
            raise BrowserError(f"`{program}` did not start: {error}") from None
        try:
            yield browser
        finally:
            browser.close()
            with suppress(subprocess.TimeoutExpired):
                process.wait(5)


def _wait_until_listening(process: subprocess.Popen[bytes], log: Path) -> tuple[str, int]:
    """Give the URL and the port at which the browser takes commands. Raises OSError."""
    deadline = time.monotonic() + START_TIMEOUT_SECONDS
    while time.monotonic() < deadline:
        has_ended = process.poll() is not None
        output = log.read_text("utf-8", "replace")
        if listening := _LISTENING.search(output):
            return listening[1], int(listening[2])
        if has_ended:
            lines = output.strip().splitlines() or [f"it ended with status {process.returncode}"]
            raise OSError(next((line for line in lines if "FATAL" in line), lines[-1]))
        time.sleep(0.02)
    raise OSError(f"it was not ready after {START_TIMEOUT_SECONDS} seconds")


def _end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
