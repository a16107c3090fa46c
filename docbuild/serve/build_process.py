"""Start a build of the whole site in another process, receive its messages, and stop it."""

import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from tempfile import TemporaryDirectory

from docbuild.diagnostics import codes
from docbuild.serve.messages import Message
from docbuild.serve.plan import PreviewPlan
from docbuild.system.serialization import unpack

# With `-P` and the server's own path, no module is imported from the project's folder.
_PROGRAM = """
import gc, os, pickle, sys
gc.set_threshold(200_000, 5, 20)
if hasattr(os, "nice"):
    os.nice(5)
sys.path[:] = pickle.load(sys.stdin.buffer)
from docbuild.serve.build_process_main import main
main(sys.stdin.buffer)
"""

if sys.platform == "win32":
    # As with a session of its own and `nice` elsewhere, Ctrl-C reaches only the server, which stays quick.
    _WINDOWS_FLAGS = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS
else:
    _WINDOWS_FLAGS = 0


class BackgroundBuild:
    """One build in a process of its own, which starts when this object is made."""

    def __init__(self, plan: PreviewPlan) -> None:
        # A build that is stopped cannot remove its temporary files itself.
        self._scratch = TemporaryDirectory(prefix="docbuild-", ignore_cleanup_errors=True)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"TMPDIR": self._scratch.name},
            start_new_session=True,
            creationflags=_WINDOWS_FLAGS,
        )
        assert self._process.stdin is not None
        with suppress(OSError):
            self._process.stdin.write(pickle.dumps(sys.path) + pickle.dumps(plan))
            self._process.stdin.flush()

    def receive(self) -> Message:
        """Wait for the build's next message. A build that died gives one with an error."""
        assert self._process.stdout is not None
        try:
            size = int.from_bytes(self._process.stdout.read(8))
            message: Message = unpack(self._process.stdout.read(size), Message)
        except (OSError, ValueError):
            return Message([codes.INTERNAL_ERROR.at(None, "the build ended before its work was done")], None)
        return message

    def stop(self) -> None:
        """Kill the build and its workers at once. A build may be killed at any moment without harm."""
        if self._process.returncode is None:
            with suppress(OSError):
                if sys.platform == "win32":
                    self._process.kill()
                else:
                    os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()
        self._scratch.cleanup()
