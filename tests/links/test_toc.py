import re

import pytest

from docbuild.theme.navigation import SIBLING_LIMIT

PAGES = "-- a.md --\n# A\n-- sub/b.md --\n---\nuid: bee\n---\n# B\n"


def outline(items):
    return [(item.get("name"), item.get("href"), *outline(item.get("items", []))) for item in items]


def test_items_by_file_uid_folder_and_embedding(site):
    built = site(
        PAGES
        + "-- toc.yml --\n- href: a.md\n- {name: 1.10, uid: bee}\n- href: sub/\n- {name: In, href: sub/TOC.md}\n"
        + "-- sub/TOC.md --\n# Label\n## [Own](b.md#b)\n## @bee\n"
    ).build()
    assert built.codes == []
    assert outline(built.json("toc.json")["items"]) == [
        ("A", "a.html"),
        ("1.10", "sub/b.html"),
        ("sub", "sub/b.html#b"),
        ("In", None, ("Label", None, ("Own", "sub/b.html#b"), ("B", "sub/b.html"))),
    ]


def test_folder_item_is_no_step_of_a_circle(site):
    built = site(
        PAGES + "-- toc.yml --\n- href: sub/\n-- sub/toc.yml --\n- href: b.md\n- {name: Up, href: ../toc.yml}\n"
    )
    assert built.build().codes == []


@pytest.mark.parametrize(
    ("name", "toc", "where"),
    [
        ("toc.yml", "- name: A\n  href: b.md", "InvalidFileLink toc.yml:2:9"),
        ("toc.yml", "- name: A\n  href: a.md#gone", "InvalidBookmark toc.yml:2:9"),
        ("toc.yml", "items:\n- uid: wasp", "UidNotFound toc.yml:2:8"),
        ("toc.yml", "- name: A\n  href: toc.yml", "CircularTocInclusion toc.yml:2:9"),
        ("toc.yml", "- name: A\n  href: x/toc.yml", "InvalidTocInclude toc.yml:2:9"),
        ("toc.yml", "- name: A\n  href: sub/", "FolderWithoutToc toc.yml:2:9"),
        ("toc.yml", "- name: A\n  href: 'javascript:x'", "UnsafeLink toc.yml:2:9"),
        ("toc.yml", "- name: A\n- a.md", "InvalidTocFile toc.yml:2:3"),
        ("toc.yml", "- name: [A]", "InvalidTocFile toc.yml:1:9"),
        ("toc.md", "# A\n### B", "InvalidMarkdownToc toc.md:2:1"),
    ],
)
def test_faults_are_located_and_the_pages_are_built(site, name, toc, where):
    built = site(PAGES).write(name, toc).build()
    assert (built.where, built.result.pages) == (where, 2)


def test_theme_shows_navbar_sidebar_and_neighbours_as_text(site):
    toc = (
        "-- toc.yml --\n- {name: Part, href: sub/}\n-- sub/toc.yml --\n- href: b.md\n- {name: <C>, href: ../a.md}\n"
    )
    page = site(PAGES + toc).build().read("sub/b.html")
    assert '<a href="b.html" aria-current="true">Part</a>' in page
    assert '<a href="b.html" aria-current="page">B</a>' in page
    assert '<a rel="next" href="../a.html"><small>Next</small> &lt;C&gt;</a>' in page


def test_large_toc_does_not_make_every_page_large(site):
    items = [f"- {{name: N{number}, href: 'https://example.org/{number}'}}" for number in range(3000)]
    built = site(PAGES).write("toc.yml", "\n".join([*items[:1500], "- href: a.md", *items[1500:]])).build()
    assert built.read("a.html").count("https://example.org/") == SIBLING_LIMIT - 1
    assert built.html("toc.html").count("https://example.org/") == 3000


def test_root_toc_path_names_the_navbar(site):
    files = "-- sub/toc.yml --\n- href: b.md\n-- t/conceptual.html.tmpl --\n{{_navPath}}\n"
    built = site(PAGES + files, content={"files": ["**.md", "sub/toc.yml"], "rootTocPath": "sub/toc.html"}).build()
    assert built.html("a.html") == "sub/toc.html"


def test_a_dropdown_marks_only_the_section_that_leads_to_the_pages_toc(site):
    toc = "- name: All\n  items: [{name: Part, href: sub/}]\n- name: Picks\n  items: [{name: Best, uid: bee}]\n"
    page = site(PAGES + "-- sub/toc.yml --\n- href: b.md\n").write("toc.yml", toc).build().read("sub/b.html")
    assert re.findall(r'aria-current="true">(\w+)', page) == ["All", "Part"]
    assert re.findall(r">(\w+)</a>", page.partition("db-breadcrumbs")[2].partition("</nav>")[0]) == ["All", "Part"]
