import zlib
from urllib.parse import quote, unquote, urljoin, urlsplit

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from docbuild.diagnostics.finding import discard_finding
from docbuild.links.parse import file_link
from docbuild.links.placeholders import CLOSE, FileLink, Xref, encode_placeholder, strip_markers, substitute
from docbuild.links.resolver import FINISHED
from docbuild.links.scan import Scanner
from docbuild.links.urls import href_between
from tests.helpers.markdown_texts import FakeFiles
from tests.helpers.sites import schema, string

KILN = "-- ware/kiln.md --\n---\nuid: kiln\n---\n# Kiln & co\n## Firing\n"


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("@kiln.", '<a class="xref" href="ware/kiln.html">Kiln &amp; co</a>.'),
        (
            "<xref:kiln?text=a+%3Cb%3E&v=1#firing>",
            '<a class="xref" href="ware/kiln.html?v=1#firing">a &lt;b&gt;</a>',
        ),
        ('[*own*](xref:kiln "tip")', '<a class="xref" href="ware/kiln.html" title="tip"><em>own</em></a>'),
        (
            'x <xref uid="kiln">a [b](a.md)</xref>',
            'x <a class="xref" href="ware/kiln.html">a <a href="a.html">b</a></a>',
        ),
        ("[the <xref:kiln>](/shop)", '<a href="/shop">the Kiln &amp; co</a>'),
        ('me@host <xref uid="gone" alt="Gone" />', 'me@host <span class="xref">Gone</span>'),
        ("[a](~/ware/kiln.md?x=1&y=2#firing)", '<a href="ware/kiln.html?x=1&amp;y=2#firing">a</a>'),
        ("x <A HREF='ware\\kiln.md?a=1&copy=2'>a</A>", 'x <A HREF="ware/kiln.html?a=1&amp;copy=2">a</A>'),
        ("[a](/b.md) [c](#top)", '<a href="/b.md">a</a> <a href="#top">c</a>'),
    ],
)
def test_link_forms(markdown, text, html):
    built = markdown(text, KILN)
    assert (built.html("a.html"), built.codes) == (f"<p>{html}</p>", [])


@pytest.mark.parametrize(
    ("text", "where", "meant"),
    [
        ("one\ntwo [x](ware/klin.md)", "InvalidFileLink a.md:2:9", "ware/kiln.md"),
        ("[x](ware/kiln.html)", "InvalidFileLink a.md:1:5", "ware/kiln.md"),
        ("[x](Ware/Kiln.md)", "InvalidFileLink a.md:1:5", "ware/kiln.md"),
        ("|a|b|\n|-|-|\n|x| [x](kiln.md) |", "InvalidFileLink a.md:3:9", "ware/kiln.md"),
        ('<div>\n  <img src="kiln.md">\n</div>', "InvalidFileLink a.md:2:13", "ware/kiln.md"),
        ("> 1. [x](ware/kiln.md#fireing)", "InvalidBookmark a.md:1:10", "#firing"),
        ("## é <xref:Kiln>", "UidNotFound a.md:1:6", "kiln"),
    ],
)
def test_broken_link_is_located_with_what_was_meant(markdown, text, where, meant):
    built = markdown(text, KILN)
    assert (built.where, built.finding.help) == (where, f"did you mean `{meant}`?")


def test_fault_is_reported_once_though_a_template_repeats_the_link(markdown):
    template = "-- t/conceptual.html.primary.tmpl --\n{{{conceptual}}}{{{conceptual}}}\n"
    assert markdown("[x](xref:gone) [y](#gone)", template).codes == ["UidNotFound", "InvalidBookmark"]


def test_fault_in_a_shared_include_is_reported_once_at_the_include(site):
    built = site(
        "-- a.md --\n[!include[](inc/i.md)]\n-- b.md --\n[!include[](inc/i.md)]\n-- inc/i.md --\n\n[x](y.md)\n"
    )
    assert built.build().where == "InvalidFileLink inc/i.md:2:5"


def test_first_path_wins_a_duplicate_uid(site):
    built = site(KILN + "-- z.md --\n---\nuid: kiln\n---\n").build()
    assert built.where == "DuplicateUids z.md:2:6"
    assert built.uids() == {"kiln": {"name": "Kiln & co", "href": "ware/kiln.html"}}
    inventory = (built.root / "_site/objects.inv").read_bytes().split(b"\n", 4)
    assert zlib.decompress(inventory[4]) == b"kiln std:label -1 ware/kiln.html Kiln & co\n"


