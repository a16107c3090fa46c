import base64
import gzip
import io
import json
import zipfile
import zlib

import pytest

from docbuild.links import map_reader, xref_maps
from docbuild.system import http as download
from tests.helpers.hosts import serving

MAP = json.dumps({"references": [{"uid": "far", "name": "Far", "href": "api/far.html"}]}).encode()
PAGE = "-- a.md --\n<xref:far>\n"


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            archive.writestr(f"{name}.yml", data)
    return buffer.getvalue()


@pytest.fixture
def host():
    with serving() as server:
        server.files, server.url = {"/v1/map.json": MAP}, f"{server.origin}/v1/"
        yield server


@pytest.mark.parametrize(
    "data",
    [
        MAP,
        gzip.compress(MAP),
        b"### YamlMime:XRefMap\nreferences:\n- {uid: far, name: Far, href: api/far.html}",
        zipped(xrefmap="redirections: [{uidPrefix: f, href: more.yml}]", more=MAP),
        b"# Sphinx inventory version 2\n#\n#\n#\n" + zlib.compress(b"far py:class 1 api/$ Far\n"),
    ],
    ids=["json", "gzip", "yaml", "zip", "inventory"],
)
def test_local_map_in_each_form(site, data):
    bases = {"docbuild": {"xrefBaseUrls": {"inc/map": "https://example.org/v1/"}}}
    built = site(PAGE, xref="inc/map", top=bases).write("inc/map", data).build()
    assert built.codes == []
    assert built.html("a.html").startswith('<p><a class="xref" href="https://example.org/v1/api/far')


def test_one_site_reads_the_map_of_another(site):
    first = site("-- b.md --\n---\nuid: '1.10'\n---\n# B\n", sitemap={"baseUrl": "https://example.org/x"}).build()
    second = site("-- a.md --\n<xref:1.10>\n", xref="inc/m.yml").write("inc/m.yml", first.read("xrefmap.yml"))
    assert 'href="https://example.org/x/b.html">B<' in second.remove("b.md").build().html("a.html")


@pytest.mark.parametrize("data", [b"{", b"\x1f\x8b junk", b"PK\x03\x04 junk", b"- a", b"references: 3"])
def test_unreadable_map_is_said_at_its_place_in_the_config(site, data):
    built = site("-- a.md --\n", xref="inc/map").write("inc/map", data).build()
    assert (built.finding.code, built.finding.location.pointer) == ("XrefMapUnavailable", "/build/xref")


def test_map_is_indexed_once(site, monkeypatch):
    built = site(PAGE, xref="inc/map").write("inc/map", MAP).build()
    monkeypatch.setattr(xref_maps, "read_map", None)
    assert built.write("b.md", "<xref:far>").build().html("b.html") == built.html("a.html")


def test_damaged_index_is_made_again(site):
    built = site(PAGE, xref="inc/map").write("inc/map", MAP).build()
    next((built.root / ".docbuild/xref").glob("*.index")).write_bytes(b"junk")
    assert built.build().codes == []


def test_download_is_kept_checked_and_used_offline(site, host):
    built = site(PAGE, xref=f"{host.url}map.json").build().build()
    assert host.statuses == [200, 304]
    assert f'href="{host.url}api/far.html">Far<' in built.html("a.html")
    host.files["/v1/map.json"] = MAP.replace(b"Far", b"Further")
    assert ">Further<" in built.build().html("a.html")
    host.files.clear()
    assert ">Further<" in built.build().html("a.html")
    assert (built.codes, len(built.infos("XrefMapStale"))) == ([], 1)


def test_fresh_download_is_not_asked_for_again(site, host):
    host.extra_headers["Cache-Control"] = "max-age=600"
    site(PAGE, xref=f"{host.url}map.json").build().build()
    assert host.statuses == [200]


def test_slow_host_times_out_and_the_build_says_what_it_lacks(site, host, monkeypatch):
    monkeypatch.setattr(download, "TIMEOUT_SECONDS", 0.05)
    host.delay = 0.3
    built = site(PAGE, xref=f"{host.url}map.json?token=secret").build()
    assert built.codes == ["UidNotFound", "XrefMapUnavailable"]
    assert built.findings[1].message == f"cannot read the xref map `{host.url}map.json`: timed out"


def test_downloaded_map_cannot_redirect_to_a_local_file(site, host, tmp_path):
    (tmp_path / "local.json").write_bytes(MAP)
    redirection = {"redirections": [{"href": (tmp_path / "local.json").as_uri()}]}
    host.files["/v1/map.json"] = json.dumps(redirection).encode()
    assert site(PAGE, xref=f"{host.url}map.json").build().codes == ["UidNotFound", "XrefMapUnavailable"]


@pytest.mark.parametrize(
    "data",
    [zipped(xrefmap=bytes(2 << 20)), b"# Sphinx inventory version 2\n#\n#\n#\n" + zlib.compress(bytes(2 << 20))],
    ids=["zip", "inventory"],
)
def test_map_that_unpacks_too_large_is_refused(site, monkeypatch, data):
    for name in ("MAX_UNPACKED_BYTES", "MAX_FILE_BYTES"):
        monkeypatch.setattr(map_reader, name, 1 << 20)
    built = site("-- a.md --\n", xref="inc/map").write("inc/map", data).build()
    assert built.finding.code == "TooLarge" and "over 1 MB" in built.finding.message


@pytest.mark.parametrize("headers", [{}, {"Content-Length": str(1 << 40)}])
def test_download_that_is_too_large_is_refused(site, host, monkeypatch, headers):
    monkeypatch.setattr(download, "MAX_BYTES", 1 << 20)
    host.files["/v1/map.json"], host.extra_headers = bytes(2 << 20), headers
    built = site("-- a.md --\n", xref=f"{host.url}map.json").build()
    assert built.finding.code == "TooLarge" and "over 1 MB" in built.finding.message


def test_password_in_a_maps_address_is_sent_and_never_shown(site, host):
    url = host.url.replace("//", "//me:hunter22@")
    built = site(PAGE, xref=[f"{url}map.json", f"{url}missing.json"]).build()
    assert host.authorizations[0] == "Basic " + base64.b64encode(b"me:hunter22").decode()
    assert f'href="{host.url}api/far.html"' in built.read("a.html") and "hunter22" not in built.finding.message
