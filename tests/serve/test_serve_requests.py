"""What the server answers, and what it refuses."""

import json
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from docbuild.cli.serve import serve
from docbuild.serve.server import listen
from tests.helpers.platforms import HAS_SYMLINKS, IS_WINDOWS
from tests.helpers.previews import eventually, previewing
from tests.helpers.sites import Site, snapshot

SITE = """
-- index.md --
# Home
-- guide/index.md --
# Guide
-- guide/café 50%.md --
# Accents
-- old.md --
---
redirect_url: guide/index.html
---
-- logo.svg --
<svg>0123456789</svg>
-- _redirects --
/docs/blog/* https://example.org/news/:splat 302
/docs/part /docs/#top
-- secret.txt --
classified
-- t/x --
"""


@pytest.fixture(scope="module", params=["live", "built"])
def server(request, tmp_path_factory):
    top = {"docbuild": {"host": "netlify", "baseUrl": "https://example.org/docs/"}}
    site = Site(tmp_path_factory.mktemp("project"), SITE, top=top, resource=["*.svg", "_redirects"])
    if request.param == "built":
        site.build()
    with previewing(
        site.root, "serve", *(["_site"] if request.param == "built" else []), "--allow-host", "docs.test"
    ) as preview:
        assert preview.get("/docs/").status == 200
        preview.folder = site.root / ("_site" if request.param == "built" else ".docbuild/preview/site")
        preview.root, preview.is_live = site.root, request.param == "live"
        yield preview


@pytest.mark.parametrize(
    ("path", "status", "kind", "text"),
    [
        ("/docs/", 200, "text/html; charset=utf-8", "Home"),
        ("/docs/guide/?x=1", 200, "text/html; charset=utf-8", "Guide"),
        ("/docs/guide/caf%C3%A9%2050%25.html", 200, "text/html; charset=utf-8", "Accents"),
        ("/docs/guide/caf%C3%A9%2050%25", 200, "text/html; charset=utf-8", "Accents"),
        ("/docs/logo.svg", 200, "image/svg+xml", "<svg>"),
        ("/docs/public/docbuild.css", 200, "text/css; charset=utf-8", "--db-"),
        ("/docs/a/b/gone.png", 404, "text/html; charset=utf-8", "Page not found"),
        ("/elsewhere/index.html", 404, "text/html; charset=utf-8", 'href="/docs/public/docbuild.css'),
    ],
)
def test_answers_as_a_host(server, path, status, kind, text):
    response = server.get(path)
    assert (response.status, response.headers["Content-Type"]) == (status, kind)
    assert text in response.text


@pytest.mark.parametrize(
    ("path", "status", "location"),
    [
        ("/docs", 302, "/docs/"),
        ("/docs/guide?x=1", 301, "/docs/guide/?x=1"),
        ("/docs/old.html", 301, "/docs/guide/index.html"),
        ("/docs/part?x=1", 301, "/docs/?x=1#top"),
        ("/docs/blog/a/b", 302, "https://example.org/news/a/b"),
    ],
)
def test_redirects(server, path, status, location):
    response = server.get(path)
    assert (response.status, response.headers["Location"]) == (status, location)


def test_root_leads_to_the_site(server):
    assert server.get("/").status == (302 if server.is_live else 200)


def test_only_a_live_page_gets_the_script(server):
    assert ("/__docbuild/client.js" in server.get("/docs/").text) == server.is_live
    assert (server.root / "_site").exists() != server.is_live


