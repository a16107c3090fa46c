"""What the theme writes. test_theme_browser.py and test_search.py drive it."""

import gzip
import json
import re

import pytest

from docbuild.templates.i18n import label
from tests.helpers.sites import REPOSITORY, snapshot

THEME = REPOSITORY / "themes/default"
ENGLISH = json.loads((THEME / "token.json").read_text("utf-8"))
PLAIN = "-- t/conceptual.html.primary.tmpl --\n{{{conceptual}}}{{__global.note}}\n"


def sidebar_of(page):
    sidebar = page.partition('<nav class="db-sidebar"')[2].partition("</nav>")[0]
    return re.findall(r"<(?:a [^>]*|summary|span)>([^<]+)", sidebar)


@pytest.mark.parametrize("version", [None, "2.1"])
def test_styles_and_scripts_keep_their_budgets(site, version):
    public = site("-- a.md --\n").build(version=version).root / "_site/public"

    def size(*names):
        return sum(len(gzip.compress((public / name).read_bytes())) for name in names)

    assert size(*(file.name for file in public.glob("*.css"))) < 12_000
    assert size(*(file.name for file in public.glob("*.js") if "search" not in file.name)) < 10_000


def test_one_module_of_the_theme_can_be_replaced(site):
    built = site(
        "-- a.md --\n-- t/scripts/outline.js --\nexport const mine = 1;\n-- t/css/print.css --\n.mine {}\n"
    )
    assert "const mine = 1;" in built.build().read("public/docbuild.js")
    assert ".mine {}" in built.read("public/docbuild.css")
    built.write("t/scripts/outline.js", "\nexport default 1;\n")
    assert built.build().where == "ApplyTemplateRendererError t/scripts/outline.js:2:0"


@pytest.mark.parametrize("language", ["de", "fr", "es", "pt", "ja", "zh", "ko", "ar"])
def test_every_language_has_every_word_and_placeholder(language):
    words = json.loads((THEME / f"languages/{language}.json").read_text("utf-8"))

    def placeholders(texts):
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in texts.items() if text}

    assert placeholders(words) == placeholders(ENGLISH)


def test_every_word_that_a_template_names_exists():
    templates = "".join(file.read_text("utf-8") for file in THEME.rglob("*.jinja"))
    assert set(re.findall(r"\b(?:__global|say)\.(\w+)", templates)) <= ENGLISH.keys()
    blank = dict.fromkeys(ENGLISH, "")
    assert [text for text in re.findall(r'"([^"]+)" \| label', templates) if label(blank, text)] == []


def test_words_follow_the_language_and_the_sites_tokens_win(site):
    built = site(
        """
        -- a.md --
        > [!NOTE]
        > One.

        > [!TIP]
        > Two.
        -- he.md --
        ---
        _lang: he
        ---
        -- api.yml --
        ### YamlMime:ManagedReference
        items: [{uid: C, name: C, type: Class}, {uid: C.M, name: M(), type: Method, remarks: Slow.}]
        -- t/token.json --
        {"tip": "Tip", "methodsInSubtitle": "Aufrufe"}
        -- t/languages/de.json --
        {"skipToContent": "Weiter zum Text"}
        """,
        globalMetadata={"_lang": "de-AT"},
    ).build()
    assert re.findall("<h5>(.*?)</h5>", built.html("a.html")) == ["Hinweis", "Tip"]
    for words in ('lang="de-AT" dir="ltr"', "Weiter zum Text", "Nach Titel filtern"):
        assert words in built.read("a.html")
    for words in (">Klasse<", '<h2 id="db-methods">Aufrufe</h2>', ">Hinweise<"):
        assert words in built.html("api.html")
    assert 'lang="he" dir="rtl"' in built.read("he.html")
    assert "Seite nicht gefunden" in built.read("404.html")
    assert built.write("t/languages/de.json", "{").build().finding.location.file == "t/languages/de.json"


def test_a_sites_own_template_gets_docfxs_markup(site):
    text = "$x$\n\n> [!NOTE]\n> A.\n\n[!code[](inc/a.txt?highlight=1)]"
    built = site(f"{PLAIN}-- inc/a.txt --\none\n", globalMetadata={"_lang": "de"}).write("a.md", text).build()
    assert built.html("a.html") == (
        r'<p><span class="math">\(x\)</span></p><div class="NOTE"><h5>Note</h5><p>A.</p></div>'
        '<pre><code highlight-lines="1">one</code></pre>Note'
    )


