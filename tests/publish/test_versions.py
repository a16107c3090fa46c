import json
import re

import pytest

from docbuild.generators import sitemap
from docbuild.hosting.redirect_page import redirect_target
from docbuild.publish.folder import Folder
from docbuild.publish.version_list import VersionList
from tests.helpers.publishing import PAGES, publish, small_site, versions
from tests.helpers.sites import snapshot

BASE = "https://example.org/docs/"
MOVED = "-- old.md --\n    ---\n    redirect_url: guide/a.html\n    ---\n"


@pytest.fixture
def www(tmp_path):
    return tmp_path / "www"


@pytest.fixture
def two(site, www):
    """Version 1.0 has guide/b, and 2.0 has new in its place."""
    docs = small_site(site, PAGES + MOVED, baseUrl=BASE, host="netlify")
    publish(docs, www, "--version", "1.0", "--alias", "latest")
    publish(docs.remove("guide/b.md").write("new.md", "# New"), www, "--version", "2.0", "--alias", "latest")
    return docs


def canonical(file):
    return re.search(r'<link rel="canonical" href="(.*?)"', file.read_text("utf-8"))[1]


def test_versions_lie_side_by_side_and_the_alias_moves(two, www):
    assert json.loads((www / "versions.json").read_text("utf-8")) == {
        "format": 1,
        "latest": "2.0",
        "versions": [
            {"version": "2.0", "aliases": ["latest"], "home": "index.html"},
            {"version": "1.0", "aliases": [], "home": "index.html"},
        ],
    }
    assert snapshot(www / "latest") == snapshot(www / "2.0") and (www / "1.0/guide/b.html").exists()
    assert redirect_target((www / "index.html").read_bytes()) == "latest/index.html"
    assert 'href="/docs/2.0/public/' in (www / "404.html").read_text("utf-8")
    assert f"<loc>{BASE}latest/new.html<" in (www / "sitemap.xml").read_text("utf-8")
    assert "Nothing to do" in publish(two, www, "--version", "2.0").stderr


def test_canonical_link_names_the_latest_only_where_the_page_is_there(two, www):
    for folder in ("1.0", "2.0", "latest"):
        assert canonical(www / folder / "guide/a.html") == f"{BASE}latest/guide/a.html"
    assert canonical(www / "1.0/guide/b.html") == f"{BASE}1.0/guide/b.html"
    publish(two.write("guide/b.md", "# Back"), www, "--version", "2.0")
    assert canonical(www / "1.0/guide/b.html") == f"{BASE}latest/guide/b.html"


def test_rules_of_all_versions_are_at_the_root(two, www):
    rules = (www / "_redirects").read_text("utf-8").splitlines()
    for folder in ("1.0", "2.0", "latest"):
        assert f"/docs/{folder}/old.html /docs/{folder}/guide/a.html 301!" in rules
    assert not (www / "2.0/_redirects").exists()


def test_old_version_with_other_settings_leaves_the_root_alone(two, www, site):
    before = {
        path: data for path, data in snapshot(www).items() if path.startswith(("2.0/", "latest/", "_", "404"))
    }
    publish(small_site(site), www, "--version", "1.0")
    assert before.items() <= snapshot(www).items()


def test_removing_the_latest_hands_its_place_on(two, www):
    (www / "2.0/theirs.txt").write_text("kept")
    assert "remove latest/new.html" in versions("remove", www, "2.0", "--dry-run").stdout
    assert versions("list", www).stdout == "2.0 [latest]\n1.0\n"
    versions("remove", www, "2.0")
    assert json.loads(versions("list", www, "--json").stdout)["latest"] == "1.0"
    assert not (www / "latest").exists() and canonical(www / "1.0/index.html") == f"{BASE}1.0/index.html"
    assert redirect_target((www / "index.html").read_bytes()) == "1.0/index.html"
    assert "latest" not in (www / "_redirects").read_text("utf-8")
    assert "has no version `../www`" in versions("remove", www, "../www", status=1).stderr
    versions("remove", www, "1.0")
    assert list(snapshot(www)) == ["2.0/theirs.txt"]


