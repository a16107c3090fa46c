"""Xref maps and external links, against servers on loopback that behave as real ones do."""

import json
import zlib

import pytest

from docbuild.linkcheck.http_probe import Prober
from docbuild.project.config.hosting import ExternalLinks
from docbuild.system.freshness import seconds_fresh
from docbuild.system.http import download
from tests.helpers.hosts import Handler, serving

NOON = "Tue, 01 Dec 2026 12:00:00 GMT"


@pytest.fixture
def host():
    with serving() as server:
        yield server


def test_links_of_a_moved_map_start_at_its_new_place_and_the_password_follows(site, host):
    first = {"references": [{"uid": "a", "href": "api/a.html"}], "redirections": [{"href": "more/map.json"}]}
    host.files["/new/map.json"] = json.dumps(first).encode()
    host.files["/new/more/map.json"] = json.dumps({"references": [{"uid": "b", "href": "b.html"}]}).encode()
    host.redirects["/old/map.json"] = "/new/map.json"
    built = site("-- a.md --\n<xref:a> <xref:b>\n", xref=host.origin.replace("//", "//me:pw@") + "/old/map.json")
    online = built.build().html("a.html")
    assert f'"{host.origin}/new/api/a.html"' in online and f'"{host.origin}/new/more/b.html"' in online
    assert host.authorizations == ["Basic bWU6cHc="] * 3
    host.files.clear()
    assert built.build().html("a.html") == online


@pytest.mark.parametrize(
    ("headers", "seconds"),
    [
        ({"Cache-Control": "public, max-age=600"}, 600),
        ({"Cache-Control": "max-age=600", "Age": "450"}, 150),
        ({"Cache-Control": "max-age=600", "Age": "900"}, 0),
        ({"Cache-Control": "no-cache, max-age=600"}, 0),
        ({"Cache-Control": "Max-Age=600, no-store"}, 0),
        ({"Cache-Control": "s-maxage=600"}, 0),
        ({"Date": NOON, "Expires": NOON.replace("12:00", "12:05")}, 300),
        ({"Expires": "0"}, 0),
    ],
)
def test_how_long_a_download_is_fresh(headers, seconds):
    assert seconds_fresh(headers, now=0) == seconds


def test_not_modified_makes_a_copy_fresh_again(host, tmp_path):
    host.files["/map"] = b"content"
    download(f"{host.origin}/map", tmp_path)
    host.extra_headers["Cache-Control"] = "max-age=600"
    contents = [download(f"{host.origin}/map", tmp_path).content for _ in range(2)]
    assert (host.statuses, contents) == ([200, 304], [b"content"] * 2)


def test_link_works_at_a_server_that_hangs_up_on_head(host):
    class HangsUp(Handler):
        def do_HEAD(self):
            self.close_connection = True

    host.RequestHandlerClass = HangsUp
    host.files["/page"] = b"here"
    ((_, status),) = Prober(ExternalLinks()).check_all([f"{host.origin}/page"])
    assert status.state == "works"


def test_inventory_has_each_label_in_lower_case_too(site):
    built = site("-- a.md --\n---\nuid: My.Widget\n---\n# W\n").build()
    lines = zlib.decompress((built.root / "_site/objects.inv").read_bytes().split(b"\n", 4)[4]).splitlines()
    assert lines == [b"My.Widget std:label -1 a.html W", b"my.widget std:label -1 a.html W"]