def test_math_is_mathml_and_its_text_stays_text(markdown):
    inline, fenced = r"$a<b$ $\text{<b>x</b>}$", "```math\n\\colorbox{red}{x}\n```"
    built = markdown("\n".join([inline, "$$", r"\begin{aligned}a&=1\\b&=2\end{aligned}", "$$", fenced]))
    page = built.html("a.html")
    assert built.codes == []
    assert "<mi>a</mi><mo>&lt;</mo><mi>b</mi>" in page
    assert (page.count('<math display="block">'), page.count("<mtr>")) == (2, 2)
    assert not re.search("<b>| style=", page)


@pytest.mark.parametrize("formula", [r"\frac{1}{2", r"\nosuch x", r"\left( x", "x^"])
def test_a_bad_formula_is_located_and_shown_as_written(markdown, formula):
    built = markdown(f"# A\n\nSo ${formula}$.")
    assert built.where == "InvalidMath a.md:3:5"
    assert rf"\({formula}\)" in built.html("a.html")


def test_a_repeated_bad_formula_is_reported_at_each_place(markdown):
    places = [finding.location for finding in markdown("$x^$ and $x^$\n\n$\\no$ $x^$").findings]
    assert [(place.line, place.column) for place in places] == [(1, 2), (1, 11), (3, 2), (3, 8)]


@pytest.mark.parametrize(("ranges", "marked"), [("1,3", ["a", '"""']), ("3-", ['"""', "d"]), ("9-999999999", [])])
def test_highlighted_lines_hold_whole_tokens(markdown, ranges, marked):
    built = markdown(f"[!code-python[](inc/a.py?highlight={ranges})]", '-- inc/a.py --\na\n"""b\n"""\nd\n')
    lines = re.findall(r'<mark class="line-highlight">(.*?)</mark>', built.html("a.html"))
    assert [re.sub("<[^>]*>", "", line).replace("&quot;", '"') for line in lines] == marked
    assert all(line.count("<span") == line.count("</span") for line in lines)


def test_without_a_toc_navigation_comes_from_the_folders(site):
    built = site("-- 404.md --\n# Lost\n-- old.md --\n---\nredirect_url: z.html\n---\n")
    titles = {
        "z": "Z",
        "index": "Home",
        "02-how_to/10": "Ten",
        "02-how_to/9": "Nine",
        "b/a": "A",
        "b/index": "Bees",
    }
    for path, title in titles.items():
        built.write(f"{path}.md", f"# {title}")
    page = built.build().read("02-how_to/9.html")
    assert sidebar_of(page) == ["Home", "How to", "Nine", "Ten", "Bees", "A", "Z"]
    assert '<a rel="next" href="10.html">' in page
    assert not built.has("toc.json")
    assert "Wasps" in sidebar_of(built.edit("b/index.md", "Bees", "Wasps").build().read("z.html"))


def test_a_toc_of_ten_thousand_entries_leaves_pages_small(site):
    def group(number):
        entries = [
            {"name": f"Entry {position}", "href": f"https://example.org/{position}"} for position in range(99)
        ]
        return {"name": f"Group {number}", "items": entries + [{"href": "a.md"}] * (number == 50)}

    built = site("-- a.md --\n# A\n").write("toc.yml", json.dumps([group(number) for number in range(100)])).build()
    assert len(built.read("a.html")) < 20_000
    assert 'aria-current="page">A</a>' in built.read("a.html")


def test_long_names_break_between_their_parts(site):
    built = site(
        "-- a.md --\n-- toc.yml --\n- name: G\n  items: [{name: System.IO.FileSystemWatcher<T>, href: a.md}]\n"
    )
    assert "System.<wbr>IO.<wbr>File<wbr>System<wbr>Watcher&lt;<wbr>T&gt;" in built.build().read("a.html")


def test_a_template_can_draw_the_sidebar_itself(site):
    entry = "[{{ link.name }}{{ '*' if link.current }}{{ loop(link.children) }}]"
    built = site("-- a.md --\n# A\n-- toc.yml --\n- {name: G, items: [href: a.md]}\n")
    built.write("t/partials/sidebar.jinja", "{% for link in nav.sidebar recursive %}" + entry + "{% endfor %}")
    assert "[G[A*]]" in built.build().read("a.html")


