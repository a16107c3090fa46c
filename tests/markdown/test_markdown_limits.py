"""Hostile Markdown takes linear time, is refused clearly past a limit, and cannot turn text into markup."""

import re
import signal
import sys
import threading
from html.parser import HTMLParser

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from docbuild.links.placeholders import FileLink, substitute
from docbuild.links.plain_text import plain_text
from docbuild.markdown.highlighting import highlighter
from docbuild.markdown.rules import tables
from tests.helpers.markdown_texts import EXTENSIONS, documents, outcome

seeded = settings(max_examples=80, derandomize=True, database=None, deadline=None)


def calls_to_build(source, **options):
    count = 0

    def counter(frame, event, argument):
        nonlocal count
        count += 1

    before = sys.getprofile()
    sys.setprofile(counter)
    try:
        plain_text(outcome(source, EXTENSIONS, **options)[0])
    finally:
        sys.setprofile(before)
    return count


# Each is repeated, with its number for `§`.
REPEATED = [
    "[a](b.md) ", "[", "[a][r]", "![", "*a ", "**a** ", "_", "`a` ", "~~a ", "==a ", '""a ', "$a ", "@u ",
    "<xref:u> ", "<b>", "</b>", '<a href="b.md">', '<xref uid="u">', "&amp;", "*www.a.org* ", "(www.a.org",
    ":rocket: ", ":) ", "'a' ", "{.a}", "a{#b§} ", "[^n]", "[!include[](i.md)] ", ":::image a:::",
    ':::no-loc text="a":::', "[:::video:::]\n", "a|", "a|b\n-|-\n", "> ---\na\n", "> # a\nb\n", "> [!NOTE]\n> a\n",
    "> > ```\n> a\n", "- a\n", "- > ---\n  a\n", "a. b\n", "# a\n", "a\n# b\n", "# [a](#tab/a§)\n",
    "# [a](#tab/a§+b)\n\n---\n", ":::row:::\n:::row:::\n:::row-end:::\n", '::: zone pivot="a"\n', "::: a\n:::\n",
    ':::image type="complex" source="a" alt-text="b":::\n', "$$\n", "^^^\n", "^^ a\n", "a\n:   b\n", "+ --+\n",
    "+-+\n|a|\n", "*[A§]: b\nA1 ", "[^§]: a\n[^§]\n\n", "[r§]: a\n", "[!code[](c.py#t)]\n", "{{Compat}}\n",
    "- [x] a\n", "<!-- a\n\n", "<div>\n<!-- a\n\n", "<script>\n\n", "a <script> ", "<div a='\n\n", "[a](b c) ",
    "$$a\n", "$$\n\n", "{{v}} ", "{{w}}", "a|b\n-|-\n$a|b$\n",
]  # fmt: skip


def repeated(unit, times):
    return "".join(unit.replace("§", str(number)) for number in range(times))


@pytest.mark.parametrize("has_sections", [False, True], ids=["article", "overwrite"])
def test_steps_grow_as_the_text_does(has_sections):
    units = ["- a\n", "a\n# b\n", "> ---\na\n", "a\n---\nuid: a\n---\n"] if has_sections else REPEATED
    growth = {}
    for unit in units:
        outcome(repeated(unit, 3), EXTENSIONS, has_sections=has_sections)
        # A first line that is no prose keeps a text from the paths that remember their results.
        small, large = (
            calls_to_build(f"{' ' * 1000}\n{repeated(unit, times)}", has_sections=has_sections)
            for times in (70, 210)
        )
        growth[unit] = round(large / small, 1)
    assert {unit: ratio for unit, ratio in growth.items() if ratio > 4} == {}


# No call is made while a pattern backtracks. At this size, a quadratic one would take from many minutes to hours.
FILLER = "x" * 200
LONG_LINES = {
    "no-loc": ("", f':::no-loc text="{FILLER}', ""),
    "directive": ("", f':::image a="{FILLER}', ""),
    "include space": ("[!include[](", " " * 200, "x"),
    "snippet": ("[!code[](", ") " * 100, '"'),
    "bare address": ("", f"*www.{FILLER}", "("),
    "bare host": ("", f"(www.{FILLER})!", ""),
    "links": ("", f"[a](b.md){FILLER}", ""),
    "comment in a row": ("a|b\n-|-\n", f"<!--{FILLER}", "|"),
    "container": ("::: ", FILLER, ":::"),
    "math": ("", f" $${FILLER} $a", ""),
    "raw quotes": ("<div>", f"<a href=\"'{FILLER}", ""),
    "unclosed elements": ("<div>", f"<iframe>{FILLER}", ""),
    "unfinished tags": ("<div>", f"<a {FILLER}", ""),
    "spaced link": ("", f"[a](b {FILLER}", ""),
    "fence options": ("```a ", f"b={{{FILLER} ", "\n" + FILLER * 10_000),
    "raw nesting": ("<div>", f'<xref uid="u">{FILLER}', "</xref>" * 10_000),
}


