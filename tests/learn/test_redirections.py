import json

import pytest

from docbuild.hosting.redirect_page import redirect_target
from tests.helpers.sites import assert_equals_a_clean_build

PAGES = "-- guide/new.md --\n# New\n-- notes.md --\n# Notes\n"


def target(built, path):
    return redirect_target(built.read(path).encode())


def test_redirections_lead_to_own_pages_or_to_learn(docset):
    redirections = {
        "GUIDE/a.md": "/ware/guide/new?x=1#y",
        "guide/b.md": "new",
        "guide/c.yml": "https://docs.microsoft.com/en-us/ware/guide/b",
        "guide/d.md": "/azure/index",
        "guide/e.md": "https://example.org/",
        "notes/index.yml": "/ware/notes",
        "api.md": "/ware/api/",
        "../outside.md": "/ware/notes",
        "inc/no-page.md": "/ware/notes",
    }
    built = docset(PAGES, redirections, prefix=None, own={"host": "netlify"}).build()
    assert built.codes == []
    assert [target(built, f"guide/{name}.html") for name in "abcde"] == [
        "new.html?x=1#y",
        "new.html",
        "b.html",
        "https://learn.microsoft.com/azure/index",
        "https://example.org/",
    ]
    assert target(built, "notes/index.html") == "../notes.html"
    assert target(built, "api.html") == "https://learn.microsoft.com/ware/api/"
    assert "/guide/b.html /guide/new.html 301" in built.read("_redirects")
    assert not built.has("inc/no-page.html")


def test_link_or_toc_item_may_name_a_redirected_source(docset, tmp_path):
    files = "-- a.md --\n[a](Old.md#any) [b](/ware/old)\n-- toc.yml --\n- {name: Old, href: old.md}\n"
    built = docset(PAGES + files)
    entry = {"source_path_from_root": "/old.md", "redirect_url": "/ware/notes"}
    built.write("deep/x.openpublishing.redirection.y.json", json.dumps({"redirections": [entry]})).build()
    assert built.codes == []
    assert built.html("a.html") == '<p><a href="old.html#any">a</a> <a href="old.html">b</a></p>'
    built.remove("deep/x.openpublishing.redirection.y.json").build()
    assert built.codes == ["InvalidFileLink"] * 2
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_front_matter_redirect_reaches_own_pages(docset):
    built = docset(PAGES + "-- old.md --\n---\nredirect_url: /ware/guide/new\n---\n").build()
    assert target(built, "old.html") == "guide/new.html"


@pytest.mark.parametrize(
    ("entries", "code"),
    [
        ([{"redirect_url": "/x"}], "InvalidRedirection"),
        ([{"source_path": "/a.md", "redirect_url": "/x"}], "InvalidRedirection"),
        ([{"source_path_from_root": "a.md", "redirect_url": "/x"}], "InvalidRedirection"),
        ([{"source_path": "a.md"}], "InvalidRedirection"),
        (["a.md"], "InvalidRedirection"),
        ({"a.png": "/x"}, "InvalidRedirection"),
        ({"a.md": "javascript:x"}, "UnsafeLink"),
        ({"a.md": "/x", "A.md": "/y"}, "RedirectionConflict"),
        ({"notes.yml": "/x"}, "RedirectionConflict"),
        ({"a.md": "b", "b.md": "/ware/a"}, "CircularRedirection"),
    ],
)
def test_faults_are_located_and_the_pages_are_built(docset, entries, code):
    built = docset(PAGES, entries).build()
    assert (built.finding.code, built.finding.location.file) == (code, ".openpublishing.redirection.json")
    assert built.finding.location.line > 2 and "<h1" in built.html("notes.html")


def test_redirection_wins_over_a_file_that_still_exists(docset):
    built = docset(PAGES, {"notes.md": "/ware/guide/new"}).build()
    assert (built.codes, target(built, "notes.html")) == (["RedirectionConflict"], "guide/new.html")


def test_redirection_for_some_versions(versioned):
    entry = {"source_path": "all/a.md", "redirect_url": "/ware/b", "monikers": ["kiln-1.9"]}
    built = versioned("-- all/a.md --\n# A\n-- v9/b.md --\n-- v10/b.md --\n", redirections=[entry]).build()
    assert built.codes == [] and "<h1" in built.html("a.html")
    assert target(built, "kiln-1.9/a.html") == "b.html"
