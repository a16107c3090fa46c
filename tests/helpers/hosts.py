"""A web server on loopback."""

import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        time.sleep(server.delay)
        body = server.files.get(self.path)
        tag = f'"{hash(body)}"'
        status = 404 if body is None else 304 if self.headers["If-None-Match"] == tag else 200
        server.statuses.append(status)
        server.authorizations.append(self.headers["Authorization"])
        self.send_response(status)
        self.send_header("ETag", tag)
        for name, value in server.extra_headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body if status == 200 else b"")

    def log_message(self, *arguments):
        pass


@contextmanager
def serving():
    """The server answers from its `files`, by path, and notes what it was asked."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.extra_headers, server.delay = {}, {}, 0
        server.statuses, server.authorizations = [], []
        server.origin = f"http://127.0.0.1:{server.server_port}"
        server.handle_error = lambda request, address: None
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            server.shutdown()
