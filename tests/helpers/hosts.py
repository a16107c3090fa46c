"""A web server on loopback."""

import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        time.sleep(server.delay)
        # As for a real server, `%2f` and `%2F` are the same.
        files = {unquote(path): body for path, body in server.files.items()}
        body = files.get(unquote(self.path))
        tag = f'"{hash(body)}"'
        if self.path in server.redirects:
            status = 302
        elif body is None:
            status = 404
        elif self.headers["If-None-Match"] == tag:
            status = 304
        else:
            status = 200
        server.statuses.append(status)
        server.authorizations.append(self.headers["Authorization"])
        server.proxy_authorizations.append(self.headers["Proxy-Authorization"])
        self.send_response(status)
        self.send_header("ETag", tag)
        if status == 302:
            self.send_header("Location", server.redirects[self.path])
        for name, value in server.extra_headers.items():
            self.send_header(name, value)
        self.end_headers()
        if status == 200:
            self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@contextmanager
def serving():
    """Run a server that answers from its `files` and `redirects`, by path, and notes what it was asked."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files = {}
        server.redirects = {}
        server.extra_headers = {}
        server.delay = 0
        server.statuses = []
        server.authorizations = []
        server.proxy_authorizations = []
        server.origin = f"http://127.0.0.1:{server.server_port}"
        server.handle_error = lambda request, address: None
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            server.shutdown()
