"""Every link here leads to a server of the test's own, on loopback."""

import socket
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise

import pytest

from docbuild import Options
from docbuild.diagnostics.finding import discard_finding
from docbuild.linkcheck import http_probe
from docbuild.linkcheck.checker import ExternalLinkChecker
from docbuild.linkcheck.collect import external_links
from docbuild.project.config.load import load_project
from docbuild.system.http_client import is_link_local


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        with server.lock:
            server.requests.append((self.command, self.path, time.monotonic()))
            server.cookies.append(self.headers["Cookie"])
            server.open += 1
            server.most_open = max(server.most_open, server.open)
        time.sleep(server.delay)
        status, headers = server.answer(self.command, self.path)
        with server.lock:
            server.open -= 1
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()

    do_HEAD = do_GET

    def log_message(self, *arguments):
        pass


@pytest.fixture
def far(monkeypatch):
    monkeypatch.setattr(http_probe, "FIRST_PAUSE_SECONDS", 0.01)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.open, server.most_open, server.delay = [], 0, 0, 0
        server.cookies = []
        server.lock, server.url = threading.Lock(), f"http://127.0.0.1:{server.server_port}"
        server.answer = lambda method, path: (200 if path.startswith("/ok") else 404, {})
        server.handle_error = lambda request, address: None
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def check(site, far):
    """`@` in the text is the server's address. Gives each finding's place and message."""

    def run(text, links=None, top=None, **options):
        own = {"externalLinks": links or {}}
        made = site(text.replace("@", far.url), top={"docbuild": own, **(top or {})})
        run.result = ExternalLinkChecker().run(made.root, Options(**options))
        assert not made.has("")
        return [
            f"{finding.location.file}:{finding.location.line}:{finding.location.column} "
            + finding.message.replace(far.url, "@")
            for finding in run.result.findings
            if finding.code.endswith("ExternalLink")
        ]

    return run


def test_broken_link_is_reported_where_it_is_written(check, far):
    found = check("""
        -- a.md --
        # A
        `@/gone` and [fine](@/ok) and [near](@/ok/gone)
        ```
        curl @/gone @/sample
        ```
        See [this](@/gone#part), <@/x_(y)>, @/bare. ![](@/é.png)
        <a href="@/q?a=1&amp;b=2">raw</a> [ref]

        [!INCLUDE [note](inc/note.md)]

        [ref]: <@/with space>
        -- b.md --
        [!INCLUDE [note](inc/note.md)]
        -- inc/note.md --

        [@/gone](@/gone)
        -- old.md --
        ---
        redirect_url: @/moved
        ---
        -- faq.yml --
        ### YamlMime:FAQ
        title: Questions
        summary: "Read [more](@/typed)."
        sections: []
        -- toc.yml --
        - name: Away
          href: @/listed
        - href: a.md
        """)
    assert [(line.split(":")[0], int(line.split(":")[1]), line.split("`")[1]) for line in found] == [
        ("a.md", 6, "@/gone"),
        ("a.md", 6, "@/x_(y)"),
        ("a.md", 6, "@/bare"),
        ("a.md", 6, "@/%C3%A9.png"),
        ("a.md", 7, "@/q?a=1&b=2"),
        ("a.md", 11, "@/with%20space"),
        ("faq.yml", 3, "@/typed"),
        ("inc/note.md", 2, "@/gone"),
        ("old.md", 2, "@/moved"),
        ("toc.yml", 2, "@/listed"),
    ]
    assert found[0] == "a.md:6:12 `@/gone` is broken: the answer is 404 Not Found"
    asked = [path for method, path, _ in far.requests if method == "HEAD"]
    assert len(asked) == len(set(asked)) and "/sample" not in asked and check.result.ok


def test_links_from_the_root_url_and_bare_hosts_are_found(site):
    """Only listed: nothing is asked."""
    text = "-- a.md --\n[x](/azure/x) www.example.org/y\n"
    built = site(text, top={"docbuild": {"rootUrl": "https://example.com/en"}}).build()
    found = external_links(load_project(built.root, Options(), discard_finding), built.result.output)
    columns = {url.partition("//")[2]: places[0].column for url, places in found.items()}
    assert columns == {"example.com/en/azure/x": 5, "www.example.org/y": 15}


