"""Fixtures that drive Chromium. pyproject.toml loads them for every test."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from docbuild.diagnostics.finding import FindingError
from docbuild.formats.parsed_file import ParsedFile
from docbuild.pdf.find_browser import find_browser
from docbuild.project.config.node import ConfigNode

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
DESKTOP = {"width": 1360, "height": 900}
PHONE = {"width": 320, "height": 640}


def installed_browser():
    try:
        return find_browser(ConfigNode.of(ParsedFile("", "", "")), Path())
    except FindingError:
        return None


# Playwright keeps an event loop running in this thread, which must not outlast the module that needs it.
@pytest.fixture(scope="module")
def chromium():
    program = shutil.which("chromium") or installed_browser()
    if not program or not find_spec("playwright"):
        lacking = (
            "Playwright (the extra `test`)" if program else "Chromium, Chrome or Edge (apt-get install chromium)"
        )
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"browser tests need {lacking}")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def browse(chromium):
    """`browse(address, **options of a context)` gives a page in a new profile.

    `page.refused` lists its requests to anything but files and loopback, which are aborted. `page.errors` lists
    its uncaught exceptions and violations of a Content Security Policy, and any left there fails the test.
    """
    pages = []

    def is_outside(address):
        return not address.startswith("file:") and urlsplit(address).hostname not in ("127.0.0.1", "localhost")

    def open_page(address=None, **options):
        context = chromium.new_context(**{"viewport": DESKTOP, **options})
        context.set_default_timeout(15_000)
        page = context.new_page()
        page.errors, page.refused = [], []
        pages.append(page)
        context.route(is_outside, lambda route: (page.refused.append(route.request.url), route.abort()))
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and page.errors.append(line.text))
        if address:
            page.goto(address)
        return page

    yield open_page
    for page in pages:
        page.context.close()
    assert [error for page in pages for error in page.errors] == []


class StaticHandler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        base = self.server.base
        return super().translate_path(path[len(base) - 1 :]) if path.startswith(base) else ""

    def send_error(self, code, message=None, explain=None):
        page = self.server.folder / "404.html"
        self.send_response(code)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(page.read_bytes() if page.exists() else b"")

    def end_headers(self):
        for name, value in self.server.headers.items():
            self.send_header(name, value)
        super().end_headers()

    def log_message(self, *arguments):
        pass


@pytest.fixture
def static_host():
    """`static_host(folder, base, headers)` serves a built site on loopback, and gives the address of its root."""
    servers = []

    def host(folder, base="/", headers=None):
        server = ThreadingHTTPServer(("127.0.0.1", 0), partial(StaticHandler, directory=folder))
        server.folder, server.base, server.headers = folder, base, headers or {}
        server.handle_error = lambda request, address: None
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        servers.append(server)
        return f"http://127.0.0.1:{server.server_port}{base}"

    yield host
    for server in servers:
        server.shutdown()
        server.server_close()
