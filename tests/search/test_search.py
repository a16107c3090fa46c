"""The search index, and the dialog that asks it."""

import gzip
import re

import pytest

from tests.helpers.sites import REPOSITORY, assert_equals_a_clean_build, snapshot
from tests.helpers.theme_site import POLICY, build_theme_site

ON = {"_enableSearch": True}
TIDES = "guide/tour.html#spring-tides"
LIFT = "api/Crane.html#Harbour_Cargo_ContainerCraneController_LiftBoxAsync_System_Int32_"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return build_theme_site(tmp_path_factory.mktemp("search"))


@pytest.fixture
def page(folder, browse, static_host):
    root = static_host(folder, "/docs/", POLICY)
    page = browse(f"{root}guide/tabs.html")
    page.root = root
    return page


def results(page, query):
    """The addresses that the open dialog gives, from the site's root."""
    field, status = page.get_by_role("dialog").get_by_role("searchbox"), page.locator(".db-search [role=status]")
    field.fill("")
    status.wait_for(state="hidden")
    field.fill(query)
    status.wait_for()
    return [
        url.removeprefix(page.root)
        for url in page.eval_on_selector_all(".db-search a", "all => all.map(a => a.href)")
    ]


def test_the_keyboard_opens_it_and_follows_a_result(page):
    page.keyboard.press("/")
    page.keyboard.type("lighthouse")
    page.keyboard.press("Enter")
    page.wait_for_url(page.root + TIDES)
    page.keyboard.press("Control+k")
    assert results(page, "penguin")[0] == "guide/tabs.html"
    page.keyboard.press("ArrowDown")
    assert page.locator(".db-search a:focus mark").first.inner_text() == "Penguin"
    page.keyboard.press("Escape")
    assert not page.get_by_role("dialog").is_visible()
    page.locator(".db-filter input").press("/")
    assert not page.get_by_role("dialog").is_visible()


def test_every_prefix_of_a_word_finds_it(page):
    page.get_by_role("button", name="Search").click()
    for word in ("configuration", "running"):
        for length in range(3, len(word) + 1):
            assert "guide/tour.html" in results(page, word[:length]), word[:length]


def test_names_and_unspaced_text_are_found(page):
    page.keyboard.press("/")
    for query, address in {
        ".net": "guide/tour.html",
        "asp.net": "guide/tour.html",
        "C#": "guide/tour.html",
        "$env:QUAY_N": "guide/tour.html",
        "get-ber": "guide/tour.html",
        "sightseeing": "guide/tour.html",
        "cafe": "guide/tour.html",
        "Harbour.Cargo.ContainerCraneController.LiftBoxAsync": LIFT,
        "LiftBoxAsync": LIFT,
        ".Stop": "api/Crane.html#Harbour_Cargo_ContainerCraneController_Stop",
        "ドキュメント": "guide/ja.html#%E5%85%A8%E6%96%87%E6%A4%9C%E7%B4%A2",
        "APIキー": "guide/ja.html#%E5%85%A8%E6%96%87%E6%A4%9C%E7%B4%A2",
        "案内": "guide/ja.html",
        "共和国": "guide/zh.html",
        "搜索 港口": "guide/zh.html",
        "绳": "guide/zh.html",
        "السفن": "guide/ar.html",
    }.items():
        assert results(page, query)[:1] == [address], query
    assert results(page, ".net") == ["guide/tour.html"]
    results(page, "検索")
    assert "ドキュメントを検索できます。APIキーは" in page.locator(".db-search a span").first.text_content()
    for absent in ("smugglers", "检索", '"Skip to content"', "?!"):
        assert results(page, absent) == [], absent


def test_queries_and_excerpts_stay_text(page):
    page.keyboard.press("/")
    assert results(page, "onerror") == ["guide/tour.html"]
    assert "<img src=x onerror=alert(1)>" in page.locator(".db-search a span").text_content()
    results(page, "<zq>$&{count}</zq>")
    assert page.locator(".db-search [role=status]").text_content() == "No results for “<zq>$&{count}</zq>”"
    assert page.locator(".db-search :is(img, zq)").count() == 0


def test_results_use_the_hosts_addresses(site, browse, static_host):
    files = "-- a.md --\n# A\n-- d/index.md --\n# Kelp\n-- d/b #1.md --\n# B\nkelp\n"
    built = site(files, globalMetadata=ON, top={"docbuild": {"cleanUrls": True}}).build()
    root = static_host(built.root / "_site")
    page = browse(f"{root}a.html")
    page.root = root
    page.keyboard.press("/")
    assert results(page, "kelp") == ["d/", "d/b%20%231"]


def test_from_a_file_it_says_that_it_needs_a_server(folder, browse):
    page = browse((folder / "index.html").as_uri())
    page.keyboard.press("/")
    page.get_by_text("web server").wait_for()