@pytest.mark.parametrize(
    ("key", "value", "gone"),
    [
        ("_disableNavbar", True, "db-navbar"),
        ("_disableToc", "true", "db-sidebar"),
        ("_disableTocFilter", True, "db-filter"),
        ("_disableBreadcrumb", True, "db-breadcrumbs"),
        ("_disableAffix", True, "db-outline"),
        ("_disableNextArticle", True, "db-neighbours"),
        ("_disableFooter", True, "db-footer"),
        ("_disableContribution", True, "https://github.com/o/r/blob/main/d/a.md"),
        ("_disableNewTab", True, "data-new-tabs"),
        ("_enableSearch", False, "db-search"),
        ("_noindex", True, "data-search"),
        ("_layout", "landing", "db-sidebar"),
        ("_layout", "chromeless", "db-header"),
    ],
)
def test_metadata_hides_a_part(site, key, value, gone):
    files = "-- toc.yml --\n- href: d/\n-- d/toc.yml --\n- href: a.md\n- href: b.md\n"
    files += "-- d/a.md --\n# A\n## 1\n## 2\n-- d/b.md --\n# B\n"
    stated = {"_appFooter": "F", "_enableSearch": True, "_gitContribute": {"repo": "https://github.com/o/r"}}
    built = site(files, globalMetadata=stated, template=["default", "modern"])
    assert gone in built.build().read("d/a.html")
    built.edit("d/a.md", "# A", f"---\n{key}: {json.dumps(value)}\n---\n# A")
    assert gone not in built.build().read("d/a.html")


def test_head_has_canonical_and_open_graph_tags(site):
    built = site(
        '-- d/a b.md --\n---\ndescription: Say "<hi>"\n---\n# A\n',
        globalMetadata={"_appName": "Site", "_appImagePath": "card.png"},
        sitemap={"baseUrl": "https://example.org/docs"},
    ).build()
    page = built.read("d/a b.html")
    assert '<link rel="canonical" href="https://example.org/docs/d/a%20b.html">' in page
    assert dict(re.findall(r'property="og:(\w+)" content="([^"]*)"', page)) == {
        "title": "A",
        "description": "Say &#34;&lt;hi&gt;&#34;",
        "site_name": "Site",
        "type": "website",
        "url": "https://example.org/docs/d/a%20b.html",
        "image": "https://example.org/docs/card.png",
    }
    assert "canonical" not in built.read("404.html")


def test_a_sites_own_404_page_works_at_any_depth(site):
    page = site("-- 404.md --\n[a](a.md) [top](#db-main)\n-- a.md --\n").build().read("404.html")
    assert {address[0] for address in re.findall(r'(?:href|src)="([^"]+)"', page)} == {"/", "#"}


def test_llms_txt_lists_a_markdown_copy_of_each_page(site, tmp_path):
    built = site(
        """
        -- toc.yml --
        - {name: Guide, href: d/}
        -- d/toc.yml --
        - href: b.md
        - href: a.md
        -- index.md --
        ---
        description: A port.
        ---
        # Harbour
        -- d/a.md --
        # A [1]
        [!include[](../inc/part.md)]

        > [!TIP]
        > Use $x_1$ and snake_case.

        # [One](#tab/one)
        ```python
        print("*")
        ```
        ---
        -- draft.md --
        ---
        _noindex: true
        ---
        -- inc/part.md --
        See [B](../d/b.md).
        -- d/b.md --
        # B
        """,
        top={"docbuild": {"llmsTxt": True}},
    ).build()
    assert built.read("llms.txt") == (
        "# Harbour\n\n> A port.\n\n## Guide\n\n- [B](d/b.html.md)\n- [A \\[1\\]](d/a.html.md)\n\n"
        "## Pages\n\n- [Harbour](index.html.md): A port.\n"
    )
    assert built.read("d/a.html.md") == (
        "# A [1]\n\nSee [B](b.html).\n\n> [!TIP]\n> Use $x_1$ and snake_case.\n\n"
        '**One**\n\n```python\nprint("*")\n```\n'
    )
    built.remove("d/b.md").edit("d/toc.yml", "- href: b.md\n", "").build()
    assert snapshot(built.root / "_site") == snapshot(
        built.build(output=tmp_path / "c", cache=False).root.parent / "c"
    )
    built.edit("docfx.json", '"llmsTxt": true', '"llmsTxt": false').build()
    assert (built.has("llms.txt"), built.has("d/a.html.md")) == (False, False)


def test_noncharacters_in_a_name_do_not_fail_the_outline(site):
    items = r'items: [{uid: C, name: C, type: Class}, {uid: C.M, name: "a\ufdd0[\ufdd1", type: Method}]'
    built = site(f"-- c.yml --\n### YamlMime:ManagedReference\n{items}\n").build()
    assert (built.codes, 'href="#C_M"' in built.read("c.html")) == ([], True)