def test_removing_an_alias_keeps_its_version(two, www):
    versions("remove", www, "latest")
    assert versions("list", www).stdout == "2.0\n1.0\n" and not (www / "latest").exists()
    assert canonical(www / "1.0/index.html") == f"{BASE}2.0/index.html"


def test_removal_that_was_cut_short_can_be_run_again(two, www, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Folder, "remove", lambda self, paths: dict.fromkeys(paths, "busy"))
        versions("remove", www, "2.0", status=1)
    versions("remove", www, "2.0")
    assert [path.name for path in www.iterdir() if path.is_dir()] == ["1.0"]


def test_what_would_replace_a_version_by_mistake_is_refused(two, www):
    before = snapshot(www)
    for flags, words in [
        ([], "has versions"),
        (["--version", "latest"], "is an alias of `2.0`"),
        (["--version", "3.0", "--alias", "1.0"], "is a version"),
        (["--version", "Latest"], "letter case"),
    ]:
        assert words in publish(two, www, *flags, status=1).stderr
    assert snapshot(www) == before


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"format": 2}', "has format 2"),
        ('[{"version": "1.0", "title": "1.0", "aliases": []}]', "another tool's"),
    ],
)
def test_list_that_cannot_be_read_is_left_alone(site, www, text, words):
    www.mkdir()
    (www / "versions.json").write_text(text)
    assert words in publish(small_site(site), www, "--version", "1", status=1).stderr
    assert snapshot(www) == {"versions.json": text.encode()}


def test_site_that_gains_versions_keeps_its_addresses(site, www):
    docs = small_site(site)
    publish(docs, www)
    publish(docs.remove("guide/b.md"), www, "--version", "1.0", "--alias", "latest")
    publish(docs, www, "--version", "2.0", "--alias", "latest")
    assert redirect_target((www / "guide/a.html").read_bytes()) == "../latest/guide/a.html"
    assert not (www / "guide/b.html").exists() and not (www / "logo.png").exists()
    assert canonical(www / "1.0/guide/a.html") == "../../latest/guide/a.html"


def test_order_of_versions_and_which_is_the_latest():
    listed = VersionList(())
    for name in ["1.9", "dev", "v1.10", "2.0-rc.2", "2.0-rc.10", "1.10.1", "1.10-beta"]:
        listed = listed.with_version(name, [], "")
    order = ["dev", "2.0-rc.10", "2.0-rc.2", "1.10.1", "v1.10", "1.10-beta", "1.9"]
    assert [version.version for version in listed.versions] == order and listed.latest.version == "1.10.1"
    assert listed.with_version("1.9", ["stable"], "").latest.lasting_folder == "stable"


@pytest.mark.parametrize(
    ("names", "latest"),
    [
        ("3.0.0.post1 3.0.0 3.0.0-rc.2 3.0.0b1 3.0.0-alpha.10 3.0.0a9 3.0.0-SNAPSHOT 2.x", "3.0.0.post1"),
        ("release-1.10.0-rc1 release-1.9.0 release-1.4.0", "release-1.9.0"),
        ("release-1.4 pr-123 main", "release-1.4"),
        ("preview-9.0 pr-123 9.0.0-preview.3.24172.9 9.0-nightly 8.0-lts 7", "8.0-lts"),
        ("2.0-M2 2.0-M1 1.0-android", "1.0-android"),
        ("2026-10-02 2026-9-30", "2026-10-02"),
    ],
)
def test_prerelease_is_never_the_latest_while_there_is_a_release(names, latest):
    listed = VersionList(())
    for name in sorted(names.split()):
        listed = listed.with_version(name, [], "")
    assert (listed.folders, listed.latest.version) == (names.split(), latest)


def test_each_part_of_a_long_sitemap_lists_its_own_folder(site, www, monkeypatch):
    monkeypatch.setattr(sitemap, "MAX_SITEMAP_URLS", 2)
    publish(small_site(site, baseUrl=BASE), www, "--version", "2.1", "--alias", "latest")
    assert f"<loc>{BASE}latest/sitemap-1.xml<" in (www / "sitemap.xml").read_text("utf-8")
    for folder in ("2.1", "latest"):
        assert f"<loc>{BASE}{folder}/guide/a.html<" in (www / folder / "sitemap-1.xml").read_text("utf-8")