def test_xref_template_works_from_any_folder_and_in_either_language(site):
    bird = schema({"uid": string("uid"), "summary": string("markdown")}, xrefProperties=["name", "summary"])
    built = site(
        f"""
        -- t/schemas/Bird.schema.json --
        {bird}
        -- t/card.tmpl --
        <a href="{{{{href}}}}">{{{{name}}}}</a>{{{{{{summary}}}}}}{{{{secret}}}}
        -- t/card.jinja --
        {{{{ name | upper }}}}{{{{ summary }}}}
        -- birds/owl.yml --
        ### YamlMime:Bird
        uid: owl
        name: Owl
        secret: hidden
        summary: Eats [mice](mice.md), like <xref:owl>.
        -- birds/mice.md --
        -- lists/a.md --
        <xref uid="owl" template="card.tmpl" />

        <xref uid="owl" template="card.jinja" />
        """
    ).build()
    summary = (
        '<p>Eats <a href="../birds/mice.html">mice</a>, like <a class="xref" href="../birds/owl.html">Owl</a>.</p>'
    )
    assert built.html("lists/a.html") == f'<a href="../birds/owl.html">Owl</a>{summary}OWL{summary}'
    assert built.uids()["owl"]["summary"] == summary.replace("../", "") + "\n"


def test_xref_template_that_leads_back_gives_the_plain_link(markdown):
    loop = '<xref uid="kiln" template="loop.tmpl" />'
    built = markdown(loop, f"{KILN}-- t/loop.tmpl --\n({loop})\n")
    assert built.codes == ["circular-reference"]
    assert built.html("a.html") == '(<a class="xref" href="ware/kiln.html">Kiln &amp; co</a>)'


def test_redirect_sitemap_manifest_and_not_found_page(site):
    built = site(
        "-- index.md --\n[old](old.md)\n-- old.md --\n---\nredirect_url: it's.html\n---\n-- x.png --\n",
        sitemap={"baseUrl": "https://example.org/docs", "fileOptions": {"index.md": {"priority": 1.0}}},
    ).build()
    assert """content="0;URL='it%27s.html'\"""" in built.read("old.html")
    assert built.read("sitemap.xml").count("<url>") == 1
    assert (
        "<loc>https://example.org/docs/index.html</loc><changefreq>daily</changefreq><priority>1.0<"
        in built.read("sitemap.xml")
    )
    types = {file["source_relative_path"]: file["type"] for file in built.json("manifest.json")["files"]}
    assert types == {"index.md": "Conceptual", "old.md": "Redirection", "x.png": "Resource"}
    assert 'href="/docs/public/docbuild.css"' in built.read("404.html")


COMPOSED, DECOMPOSED = "caf\u00e9", "cafe\u0301"


@pytest.mark.parametrize(("saved", "written"), [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED)], ids=["NFC", "NFD"])
def test_accents_match_in_either_unicode_form(markdown, saved, written):
    files = f"-- {saved}/b.md --\n# B\n-- inc/{saved}.md --\nIncluded\n-- {saved}.py --\nquoted\n"
    text = f"[b]({written}/b.md#b)\n\n[!include[](inc/{written}.md)]\n\n[!code[]({written}.py)]\n\n"
    site = markdown(text + f':::code source="{written}.py":::', files)
    assert not site.findings
    assert f'href="{quote(saved)}/b.html#b"' in site.html("a.html")
    assert (site.html("a.html").count("Included"), site.html("a.html").count("quoted")) == (1, 2)


@pytest.mark.parametrize(
    ("file", "written"),
    [
        ("inc/b.md", r"..\..\inc\b.md"),
        ("inc/_b.md", r"..\..\inc\_b.md"),
        ("inc/_b.md", r"../../inc/\_b.md"),
        ("inc/b c.md", "<../../inc/b c.md>"),
        ("inc/b c.md", "../../inc/b%20c.md"),
        ("inc/b%20c.md", "../../inc/b%20c.md"),
        ("inc/100%.md", "../../inc/100%.md"),
        ("inc/C#/b.md", "../../inc/C#/b.md"),
    ],
)
def test_include_and_snippet_find_odd_names(site, file, written):
    with_part = written.replace(".md", ".md#L1")
    page = f"[!include[]({written})]\n\n[!code[]({written})]\n\n[!code[]({with_part})]\n"
    built = site().write("x/y/a.md", page).write(file, "Found\n").build()
    assert not built.findings
    assert built.html("x/y/a.html").count("Found") == 3


