"""Run git's plumbing, which needs neither a work tree nor an index."""

import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from docbuild.diagnostics.finding import FindingError
from docbuild.publish.failure import failure


class Git:
    """Runs git commands in one folder."""

    def __init__(self, folder: Path, settings: tuple[str, ...] = ()) -> None:
        self._folder = folder
        self._settings = settings

    def with_settings(self, *settings: str) -> "Git":
        """Return a Git whose commands run with these values of git's config, each written as `key=value`."""
        return Git(self._folder, self._settings + settings)

    def start(self, *arguments: str) -> "GitProcess":
        return GitProcess(self._folder, self._settings, arguments)

    def run(self, *arguments: str) -> str:
        """Run a command, and return what it prints. Raises FindingError."""
        return self.start(*arguments).finish().decode(errors="surrogateescape").rstrip("\n")

    def try_run(self, *arguments: str) -> str | None:
        """Run a command, and return what it prints, or None if it fails."""
        process = self.start(*arguments)
        try:
            return process.finish().decode(errors="surrogateescape").rstrip("\n")
        except FindingError:
            return None


class GitProcess:
    """A running git command, which can be fed and read as it goes."""

    def __init__(self, folder: Path, settings: tuple[str, ...], arguments: tuple[str, ...]) -> None:
        self._command = arguments[0]
        command = ["git"]
        for setting in settings:
            command += ["-c", setting]
        # A file, since a full pipe would stall a process that is being fed.
        self._errors = TemporaryFile()  # noqa: SIM115
        try:
            self._process = subprocess.Popen(
                [*command, *arguments],
                cwd=folder,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
            )
        except OSError as error:
            self._errors.close()
            raise failure(f"cannot run git: {error.strerror}", "install git") from None
        assert self._process.stdin and self._process.stdout
        self._input: IO[bytes] = self._process.stdin
        self.output: IO[bytes] = self._process.stdout

    def send(self, data: bytes) -> None:
        try:
            self._input.write(data)
            self._input.flush()
        except OSError:
            # The pipe is broken, which Windows reports as an invalid argument. Git's own message says why.
            self.finish()
            raise

    def finish(self) -> bytes:
        """Wait for the command to end, and return the rest of what it prints. Raises FindingError."""
        with self._errors:
            output = self._process.communicate()[0]
            if self._process.returncode == 0:
                return output
            self._errors.seek(0)
            lines = self._errors.read().decode(errors="replace").splitlines()
        reason = "; ".join(line.strip() for line in lines if line.strip() and not line.startswith("hint:"))
        raise failure(f"`git {self._command}` failed: {reason or f'status {self._process.returncode}'}")

    def close(self) -> None:
        """End the process, whatever it has to say."""
        if not self._errors.closed:
            with suppress(FindingError):
                self.finish()
