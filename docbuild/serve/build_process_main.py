"""The program that builds the whole site for a preview. A process of its own leaves the server quick and small."""

import os
import pickle
import signal
import sys
import threading
from contextlib import suppress
from typing import BinaryIO

from docbuild.engine.api import run_build
from docbuild.serve.messages import Message
from docbuild.serve.plan import PreviewPlan
from docbuild.system.serialization import pack


def main(from_server: BinaryIO) -> None:
    """Read a plan from the server, build it, and send the results back on standard output."""
    if sys.platform == "win32":
        from docbuild.system.windows_job import end_children_with_this_process

        end_children_with_this_process()
    plan: PreviewPlan = pickle.load(from_server)
    server_pipe, to_server = _take_standard_streams()
    threading.Thread(target=_end_with_server, args=[server_pipe], daemon=True).start()

    def send(message: Message) -> None:
        data = pack(message)
        with suppress(OSError):
            to_server.write(len(data).to_bytes(8) + data)
            to_server.flush()

    result = run_build(
        plan.root, plan.load, plan.options, None, preview=lambda site: send(Message(site.findings, site))
    )
    send(Message(result.findings, None))


def _take_standard_streams() -> tuple[int, BinaryIO]:
    """Move the two pipes to the server out of the standard streams, and return them.

    On Windows, a worker or git would hang as it starts if it inherited a pipe that a thread is reading. And
    whatever else prints must not garble the messages.
    """
    from_server = os.dup(0)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    to_server = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return from_server, to_server


def _end_with_server(server_pipe: int) -> None:
    """Wait until the server closes its pipe, however it ends, and then kill this build."""
    with suppress(OSError):
        os.read(server_pipe, 1)
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)