@pytest.mark.parametrize("link", [r"[b](..\..\z\b.md)", r"[b](<.\..\..\z\b.md>)", "[b]\n\n[b]: ..\\..\\z\\b.md"])
def test_backslash_after_dots_is_no_escape(site, link):
    built = site().write("x/y/a.md", link).write("z/b.md", "# B").build()
    assert not built.findings
    assert 'href="../../z/b.html"' in built.html("x/y/a.html")


@pytest.mark.parametrize(
    ("file", "written", "cause", "meant"),
    [
        ("Guide/Start.md", "guide/start.md", "in letter case", "Guide/Start.md"),
        ("c#.md", "c#.md", "`#` ends the path", "c%23.md"),
        ("C#/b.md", "C#/b.md#top", "`#` ends the path", "C%23/b.md"),
        ("b%20c.md", "b%20c.md", "is not a page", "b%2520c.md"),
    ],
)
def test_broken_link_names_its_cause(markdown, file, written, cause, meant):
    finding = markdown(f"[b]({written})", f"-- {file} --\n# B\n").finding
    assert finding.code == "InvalidFileLink"
    assert cause in finding.message
    assert finding.help == f"did you mean `{meant}`?"
    in_toc = markdown("", f"-- {file} --\n# B\n-- toc.yml --\n- name: B\n  href: {written}\n").finding
    assert (in_toc.message, in_toc.help) == (finding.message, finding.help)


seeded = settings(max_examples=100, derandomize=True, database=None, deadline=None)
names = st.text("ab.é %#?+&()'中", min_size=1, max_size=4).filter(lambda name: name.strip("."))
paths = st.lists(st.sampled_from(["a", "b"]) | names, min_size=1, max_size=4).map("/".join)


@seeded
@given(paths, paths)
def test_browser_follows_an_address_to_its_file(page, target):
    followed = urlsplit(urljoin(f"https://host/{quote(page)}", href_between(page, target)))
    assert (unquote(followed.path), followed.query, followed.fragment) == (f"/{target}", "", "")


@seeded
@given(paths, paths, st.sampled_from(["", "#a", "?a=b#c"]))
def test_written_address_names_its_file(page, target, suffix):
    link = file_link(href_between(page, target) + suffix, page, page, FakeFiles({}).resolve, None)
    assert (link.target, link.suffix) == (target, suffix)


@seeded
@given(st.text('aé\0\n<>"\\\ufdd0\ufdd1\ufdd2\ufdd3', max_size=6))
def test_placeholder_survives_any_text(text):
    found = []
    html = substitute(
        f"<p>{encode_placeholder(FileLink(text, '', text))}</p>", lambda link, content: found.append(link) or "a"
    )
    assert (html, found) == ("<p>a</p>", [FileLink(strip_markers(text), "", strip_markers(text))])


TAG_PARTS = [
    "<a", "<a", "<xref", "<XREF", "<p", "<script", "</a>", "</xref>", "</script>", "<!--", "-->", ">", ">", "/>",
    '"', " ", ' href="https://a.org/#b"', ' href="b.html"', ' href="b.html#c"', ' href="~/b.md"', ' HREF="xref:u"',
    " href=~/b.md", ' href=" ~/b.md"', ' href="&#126;/b.md"', ' id="i"', ' uid="u"', ' class="c"', ' data-id="d"',
    ' title="<a id=t>"',
]  # fmt: skip


@seeded
@given(
    st.lists(st.lists(st.sampled_from(TAG_PARTS[16:]), max_size=2).map("".join), min_size=3, max_size=3), st.data()
)
def test_scanner_skips_only_tags_that_hold_nothing(attributes, data):
    def scanned(kept):
        def link(address, location):
            return FileLink(address, "", "") if "~/" in address or address.endswith("#c") else None

        anchors = set()
        return Scanner(link, anchors, discard_finding, kept).scan(html, lambda offset, length: None), anchors

    parts = st.sampled_from(TAG_PARTS)
    html = "".join(f"{data.draw(parts)}{written}>{data.draw(parts)}" for written in attributes)
    assert scanned(FINISHED) == scanned(None)


def test_repeated_cross_reference_is_resolved_once_and_alike():
    plain, card = Xref("element", "u"), Xref("element", "u", options={"template": "card"})
    html, asked = f"a{encode_placeholder(plain)}b{encode_placeholder(card)}" * 2, []

    def replace(link, content):
        asked.append(link)
        return link.options.get("template", link.uid)

    assert substitute(html, replace, {}) == "aubcard" * 2
    assert asked == [plain, card, card]
    # A stray end mark takes the text along the general path.
    assert substitute(html + CLOSE, replace) == "aubcard" * 2
