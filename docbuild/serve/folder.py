"""Serve a built site as it stands on disk."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any


class _Handler(SimpleHTTPRequestHandler):
    def send_error(self, code: int, message: str | None = None, explain: str | None = None) -> None:
        page = Path(self.directory, "404.html")
        if code == 404 and page.is_file():
            self.error_message_format = page.read_text("utf-8", "replace").replace("%", "%%")
        super().send_error(code, message, explain)

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not worth a line each."""


def folder_server(folder: Path, hostname: str, port: int) -> ThreadingHTTPServer:
    """A server that is bound but not yet serving. Raises OSError."""
    return ThreadingHTTPServer((hostname, port), partial(_Handler, directory=str(folder)))