def test_the_index_is_the_same_after_a_rebuild_and_goes_with_the_setting(site, tmp_path):
    built = site(globalMetadata=ON)
    for number in range(30):
        built.write(f"d{number % 3}/{number}.md", f"# Page {number}\nword{number} shared")
    built.build().edit("d0/0.md", "shared", "changed").remove("d1/1.md").build()
    built.build(output=tmp_path / "clean", cache=False)
    assert snapshot(built.root / "_site") == snapshot(tmp_path / "clean")
    assert built.has("pagefind/pagefind.js")
    assert not built.edit("docfx.json", '"_enableSearch": true', '"_enableSearch": false').build().has("pagefind")


def test_nothing_is_indexed_again_while_nothing_changes(site, monkeypatch, tmp_path):
    built = site("-- a.md --\n# A\n", globalMetadata=ON).build()
    before = snapshot(built.root / "_site")
    monkeypatch.setenv("PAGEFIND_BINARY_PATH", str(tmp_path / "missing"))
    assert (built.build().codes, snapshot(built.root / "_site")) == ([], before)
    assert built.write("a.md", "# B\n").build().codes == ["SearchIndexFailed"]


def test_a_failure_of_pagefind_is_a_warning(site, monkeypatch, tmp_path):
    monkeypatch.setenv("PAGEFIND_BINARY_PATH", str(tmp_path / "missing"))
    built = site("-- a.md --\n# A\n", globalMetadata=ON).build()
    assert (built.codes, built.has("a.html")) == (["SearchIndexFailed"], True)


def indexed_text(built):
    fragments = (built.root / "_site/pagefind").rglob("*.pf_fragment")
    return "".join(gzip.decompress(file.read_bytes()).decode() for file in fragments)


@pytest.mark.parametrize(
    "changes",
    [
        {"<main": '<main class="a>b"'},
        {"<article": "<article\nclass='wide'"},
        {" data-search": ' data-search="" lang="en"'},
        {"<main": "<div", "</main": "</div", "<article": "<div", "</article": "</div"},
    ],
)
def test_a_changed_copy_of_the_layout_is_indexed(site, changes):
    layout = (REPOSITORY / "themes/default/layout/base.jinja").read_text("utf-8")
    built = site(
        "-- a.md --\n# Knots\n<div>Rope.</div>\n\nA bowline holds.\n", globalMetadata=ON | {"_appFooter": "Legal"}
    )
    built.write("t/layout/base.jinja", layout)
    for old, new in changes.items():
        built.edit("t/layout/base.jinja", old, new)
    text = indexed_text(built.build())
    assert "bowline" in text and "Legal" not in text


def test_the_build_says_when_no_page_was_indexed(site):
    built = site("-- a.md --\n# A\n", globalMetadata=ON | {"_nosearch": True}).build()
    assert "NothingToSearch" in [finding.code for finding in built.result.findings]
    assert not built.has("pagefind")


@pytest.mark.parametrize(
    "template",
    ["<nav>Menu</nav><main>{{{conceptual}}}</main>Legal", "<body><footer>Legal</footer>{{{conceptual}}}</body>"],
)
def test_a_page_from_a_sites_own_template_is_indexed(site, template):
    files = f"-- a.md --\n# Knots\nA bowline holds.\n-- t/conceptual.html.primary.tmpl --\n{template}"
    text = indexed_text(site(files, globalMetadata=ON).build())
    assert '"content":"Knots. A bowline holds."' in text


def test_a_file_that_is_built_in_two_groups_is_found_once(site):
    content = [{"files": "a.md", "group": "old"}, {"files": "a.md", "group": "new"}]
    groups = {"old": {"dest": "v1"}, "new": {"dest": "."}}
    built = site("-- a.md --\n# A\n", content=content, groups=groups, globalMetadata=ON).build()
    assert built.has("v1/a.html") and re.findall('"url":"(.*?)"', indexed_text(built)) == ["/a.html"]


def test_pagefind_is_not_run_for_a_change_that_leaves_the_text_alone(site, monkeypatch, tmp_path):
    built = site("-- a.md --\n# A\n[Far](https://example.com/a)\n", globalMetadata=ON).build()
    before = snapshot(built.root / "_site/pagefind")
    monkeypatch.setenv("PAGEFIND_BINARY_PATH", str(tmp_path / "missing"))
    built.write("a.md", "---\nuid: a\n---\n# A\n[Far](https://example.com/b)\n").build()
    assert (built.codes, snapshot(built.root / "_site/pagefind")) == ([], before)


def test_a_damaged_cache_and_a_damaged_index_are_made_good(site, tmp_path):
    built = site("-- a.md --\n# A\nbowline\n-- b.md --\n# B\n", globalMetadata=ON).build()
    for file in [*(built.root / ".docbuild/models").iterdir(), *(built.root / "_site").rglob("*.pf_fragment")]:
        if file.suffix or b"bowline" in file.read_bytes():
            file.write_bytes(b"junk")
    assert_equals_a_clean_build(built.write("b.md", "# C").build(), tmp_path / "clean")


def test_a_page_without_a_title_goes_by_its_file_name(site):
    built = site("-- knots.md --\n", globalMetadata=ON).build()
    assert built.codes == [] and '"title":"knots"' in indexed_text(built)
