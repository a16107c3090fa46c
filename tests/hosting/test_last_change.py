"""`docbuild.lastModified`: the day of each page's last commit."""

import re

import pytest

from tests.helpers.git import file_url, git
from tests.helpers.sites import Site, assert_equals_a_clean_build

SETTINGS = {"docbuild": {"lastModified": True, "baseUrl": "https://example.org/"}}


@pytest.fixture
def commit(tmp_path, monkeypatch):
    def make(day, *arguments):
        monkeypatch.setenv("GIT_COMMITTER_DATE", f"{day}T23:30:00-08:00")
        git(tmp_path / "repository", "add", "-A", ":!*_site*")
        git(tmp_path / "repository", *(arguments or ["commit"]), "-m", day)

    return make


@pytest.fixture
def docs(tmp_path, commit):
    site = Site(tmp_path / "repository/docs", "-- index.md --\na\n-- é b.md --\nb\n", top=SETTINGS)
    git(site.root.parent, "init", "-b", "main")
    commit("2020-01-02")
    site.write("index.md", "c")
    commit("2021-03-04")
    return site


def days(site):
    pages = sorted(page.name for page in (site.root / "_site").glob("*.html") if page.name != "404.html")
    return {page: re.findall('<time datetime="([^"]*)"', site.read(page)) for page in pages}


def test_pages_and_the_sitemap_follow_the_history(docs, commit, tmp_path):
    docs.write("new.md", "d").build()
    assert days(docs) == {"index.html": ["2021-03-04"], "new.html": [], "é b.html": ["2020-01-02"]}
    assert sorted(re.findall("<lastmod>(.*?)<", docs.read("sitemap.xml"))) == ["2020-01-02", "2021-03-04"]
    commit("2022-05-06")
    assert days(docs.build())["new.html"] == ["2022-05-06"]
    assert list(docs.result.rendered) == ["new.md"]
    assert not docs.findings
    assert_equals_a_clean_build(docs, tmp_path / "clean")


def test_merge_is_no_change_of_the_files_that_it_brings(docs, commit):
    git(docs.root, "checkout", "-b", "side", "HEAD~")
    docs.write("é b.md", "e")
    commit("2021-06-07")
    git(docs.root, "checkout", "main")
    commit("2023-01-01", "merge", "side")
    assert days(docs.build()) == {"index.html": ["2021-03-04"], "é b.html": ["2021-06-07"]}


def test_shallow_clone_is_reported_and_gives_no_wrong_day(docs, commit, tmp_path):
    docs.write("new.md", "d")
    commit("2022-05-06")
    git(tmp_path, "clone", "--depth", "2", file_url(docs.root.parent), "clone")
    clone = Site(tmp_path / "clone/docs", top=SETTINGS).build()
    assert (clone.finding.code, "shallow" in clone.finding.message) == ("NoHistory", True)
    assert days(clone) == {"index.html": [], "new.html": ["2022-05-06"], "é b.html": []}
    git(clone.root, "fetch", "--unshallow")
    assert days(clone.build())["index.html"] == ["2021-03-04"]
    assert not clone.findings


def test_project_outside_a_repository_is_told(site):
    assert "no git repository" in site("-- index.md --\na\n", top=SETTINGS).build().finding.message


def test_nothing_is_shown_unless_it_is_asked_for(docs):
    assert days(Site(docs.root).build()) == {"index.html": [], "é b.html": []}