@pytest.mark.parametrize("name", LONG_LINES)
def test_long_line_is_read_once(name):
    before, unit, after = LONG_LINES[name]
    html = outcome(before + unit * 10_000 + after, EXTENSIONS)[0]
    assert len(substitute(html, lambda link, content: content)) > 1_000_000


@pytest.mark.parametrize("opening", ["> ", "- ", "a. ", "^^ ", ":::row:::\n", "::: a\n"])
def test_deep_blocks_are_refused(opening):
    (finding,) = outcome(opening * 300 + "a", EXTENSIONS)[1]
    assert finding.code == "TooDeep"


@pytest.mark.parametrize(("opening", "closing"), [("[", "](a)"), ("![", "](a)"), ("*a ", " a*"), ("<b>", "</b>")])
def test_deep_runs_keep_their_words(opening, closing):
    assert "word" in outcome(opening * 500 + "word" + closing * 500)[0]


@pytest.mark.parametrize(
    "text",
    [
        "[!include[](inc/big.md)]\n" * 1000,
        "[!code[](inc/big.md)]\n" * 1000,
        f"[!code[](inc/big.md?range={'1-,' * 100_000})]",
        f':::code source="inc/big.md" language="a" range="{"1-," * 100_000}":::',
        f"[r]: https://a.org/{'a' * 100_000}\n\n" + "[a][r] " * 1000,
        f"*[A]: {'a' * 100_000}\n\n" + "A " * 1000,
        ("|" * 600 + "\n-|-\n" + "a|\n" * 600 + "\n") * 1000,
    ],
    ids=["include", "snippet", "range", "code range", "definition", "abbreviation", "padding"],
)
def test_page_that_multiplies_its_text_is_refused(markdown, text):
    site = markdown(text, f"-- inc/big.md --\n{'word ' * 50_000}\n", ["abbreviations"])
    assert site.finding.code == "TooDeep"
    assert "repeats more than 2,000,000 characters" in site.finding.message
    assert site.finding.location.file == "a.md"


def test_large_file_may_be_included_once(markdown):
    site = markdown("[!include[](inc/big.md)]", f"-- inc/big.md --\n{'word ' * 500_000}\n")
    assert not site.findings


def test_include_depth_is_limited(markdown):
    files = "".join(f"-- inc/{number}.md --\n[!include[]({number + 1}.md)]\n" for number in range(40))
    assert markdown("[!include[](inc/0.md)]", files).where == "TooDeep inc/29.md:1:13"


@pytest.mark.parametrize(("fan_out", "limit"), [(1, "20 levels"), (3, "5,000 uses within each other")])
def test_xref_templates_that_multiply_are_refused(markdown, fan_out, limit):
    depth = 30 // fan_out
    files = "".join(
        f"-- t/{n}.tmpl --\n" + f'<xref uid="u" template="{n + 1}.tmpl"/>' * fan_out + "\n" for n in range(depth)
    )
    site = markdown('---\nuid: u\n---\n<xref uid="u" template="0.tmpl"/>', f"{files}-- t/{depth}.tmpl --\na\n")
    assert site.finding.code == "TooDeep"
    assert limit in site.finding.message


def test_long_name_cannot_be_multiplied_by_cross_references(markdown):
    site = markdown(f"---\nuid: u\ntitle: {'a' * 100_000}\n---\n" + "@u " * 5000)
    assert (site.finding.code, site.finding.location.line) == ("TooDeep", 5)


def test_rows_that_never_end_are_refused_at_the_first_one_too_deep():
    (finding,) = outcome(":::row:::\n" * 100_000)[1]
    assert (finding.message, finding.location.line) == ("blocks are nested more than 60 levels deep", 62)