def test_range_and_head(server):
    part = server.get("/docs/logo.svg", Range="bytes=5-8")
    assert (part.status, part.text, part.headers["Content-Range"]) == (206, "0123", "bytes 5-8/22")
    assert server.get("/docs/logo.svg", Range="bytes=900-").status == 416
    head = server.get("/docs/logo.svg", "HEAD")
    assert (head.status, head.text, head.headers["Content-Length"]) == (200, "", "22")


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:1"}, 200),
        ({"Host": "[::1]:1"}, 200),
        ({"Host": "DOCS.test", "Origin": "https://docs.test"}, 200),
        ({"Host": "rebound.test"}, 403),
        ({"Host": "localhost.rebound.test"}, 403),
        ({"Host": "a b"}, 400),
        ({"Origin": "http://other.test"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_host_and_origin(server, headers, status):
    assert server.get("/docs/", **headers).status == status


def test_socket_is_only_for_the_previews_own_pages(server):
    address = f"ws://127.0.0.1:{server.port}/__docbuild/live"
    with pytest.raises(InvalidStatus):
        connect(address, origin="http://other.test", proxy=None)
    if server.is_live:
        with connect(address, origin=f"http://127.0.0.1:{server.port}", proxy=None) as tab:
            tab.send(json.dumps(["/docs/", "/docs/../secret.txt"]))
            assert list(json.loads(tab.recv(30))["versions"]) == ["/docs/"]


@pytest.mark.parametrize("method", ["PUT", "POST", "DELETE", "PATCH"])
def test_nothing_writes(server, method):
    assert server.get("/docs/logo.svg", method).status == 405
    assert server.get("/docs/logo.svg").status == 200


def test_serves_nothing_outside_the_site(server):
    server.get("/docs/gone")
    if HAS_SYMLINKS:
        (server.folder / "up").symlink_to(server.root)
        (server.folder / "link.txt").symlink_to(server.root / "secret.txt")
    (server.folder / ".git").mkdir()
    (server.folder / ".git/config").write_text("classified")
    climbs = ["../", "..%2f", "%2e%2e/", "%2E%2E%2F", "..\\", "..%5c", "%252e%252e/", "..%c0%af", "....//"]
    paths = [f"/docs/{climb * depth}secret.txt" for climb in climbs for depth in (1, 3)]
    paths += ["/docs/up/secret.txt", "/docs/link.txt", "/docs/.git/config", f"/docs/{server.root}/secret.txt"]
    paths += ["/docs/secret.txt", "/docs/logo.svg%00", "/docs/.docbuild-manifest.json", "/__docbuild/app.py"]
    for path in [*paths, "//example.org/guide", "/docs/" + "x" * 5000]:
        response = server.get(path)
        assert (path, response.status in (400, 404), "classified" in response.text) == (path, True, False)


@pytest.mark.parametrize(
    "request_bytes",
    [
        b"nonsense\r\n\r\n",
        b"\x16\x03\x01\x02\x00\x01\r\n\r\n",
        b"GET / HTTP/1.1\r\n\r\n",
        b"GET /%zz HTTP/1.1\r\nHost: localhost\r\n\r\n",
        b"GET /%ff HTTP/1.1\r\nHost: localhost\r\n\r\n",
        b"GET /\xff HTTP/1.1\r\nHost: localhost\r\n\r\n",
        b"GET * HTTP/1.1\r\nHost: localhost\r\n\r\n",
        b"GET / HTTP/1.1\r\nHost: localhost\r\nContent-Length: -1\r\n\r\n",
    ],
)
def test_malformed_request_gets_400_and_the_server_stays_up(server, request_bytes):
    assert server.status_of_raw(request_bytes) == 400
    assert server.get("/docs/").status == 200


def test_busy_port(site, cli):
    built = site("-- a.md --\n").build()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        prelude = f"from docbuild.serve import server; server.DEFAULT_PORT = {port}"
        with previewing(built.root, "serve", "_site", port=None, prelude=prelude) as preview:
            assert port < preview.port < port + 100
        done = cli("serve", "_site", "-n", "127.0.0.1", "-p", str(port), cwd=built.root)
        assert (done.returncode, done.stderr) == (
            1,
            f"Error: cannot serve on 127.0.0.1:{port}: Address already in use\n",
        )


def test_build_serves_the_folder_and_base_path_of_its_flags(site):
    flags = ["--serve", "-o", "out", "--base-url", "https://example.com/manual/"]
    with previewing(site("-- a.md --\n").root, "build", *flags) as preview:
        assert preview.get("/manual/a.html").status == 200


@pytest.mark.parametrize("served", [".", "_site"])
def test_root_with_no_index_leads_to_the_first_page(site, served):
    built = site(
        "-- CHANGES.md --\n-- my docs/README.md --\n-- my docs/deep/index.md --\n-- toc.yml --\n[]"
    ).build()
    assert 'class="db-brand" href="my%20docs/README.html"' in (built.root / "_site/CHANGES.html").read_text("utf-8")
    with previewing(built.root, "serve", served) as preview:
        answer = preview.get("/")
        assert (answer.status, answer.headers["Location"]) == (302, "/my%20docs/README.html")
        assert preview.get("/my%20docs/").status == 404


def test_binds_loopback_by_default():
    listener = listen(next(flag.default for flag in serve.params if flag.name == "hostname"), 0)
    addresses = {opened.getsockname()[0] for opened in listener.sockets}
    for opened in listener.sockets:
        opened.close()
    assert addresses and addresses <= {"127.0.0.1", "::1"}


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 0), (signal.SIGTERM, 0), (None, 1 if IS_WINDOWS else -9)]
)
def test_ends_during_a_build_with_no_process_left(site, number, status):
    project = site("-- _site/mine.html --\n")
    for page in range(400):
        project.write(f"p{page}.md", "*a* `b` [c](#d)\n\n" * 200)
    with previewing(project.root) as preview:
        eventually(lambda: any((project.root / ".docbuild/models").glob("*")))
        with socket.create_connection(("127.0.0.1", preview.port)):
            assert preview.stop(number) == status
    assert (preview.builds, list(snapshot(project.root / "_site"))) == (0, ["mine.html"])


def test_ends_while_requests_keep_coming(site):
    def ask_until_refused(preview):
        with suppress(OSError, HTTPException):
            while True:
                answers.append(preview.get("/public/docbuild.css").status)

    built = site("-- a.md --\n-- t/x --\n").build()
    answers = []
    for _ in range(4):
        answers.clear()
        with ThreadPoolExecutor(8) as pool, previewing(built.root, "serve", "_site") as preview:
            for _ in range(8):
                pool.submit(ask_until_refused, preview)
            eventually(lambda: answers.count(200) > 30)
            assert preview.stop() == 0