def test_each_kind_of_answer(check, far):
    def answer(method, path):
        redirects = {"/hop": "/ok", "/lost": "/404", "/loop": "/loop", "/file": "file:///nothing"}
        if path in redirects:
            return 302, {"Location": redirects[path]}
        return {"/ok": 200, "/get": 200 if method == "GET" else 405}.get(path) or int(path[1:]), {}

    far.answer = answer
    text = "-- a.md --\n" + "\n\n".join(
        f"<@/{path}>" for path in ["hop", "get", "lost", "loop", "file", 403, 500, 503]
    )
    assert [line.partition(" ")[2] for line in check(text + "\n\n<http://127.0.0.1:port/>")] == [
        "`@/lost` is broken: the answer is 404 Not Found after a redirect",
        "`@/loop` is broken: it redirects more than 10 times",
        "`@/file` could not be checked: it redirects to what is not a web address",
        "`@/403` could not be checked: the answer is 403 Forbidden",
        "`@/500` is broken: the answer is 500 Internal Server Error",
        "`@/503` could not be checked: the answer is 503 Service Unavailable",
        "`http://127.0.0.1:port/` is broken: the address is malformed",
    ]


def test_working_links_are_cached_and_broken_ones_asked_again(check, far):
    def asked(**settings):
        far.requests.clear()
        check("-- a.md --\n<@/ok> <@/gone> <@/skip?me/x>", **settings)
        return {path for _, path, _ in far.requests}

    links = {"ignore": "http://*/skip?me"}
    assert asked(links=links) == {"/ok", "/gone"}
    assert asked(links=links) == {"/gone"}
    assert "/ok" in asked(links=links, cache=False) and "/ok" in asked(links={"cacheHours": 0})


def test_one_host_gets_no_more_requests_at_a_time_than_set(check, far):
    far.delay = 0.03
    assert check("-- a.md --\n" + " ".join(f"<@/ok{n}>" for n in range(12)), {"perHost": 3}) == []
    assert len(far.requests) == 12 and 1 < far.most_open <= 3


@pytest.mark.parametrize("header", [lambda: "1", lambda: formatdate(time.time() + 2, usegmt=True)])
def test_retry_after_pauses_the_whole_host(check, far, header):
    far.answer = lambda method, path: (429, {"Retry-After": header()}) if len(far.requests) == 1 else (200, {})
    assert check("-- a.md --\n<@/a> <@/b>", {"perHost": 1}) == []
    pauses = [after[2] - before[2] for before, after in pairwise(far.requests)]
    assert len(pauses) == 2 and pauses[0] >= 0.99


def test_host_that_asks_for_a_long_pause_is_left_alone(check, far):
    far.answer = lambda method, path: (503, {"Retry-After": "3600"})
    found = check("-- a.md --\n<@/a> <@/b>", {"perHost": 1})
    assert len(far.requests) == 1 and len(found) == 2 and "a pause of 3,600 seconds" in found[1]


def test_rules_can_make_a_broken_link_an_error(check, cli, tmp_path):
    check("-- a.md --\n<@/gone>", top={"rules": {"BrokenExternalLink": "error"}})
    done = cli("check", "--external", "--format", "github", cwd=tmp_path / "project")
    assert done.returncode == 1 and "::error file=a.md,line=1,col=2" in done.stdout


def test_which_addresses_are_link_local():
    """A test of the rule alone, which opens no connection."""
    assert all(map(is_link_local, ["169.254.7.7", "::ffff:169.254.7.7", "fe80::7"]))
    assert not any(map(is_link_local, ["127.0.0.1", "::1", "192.0.2.1"]))


def test_link_local_address_is_never_connected_to(check, far, monkeypatch):
    """The connect call is replaced first, so that only the test's own server can be reached."""
    refused = []
    real_connect = socket.socket.connect

    def connect_to_own_server_only(self, address):
        if address[:2] != ("127.0.0.1", far.server_port):
            refused.append(address)
            raise ConnectionRefusedError
        real_connect(self, address)

    monkeypatch.setattr(socket.socket, "connect", connect_to_own_server_only)
    far.answer = lambda method, path: (302, {"Location": "http://169.254.7.7/"})
    found = check("-- a.md --\n<http://169.254.7.7/a>\n\n[b](http://[fe80::7]/b)\n\n<@/hop>")
    assert refused == []
    assert [line.rpartition(": ")[2] for line in found] == ["link-local addresses are never asked"] * 3


def test_cookie_is_sent_back(check, far):
    def answer(method, path):
        if far.cookies[-1] == "seen=1":
            return 200, {}
        return 302, {"Location": path, "Set-Cookie": "seen=1"}

    far.answer = answer
    assert check("-- a.md --\n<@/a>") == []
    assert far.cookies == [None, "seen=1"]
