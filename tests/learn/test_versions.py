import re
from contextlib import closing

import pytest

from docbuild import Options
from docbuild.diagnostics.finding import discard_finding
from docbuild.engine.single_page import SinglePages, last_state
from docbuild.learn.monikers import BadRange, Monikers
from docbuild.project.config.load import load_project
from tests.helpers.sites import assert_equals_a_clean_build

NAMES = ["js-1.9", "js-1.10", "js-preview", "js-online", "ops", "ops-2022", "sql-2017", "sql-ver15"]
LINKS = "[b](b.md) <xref:bee> ![p](p.png) [c](../all/c.md) [n](/ware/newer) [v](b.md?view=kiln-1.9#gone)\n"
SITE = f"""
-- v9/a.md --
# Old A
{LINKS}
-- v10/a.md --
# New A
{LINKS}
-- v9/b.md --
---
uid: bee
---
# Old B
-- v10/b.md --
---
uid: bee
---
# New B
-- v10/newer.md --
# Newer
-- v9/p.png --
-- v10/p.png --
-- all/c.md --
# C
[a](../v9/a.md)

::: moniker range="<kiln-1.10"
Before
::: moniker-end

::: moniker range=">=kiln-1.10"
After
::: moniker-end

::: moniker range="other-1"
## Never
<div>here</div>

::: moniker-end

End
-- all/toc.yml --
- href: ../v10/a.md
- uid: bee
- href: c.md
- name: Heading
  items:
  - href: ../v10/newer.md
-- plain/index.md --
[a](../v9/a.md) <xref:bee>
"""


def urls(html):
    return re.findall(r'(?:href|src)="([^"]*)', html)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (">=JS-1.9", "js-preview js-1.10 js-1.9"),
        ("<js-preview>js-1.9", "js-1.10"),
        ("< ops || = sql-2017", "ops-2022 sql-2017"),
        ("> sql-2017||js-online", "sql-ver15 js-online"),
    ],
)
def test_ranges(text, expected):
    assert Monikers(NAMES).in_range(text) == expected.split()


@pytest.mark.parametrize("text", ["", "a ||", "(a)", "=> a", "a | b"])
def test_range_outside_the_grammar(text):
    with pytest.raises(BadRange):
        Monikers(NAMES).in_range(text)


def test_each_file_gets_a_page_and_links_keep_the_version(versioned):
    built = versioned(SITE).build()
    assert built.codes == []
    assert "New A" in built.html("a.html") and "Old A" in built.html("kiln-1.9/a.html")
    assert urls(built.html("a.html")) == [
        *("b.html", "b.html", "p.png", "c.html", "newer.html"),
        "kiln-1.9/b.html?view=kiln-1.9#gone",
    ]
    assert urls(built.html("kiln-1.9/a.html"))[:5] == ["b.html", "b.html", "p.png", "../c.html", "../newer.html"]
    assert built.has("kiln-1.9/p.png")
    assert urls(built.html("index.html")) == ["a.html", "b.html"]
    assert built.uids() == {"bee": {"name": "New B", "href": "b.html"}}

    sidebar = built.read("kiln-1.9/a.html").partition("db-entries")[2].partition("</nav>")[0]
    assert urls(sidebar) == ["a.html", "b.html", "../c.html", "../newer.html"]
    assert [item.get("monikers") for item in built.json("toc.json")["items"]] == [None, None, None, ["kiln-1.10"]]

    page = built.read("c.html")
    assert re.findall(r'data-monikers="([^"]*)">\s*<p>(\w+)', page) == [
        ("kiln-1.9", "Before"),
        ("kiln-1.10", "After"),
    ]
    assert "Never" not in page and "here" not in built.html("c.html") and "End" in page


def test_search_has_a_page_once(versioned):
    built = versioned(SITE, globalMetadata={"_enableSearch": True}).build()
    languages = built.json("pagefind/pagefind-entry.json")["languages"]
    assert sum(language["page_count"] for language in languages.values()) == 5


def test_metadata_narrows_the_versions_of_files_that_share_a_url(versioned, tmp_path):
    files = """
        -- all/a.md --
        ---
        monikerRange: '< kiln-1.10'
        uid: a
        ---
        Old
        -- all/a.yml --
        ### YamlMime:Landing
        title: New
        metadata: {monikers: [kiln-1.9, kiln-1.10], exclude_monikers: [kiln-1.9]}
        """
    built = versioned(files).build()
    assert built.codes == [] and "Old" in built.html("kiln-1.9/a.html") and "New" in built.html("a.html")
    built.edit("all/a.md", "< kiln-1.10", ">kiln-1.10 || kiln-2").build()
    assert built.codes == [] and "Old" in built.html("a.html") and not built.has("kiln-1.9/a.html")
    assert_equals_a_clean_build(built, tmp_path / "clean")


