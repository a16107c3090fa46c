"""The HTTP client, against servers on loopback."""

import gzip
import socket

import pytest

from docbuild.system.http import download
from tests.helpers.hosts import serving


@pytest.fixture
def host():
    with serving() as server:
        server.files["/file"] = b"content"
        yield server


def test_password_does_not_follow_a_redirect(host, tmp_path):
    with serving() as storage:
        storage.files["/stored"] = b"stored"
        host.redirects["/moved"] = f"{storage.origin}/stored"
        assert download(host.origin.replace("//", "//me:p%40ss@") + "/moved", tmp_path)[:2] == (b"stored", None)
    assert (host.authorizations, storage.authorizations) == (["Basic bWU6cEBzcw=="], [None])


@pytest.mark.parametrize(
    ("target", "message"), [("/moved", "redirects more than 10 times"), ("file:///nothing", "no web address")]
)
def test_redirect_that_cannot_be_followed(host, tmp_path, target, message):
    host.redirects["/moved"] = target
    with pytest.raises(ValueError, match=message):
        download(f"{host.origin}/moved", tmp_path)


def test_compressed_body_is_unpacked(host, tmp_path):
    host.files["/file"] = gzip.compress(b"content")
    host.extra_headers["Content-Encoding"] = "gzip"
    assert download(f"{host.origin}/file", tmp_path)[:2] == (b"content", None)


def test_body_that_is_cut_short_is_refused(host, tmp_path):
    host.extra_headers["Content-Length"] = "100"
    with pytest.raises(ValueError, match="the download was cut short"):
        download(f"{host.origin}/file", tmp_path)


def test_proxy_gets_its_password_and_is_passed_by_for_exempt_hosts(host, tmp_path, monkeypatch):
    url = f"{host.origin}/file"
    with serving() as proxy:
        proxy.files[url] = b"by proxy"
        monkeypatch.setenv("http_proxy", proxy.origin.replace("http://", "me:p%40ss@"))
        assert download(url, tmp_path)[:2] == (b"by proxy", None)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        assert download(url, tmp_path)[:2] == (b"content", None)
    assert (proxy.proxy_authorizations, host.proxy_authorizations) == (["Basic bWU6cEBzcw=="], [None])


def test_refused_connection_says_whether_it_was_the_proxy(tmp_path, monkeypatch):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        origin = f"http://127.0.0.1:{not_listening.getsockname()[1]}"
        with pytest.raises(ValueError, match=r"^\[\w+ \d+\] .*refused"):
            download(f"{origin}/file", tmp_path)
        monkeypatch.setenv("http_proxy", origin)
        with pytest.raises(ValueError, match=r"^the proxy failed: .*refused"):
            download(f"{origin}/file", tmp_path)
