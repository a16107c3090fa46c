"""Sites in several languages: fallback, links, what readers get, and rebuilds."""

import re
from xml.etree import ElementTree

import pytest

from tests.helpers.previews import previewing
from tests.helpers.publishing import publish
from tests.helpers.sites import assert_equals_a_clean_build

FILES = """
    -- index.md --
    # Home
    [setup](guide/setup.md#get-it) <xref:setup> ![a](a.png) ![b](b.png)

    [!include[](inc/note.md)]

    [!code[](inc/code.py)]
    -- toc.yml --
    - name: Guide
      href: guide/
    -- guide/toc.yml --
    - href: setup.md
    - href: more.md
    -- guide/setup.md --
    ---
    uid: setup
    ---
    # Setup
    ## Get it
    ## Run it
    -- guide/more.md --
    # More
    -- inc/note.md --
    A note
    -- inc/code.py --
    english = 1
    -- a.png --
    -- b.png --
    -- i18n/de/guide/setup.md --
    ---
    uid: setup
    ---
    # Einrichtung
    ## Holen
    [weiter](more.md) [oben](#run-it) [auch](#starten) [Start](~/index.md)
    ## Starten
    -- i18n/de/toc.yml --
    - name: Anleitung
      href: guide/
    -- i18n/de/inc/note.md --
    Ein Hinweis
    -- i18n/de/b.png --
    deutsch
"""


@pytest.fixture
def translated(site):
    def make(files=FILES, languages=None, own=None, **build):
        settings = {"languages": languages or {"en": ".", "de": "i18n/de"}, **(own or {})}
        return site(files, top={"docbuild": settings}, **build)

    return make


def links(html):
    return re.findall(r'(?:href|src)="([^"]*)"', html)


def test_what_a_translation_lacks_comes_from_the_original(translated):
    built = translated().build()
    assert built.codes == []
    home = built.html("de/index.html")
    assert links(home) == ["guide/setup.html#get-it", "guide/setup.html", "../a.png", "b.png"]
    assert all(words in home for words in ("Einrichtung", "Ein Hinweis", "english"))
    assert (built.has("de/a.png"), built.read("de/b.png"), built.has("i18n")) == (False, "deutsch\n", False)
    assert [item["name"] for item in built.json("de/guide/toc.json")["items"]] == ["Einrichtung", "More"]
    assert built.json("de/toc.json")["items"][0]["name"] == "Anleitung"
    assert ">Anleitung</a>" in built.read("de/guide/more.html")
    assert "A note" in built.html("index.html")
    assert built.uids("de.xrefmap.yml")["setup"]["href"] == "de/guide/setup.html"


def test_untranslated_page_says_so_and_names_the_original(translated):
    built = translated(own={"baseUrl": "https://example.org/"}).build()
    fallback = built.read("de/guide/more.html")
    assert '<html lang="de"' in fallback
    assert "Diese Seite ist noch nicht übersetzt." in fallback
    assert '<article lang="en" dir="ltr">' in fallback
    assert '<link rel="canonical" href="https://example.org/guide/more.html">' in fallback
    assert 'rel="alternate" hreflang' not in fallback + built.read("guide/more.html")

    alternates = [("en", "https://example.org/guide/setup.html"), ("de", "https://example.org/de/guide/setup.html")]
    for path in ("guide/setup.html", "de/guide/setup.html"):
        page = built.read(path)
        assert "db-untranslated" not in page
        assert f'<link rel="canonical" href="https://example.org/{path}">' in page
        assert re.findall(r'<link rel="alternate" hreflang="(\w+)" href="(.*?)"', page) == alternates
    sitemap = {
        url[0].text: [(link.get("hreflang"), link.get("href")) for link in url if link.tag.endswith("link")]
        for url in ElementTree.fromstring(built.read("sitemap.xml"))
    }
    assert sitemap == {
        "https://example.org/index.html": [],
        "https://example.org/guide/more.html": [],
        **{url: alternates for _, url in alternates},
    }


def test_translated_heading_keeps_the_originals_anchor(translated):
    built = translated().build()
    page = built.html("de/guide/setup.html")
    assert '<h2 id="holen"><span id="get-it"></span>Holen</h2>' in page
    assert links(page) == ["more.html", "#run-it", "#starten", "../index.html"]
    built.edit("guide/setup.md", "## Run it", "## New\n## Run it").build()
    assert {(finding.code, finding.location.file) for finding in built.findings} == {
        ("InvalidBookmark", "index.md"),
        ("InvalidBookmark", "i18n/de/guide/setup.md"),
    }


def test_heading_of_a_translated_include_keeps_its_anchor(translated):
    files = "-- a.md --\n[x](#part)\n\n[!include[](inc/i.md)]\n-- inc/i.md --\n## Part\n"
    built = translated(files).write("i18n/de/inc/i.md", "## Teil").build()
    assert (built.codes, '<span id="part">' in built.html("de/a.html")) == ([], True)


def test_fault_is_reported_once_in_the_file_that_has_it(translated):
    built = translated().write("guide/more.md", "[x](gone.md)\n# More").build()
    assert built.where == "InvalidFileLink guide/more.md:1:5"
    built.write("guide/more.md", "# More").write("i18n/de/guide/more.md", "# Mehr\n[x](gone.md)").build()
    assert built.where == "InvalidFileLink i18n/de/guide/more.md:2:5"


def test_page_that_only_a_translation_has(translated):
    built = translated().write("i18n/de/impressum.md", "# Impressum").build()
    assert not built.has("impressum.html")
    switcher = built.read("de/impressum.html").partition('id="db-languages"')[2].partition("</nav>")[0]
    assert links(switcher) == ["../index.html", "../de/impressum.html"]


