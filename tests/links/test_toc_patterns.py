from tests.helpers.sites import assert_equals_a_clean_build

PAGES = """
-- [g]/index.md --
# Start
-- [g]/10-last.md --
# Last
-- [g]/2-no-title.md --
-- [g]/first.md --
# First
-- [g]/old.md --
---
redirect_url: first.html
---
-- [g]/deep/a.md --
# Deep
"""


def names(items):
    return [(item["name"], names(item["items"])) if "items" in item else item["name"] for item in items]


def test_pattern_stands_for_the_pages_that_are_not_listed_otherwise(site, tmp_path):
    toc = "- href: first.md\n- href: '*.md'\n- name: More\n  href: '**/*.md'\n"
    built = site(PAGES).write("[g]/toc.yml", toc).build()
    assert built.codes == []
    assert names(built.json("[g]/toc.json")["items"]) == ["First", "Start", "No title", "Last", ("More", ["Deep"])]
    built.write("[g]/3.md", "# New").build()
    assert names(built.json("[g]/toc.json")["items"])[3] == "New"
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_pattern_in_a_markdown_toc_and_behind_a_folder_item(site):
    files = "-- toc.yml --\n- {name: Part, href: p/}\n-- p/toc.md --\n# [All](~/p/*.md)\n-- p/a.md --\n# A\n"
    built = site(files).build()
    assert built.json("toc.json")["items"][0]["href"] == "p/a.html"
    assert names(built.json("p/toc.json")["items"]) == [("All", ["A"])]


def test_pattern_that_matches_nothing_is_reported(site):
    assert site(PAGES).write("toc.yml", "- href: gone/*.md").build().where == "EmptyTocPattern toc.yml:1:9"