@pytest.mark.parametrize("text", ["word " * 100_000, "a\n" * 10_000], ids=["characters", "lines"])
def test_much_text_deep_within_containers_is_refused(text):
    (finding,) = outcome(":::row:::\n" * 30 + text)[1]
    assert (
        finding.message == "blocks nested over 4 levels deep hold more than 2,000,000 characters or 200,000 lines"
    )


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs signals")
def test_lexer_that_is_stuck_is_stopped(monkeypatch):
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("signals reach only the main thread")
    monkeypatch.setattr(highlighter, "SECONDS", 0.1)
    monkeypatch.setattr(highlighter, "SECONDS_A_CHARACTER", 0)
    (finding,) = outcome("a\n\n```csharp\n" + "a\n" * 90_000 + "```\n")[1]
    assert (finding.code, finding.location.line) == ("TooDeep", 3)
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)


class Elements(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.names = set()
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.names |= {tag, *(name for name, _ in attrs)}


PLACES = [
    "```§\na\n```", "```§-interactive\na\n```", "```a {k='§'}\na\n```", "[a](b.md '§')", "![§](p.png '§')",
    "[a](<https://a.org/§>)", "[a](xref:u?title=§ '§')", "[!code-§[§](c.py)]", '[!code[](c.py?highlight=§ "§")]',
    ":::code source='c.py' language='§' highlight='§' interactive='§':::",
    ":::image source='§' alt-text='§' link='§':::",
    ":::video source='§' thumbnail='a' upload-date='b' title='§':::", ":::column span='§':::",
    "::: moniker range='§'", "> [!VIDEO https://a.org/§]", "::: §\n:::", "*[A]: §\nA", "$§$", "# a {title='§'}",
    "[!include[§](§)]", "# §",
]  # fmt: skip


@pytest.mark.parametrize("attack", ['"><hit>', '"hit="1', "&quot;&gt;&lt;hit&gt;", '\\"\\>\\<hit\\>'])
def test_languages_titles_and_attributes_stay_text(markdown, attack):
    site = markdown("\n\n".join(PLACES).replace("§", attack), "-- c.py --\nx\n", ["advanced", "nohtml"])
    assert "hit" in site.read("a.html")
    assert not [name for name in Elements(site.read("a.html")).names if "hit" in name]


@seeded
@given(documents, st.sampled_from([(), EXTENSIONS]))
def test_every_place_is_within_the_text(source, extensions):
    html, findings, _, _ = outcome(source, extensions)
    places = [finding.location for finding in findings]
    substitute(html, lambda link, content: places.append(getattr(link, "location", None)) or "")
    lines = re.split(r"\r\n?|\n", source)
    for place in places:
        if place and place.file == "a.md":
            assert 1 <= place.line <= len(lines)
            assert place.column >= 1


@seeded
@given(documents)
def test_without_raw_html_no_text_becomes_a_tag(source):
    html = outcome(source.replace("<b>", "<hit>").replace("<div>", "<hit>"), ("nohtml", *EXTENSIONS))[0]
    assert "<hit" not in substitute(html, lambda link, content: "" if isinstance(link, FileLink) else content)


def test_large_table_equals_the_small_ones_that_it_is_made_of():
    def rows(count):
        html = outcome("|a|b|\n|-:|-|\n" + "|*c*|d\n|`e`{.f}|g{.h}|\n|i|\n" * count, ("attributes",))[0]
        return html.partition("<tbody>\n")[2].partition("</tbody>")[0]

    assert rows(2000) == rows(1) * 2000


def test_links_of_a_large_table_keep_their_places():
    html = outcome("|a|b|\n|-|-|\n" + "|c|d|\n" * 6000 + "|e|[f](g.md)|\n")[0]
    assert '["a.md",6003,8,' in html


def test_tables_past_their_limits_are_reported(monkeypatch):
    monkeypatch.setattr(tables, "MAX_CELLS", 10)
    monkeypatch.setattr(tables, "MAX_CELLS_A_PAGE", 15)
    table = "a|b\n-|-\n" + "c|d\n" * 3
    assert [finding.code for finding in outcome(table + "c|d\n")[1]] == ["LargeTable"]
    assert [(finding.code, finding.location.line) for finding in outcome(f"{table}\n{table}")[1]] == [
        ("TooLarge", 7)
    ]