def test_page_may_be_translated_in_another_format(translated):
    files = "-- hub.yml --\n### YamlMime:Hub\ntitle: Hub\n-- a.md --\n[hub](hub.yml)\n"
    built = translated(files).write("i18n/de/hub.md", "# Start").build()
    assert (built.codes, links(built.html("de/a.html"))) == ([], ["hub.html"])
    assert "Start" in built.html("de/hub.html")
    assert 'hreflang="de" href="de/hub.html"' in built.read("hub.html")
    assert 'hreflang="en" href="../hub.html"' in built.read("de/hub.html")


def test_translation_in_another_checkout_of_an_original_in_a_folder(translated):
    content = [{"files": "**/*.md", "src": "docs"}]
    project = translated(
        "-- docs/a.md --\n[b](b.md)\n-- docs/b.md --\n", {"en": "docs", "ar": "../ar"}, content=content
    )
    built = project.write("../ar/b.md", "# مرحبا\n[a](a.md)").build()
    assert built.codes == []
    assert '<html lang="ar" dir="rtl"' in built.read("ar/b.html")
    assert links(built.html("ar/b.html")) == ["a.html"]
    assert '<article lang="en" dir="ltr">' in built.read("ar/a.html")
    assert "مرحبا" in built.read("ar/a.html"), "the sidebar is made from the translation's own pages"


def test_groups_are_mirrored(translated):
    content = [{"files": "*.md", "src": name, "group": name} for name in ("v1", "v2")]
    files = "-- v1/a.md --\n-- v2/a.md --\n-- i18n/de/v2/a.md --\nZwei\n"
    built = translated(files, content=content, groups={"v1": {"dest": "one"}, "v2": {"dest": "two"}}).build()
    assert (built.codes, built.has("de/one/a.html"), built.html("de/two/a.html")) == ([], True, "<p>Zwei</p>")


def test_metadata_differs_by_language(translated):
    languages = {
        "en": ".",
        "de": {"path": "i18n/de", "name": "Hochdeutsch", "globalMetadata": {"_appName": "Buch"}},
    }
    project = translated(
        languages=languages, globalMetadataFiles="meta.json", fileMetadata={"description": {"guide/*.md": "Guide"}}
    )
    project.write("meta.json", '{"_appName": "Book", "_appFooter": "Foot"}')
    built = project.write("i18n/de/meta.json", '{"_appFooter": "Fuß"}').build()
    assert all(words in built.read("de/guide/setup.html") for words in (">Buch<", "Fuß", 'content="Guide"'))
    assert all(words in built.read("index.html") for words in (">Book<", "Foot", "Hochdeutsch"))


def test_each_language_has_a_404_page(translated):
    built = translated(own={"host": "netlify", "baseUrl": "/docs/"}).build()
    assert '<html lang="de"' in built.read("de/404.html")
    assert 'href="/docs/de/index.html"' in built.html("de/404.html")
    assert 'href="/docs/de/index.html"' in built.read("404.html")
    assert built.read("_redirects") == "/docs/de/* /docs/de/404.html 404\n"
    built.write("404.md", "[home](index.md)").build()
    assert links(built.html("de/404.html")) == ["/docs/de/index.html"]


def test_edit_of_a_translation_renders_only_what_read_it(translated, tmp_path):
    built = translated().build()
    assert built.edit("i18n/de/guide/setup.md", "weiter", "mehr").build().result.rendered.keys() == {
        "i18n/de/guide/setup.md"
    }
    assert built.edit("i18n/de/inc/note.md", "Ein", "Kein").build().result.rendered.keys() == {"index.md"}
    built.write("i18n/de/guide/more.md", "# Mehr").write("i18n/de/inc/code.py", "deutsch = 1").build()
    assert "deutsch" in built.html("de/index.html")
    assert_equals_a_clean_build(built, tmp_path / "added")
    built.remove("i18n/de/guide/setup.md").remove("i18n/de/b.png").build()
    assert_equals_a_clean_build(built, tmp_path / "removed")


@pytest.mark.parametrize(
    ("languages", "said"),
    [
        ({"en": ".", "../x": "x"}, "not a language code"),
        ({"de": "i18n/de", "en": "."}, "cannot hold the original"),
        ({"en": ".", "de": "i18n", "fr": "i18n/fr"}, "overlaps"),
        ({"en": ".", "de": {"name": "Deutsch"}}, "names no folder"),
        ({"en": ".", "de": "nowhere"}, "there is no folder `nowhere`"),
    ],
)
def test_wrong_setting_is_located(translated, languages, said):
    finding = translated("-- a.md --\n", languages).build().finding
    assert said in finding.message
    assert (finding.location.file, finding.location.line > 1) == ("docfx.json", True)


def test_preview_follows_a_translation(translated):
    project = translated()
    with previewing(project.root) as preview:
        preview.line("Built")
        project.edit("i18n/de/guide/setup.md", "weiter", "vorwärts")
        preview.shows("/de/guide/setup.html", "vorwärts")
        project.write("i18n/de/guide/more.md", "# Noch mehr")
        preview.shows("/de/guide/more.html", "Noch mehr")
        assert '<html lang="de"' in preview.get("/de/nowhere.html").text


def test_published_version_has_every_language(translated, tmp_path):
    project = translated(own={"baseUrl": "https://example.org/"})
    publish(project, tmp_path / "www", "--version", "1.0")
    page = (tmp_path / "www/1.0/de/guide/more.html").read_text("utf-8")
    assert re.search(r'rel="canonical" href="https://example.org/[\w.]+/guide/more.html"', page)