@pytest.mark.parametrize(
    ("files", "where"),
    [
        ("-- v9/a.md --\n-- all/a.md --\n", "OverlappingMonikers v9/a.md:0:0"),
        ("-- v9/a.md --\n-- plain/a.md --\n", "OverlappingMonikers v9/a.md:0:0"),
        ("-- v9/a.md --\n---\nmonikerRange: kiln-1.10\n---\n-- v9/b.md --\n", "UnusableMonikers v9/a.md:2:1"),
        ("-- v9/a.md --\n---\nmonikerRange: a & b\n---\n-- v9/b.md --\n", "UnusableMonikers v9/a.md:2:15"),
        ("-- plain/a.md --\n---\nmonikerRange: kiln-1.9\n---\n-- v9/b.md --\n", "UnusableMonikers plain/a.md:2:15"),
        ("-- v9/a.md --\n---\nuid: u\n---\n-- all/b.md --\n---\nuid: u\n---\n", "DuplicateUids all/b.md:2:6"),
    ],
)
def test_faults_cost_no_page(versioned, files, where):
    built = versioned(files).build()
    assert (built.where, built.result.pages) == (where, 2)


def test_mapping_may_state_its_own_version(docset):
    content = [
        {"files": "*.md", "src": "A", "version": "<k-2 || k-1"},
        {"files": "*.md", "src": "b", "version": "k-2"},
    ]
    built = docset("-- a/p.md --\nOne\n-- b/p.md --\nTwo\n", content=content).build()
    assert built.codes == [] and "One" in built.html("k-1/p.html") and "Two" in built.html("p.html")


def test_preview_renders_an_old_version_by_itself(versioned):
    built = versioned(SITE, redirections={"all/gone.md": "/x"}).build().edit("v9/a.md", "Old A", "Edited")
    project = load_project(built.root, Options(), discard_finding)
    with closing(SinglePages(project, last_state(project))) as pages:
        content = pages.make("kiln-1.9/a.html").content.decode()
        assert pages.make("gone.html") is None
    assert "Edited" in content and 'href="../c.html"' in content


def test_link_goes_to_a_version_that_has_the_member(versioned):
    kiln = "### YamlMime:TSType\nuid: ware!Kiln:class\nname: Kiln\nmethods:\n"
    kiln += "- {uid: 'ware!Kiln#load:member', name: load}\n"
    built = versioned().write("v9/kiln.yml", kiln)
    built.write("v10/kiln.yml", kiln + "- {uid: 'ware!Kiln#fire:member', name: fire}\n")
    text = "[a](/ware/kiln#ware-kiln-load-member) [b](/ware/kiln#ware-kiln-fire-member) "
    text += '<xref uid="ware!Kiln#fire:member"/>'
    assert [url.partition("#")[0] for url in urls(built.write("v9/a.md", text).build().html("a.html"))] == [
        "kiln-1.9/kiln.html",
        "kiln.html",
        "kiln.html",
    ]


def test_each_language_has_its_own_versions_and_redirects(versioned, tmp_path):
    translated = "-- de/v9/b.md --\n---\nuid: bee\n---\n# Altes B\n"
    translated += "-- de/all/gone.md --\n-- de/all/left.md --\n[a](gone.md)\n"
    languages = {"languages": {"en": ".", "de": "de"}}
    built = versioned(SITE + translated, own=languages, redirections={"all/gone.md": "/ware/b"}).build()
    assert built.codes == []
    assert "Altes B" in built.html("de/kiln-1.9/b.html") and "New B" in built.html("de/b.html")
    old = built.html("de/kiln-1.9/a.html")
    assert urls(old)[:5] == ["b.html", "b.html", "../../kiln-1.9/p.png", "../c.html", "../newer.html"]
    assert "Altes B" in old and "Altes B" not in built.read("kiln-1.9/a.html")
    assert "URL='b.html'" in built.read("de/gone.html")
    assert 'href="../de/kiln-1.9/a.html"' in built.read("kiln-1.9/a.html")
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_one_picker_serves_files_and_parts_and_keeps_the_version(versioned, browse, static_host):
    root = static_host(versioned(SITE).build().root / "_site", "/base/")
    page = browse(f"{root}a.html")
    picker = page.locator(".db-moniker select")
    assert picker.locator("option").all_inner_texts() == ["kiln-1.10", "kiln-1.9"]
    assert page.locator(".db-sidebar").get_by_text("Heading").is_visible()

    picker.select_option("kiln-1.9")
    page.wait_for_url(f"{root}kiln-1.9/a.html?view=kiln-1.9")
    assert page.locator(".db-sidebar").get_by_text("Heading").is_hidden()

    # This page is one file for both versions, and its link names the newest.
    page.click("article a[href='../c.html']")
    page.wait_for_url(f"{root}c.html")
    assert page.get_by_text("Before").is_visible() and page.get_by_text("After").is_hidden()
    page.click("article a[href='a.html']")
    page.wait_for_url(f"{root}kiln-1.9/a.html?view=kiln-1.9")

    page.goto(f"{root}c.html")
    picker.select_option("kiln-1.10")
    assert page.get_by_text("After").is_visible() and page.url == f"{root}c.html?view=kiln-1.10"
    page.goto(f"{root}b.html?view=kiln-1.9#old-b")
    page.wait_for_url(f"{root}kiln-1.9/b.html?view=kiln-1.9#old-b")
    page.goto(f"{root}b.html")
    assert page.inner_text("h1").startswith("New B")
