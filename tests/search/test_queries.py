"""What the dialog finds for each kind of query, and what it says."""

import shutil

import pytest

from tests.helpers.sites import Site
from tests.search.test_search import ON, results

FILES = """
-- toc.yml --
- {name: Guides, href: guide/}
- {name: API, href: api/}
-- guide/toc.yml --
- {name: Firing, href: firing.md}
- {name: Tools, href: tools.md}
-- api/toc.yml --
- {name: Kiln, href: kiln.md}
-- index.md --
# Home
-- guide/firing.md --
---
title: Baking the clay
description: All about slipware
keywords: [raku, saggar]
---
# Configure the kiln

Temperatures rise slowly. The potter's glaze is cross platform, and it doesn't run.

## Cooling

See the Q&A list, write to help@potters.example, or install `glaze@next` in utf-8.

<details><summary>More</summary>bisque comes first.</details>

<p data-search-ignore>Advertisement</p>
-- guide/tools.md --
# Tools

FILLER Oil the kick wheel, whatever the temperature.
-- guide/notes.md --
# Notes

The wheel is round. A kick is quick. The wheel is heavy. A kick is light. Kick, then wheel and wheel.
-- api/kiln.md --
# KilnTemperatureController

Use the `??=` operator, or `kiln?.Fire()`, to set the temperature.
-- hidden.md --
---
_nosearch: true
---
# Secret stoneware
-- de.md --
---
_lang: de
---
# Häuser

Der Brenn&shy;ofen ist warm. Temperature.
-- fr.md --
---
_lang: fr
---
# Guide

Lisez l’installation d'abord.
-- other.md --
# Scripts

کتاب\u200cها

เตาเผาร้อนมาก

このサイトではドキュメントを検索できます。
""".replace("FILLER", "Clay dries slowly here. " * 80)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    built = Site(tmp_path_factory.mktemp("queries"), FILES, globalMetadata=ON).build()
    assert built.codes == []
    return built.root / "_site"


@pytest.fixture
def dialog(folder, browse, static_host):
    def open_on(path, site=folder, headers=None):
        root = static_host(site, "/", headers)
        page = browse(root + path)
        page.root = root
        page.keyboard.press("Control+k")
        return page

    return open_on


def status(page):
    line = page.locator(".db-search [role=status]")
    line.wait_for()
    return line.text_content()


def pages(page, query):
    return list(dict.fromkeys(url.partition("#")[0] for url in results(page, query)))


def test_each_query_finds_its_page_alone(dialog):
    page = dialog("index.html")
    queries = {
        "guide/firing.html": "configuring|slipware|saggar|baking|potter|potter’s|doesn't|cross-platform|Q&A|utf-8"
        "|help@potters.example|glaze@next|bisque",
        "guide/tools.html": '"kick wheel"|clay "oil the kick"',
        "api/kiln.html": "??=|?.|TemperatureController",
        "other.html": "کتاب\u200cها|ร้อน|เผา",
    }
    for path, texts in queries.items():
        for query in texts.split("|"):
            assert pages(page, query) == [path], query
            assert status(page) == "Pages found: 1", query
    for absent in ("Advertisement", "stoneware", '"wheel kick"', '"oil a kick"', "นอร", "=>"):
        assert pages(page, absent) == [], absent


def test_the_page_with_the_phrase_comes_first(dialog):
    assert pages(dialog("index.html"), "kick wheel") == ["guide/tools.html", "guide/notes.html"]


def test_a_typo_is_corrected_and_the_dialog_says_so(dialog):
    page = dialog("index.html")
    for typo in ("bisqeu", "ibsque", "bisquue", "pisque"):
        assert pages(page, f"{typo} comes") == ["guide/firing.html"]
        assert status(page) == "Showing results for “bisque comes”. Pages found: 1"
    assert page.locator(".db-search mark").all_text_contents() == ["bisque", "comes"]


def test_without_a_page_that_has_every_word_the_closest_are_shown(dialog):
    page = dialog("index.html")
    assert pages(page, "oil kick xylophone") == ["guide/tools.html", "guide/notes.html"]
    assert status(page).startswith("No page has all of these words")
    assert pages(page, "ドキュメントを検索する方法") == ["other.html"]


def test_each_language_has_its_own_index_and_word_forms(dialog):
    german = dialog("de.html")
    for query in ("Haus", "Brennofen", "temperature"):
        assert pages(german, query) == ["de.html"], query
    # What the page's own language lacks is looked for in those that the site mixes with it.
    assert pages(german, "abord") == ["fr.html"]
    assert pages(dialog("fr.html"), "installations") == ["fr.html"]
    assert "de.html" not in pages(dialog("index.html"), "temperature")


def test_a_search_can_be_narrowed_and_shared(dialog, browse):
    page = dialog("index.html")
    assert len(pages(page, "temperature")) == 3
    menu = page.get_by_role("combobox", name="Search in")
    assert menu.locator("option").all_text_contents() == ["Whole site", "API", "Guides"]
    menu.select_option("API")
    page.wait_for_url("**/index.html?search=temperature&search-in=API")

    shared = browse(page.url)
    assert status(shared) == "Pages found: 1"
    shared.keyboard.press("Enter")
    shared.wait_for_url("**/api/kiln.html")
    page.keyboard.press("Escape")
    page.wait_for_url("**/index.html")


@pytest.mark.parametrize(
    ("policy", "needed"),
    [
        ("default-src 'self'", "script-src 'wasm-unsafe-eval'"),
        ("script-src 'self' 'wasm-unsafe-eval'; connect-src 'none'", "connect-src 'self'"),
    ],
)
def test_under_a_strict_policy_the_dialog_names_what_to_allow(dialog, policy, needed):
    page = dialog("index.html", headers={"Content-Security-Policy": policy})
    assert status(page) == f"The site’s Content Security Policy blocks search. It needs to allow {needed}."
    page.errors.clear()


def test_without_an_index_the_dialog_says_so(dialog, folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "site", ignore=shutil.ignore_patterns("pagefind"))
    assert status(dialog("index.html", copy)) == "This site has no search index."
