"""Parse Markdown with no site around it, quickly or plainly, and make texts to try that on."""

import posixpath
from functools import cache

from hypothesis import strategies as st

from docbuild.diagnostics.finding import FindingError
from docbuild.markdown.context import PageState
from docbuild.markdown.env import ParseEnv, ParserSetup
from docbuild.markdown.parser_factory import make_parser, make_plain_parser
from docbuild.markdown.text import MarkdownText
from docbuild.project.model import MarkdownSettings

EXTENSIONS = (
    "abbreviations", "attributes", "autoidentifiers", "bootstrap", "citations", "customcontainers",
    "definitionlists", "emojis", "emphasisextras", "figures", "footers", "footnotes", "gridtables", "listextras",
    "smartypants", "tasklists",
)  # fmt: skip
GITHUB = ("footnotes", "tasklists", "github")
DIALECTS = ((), EXTENSIONS, ("hardlinebreak", "nohtml", "nofollowlinks", "gfm-pipetables"), GITHUB)

INLINE = [
    "a", "word", "é", "中", "1", " ", " ", " ", "  ", "\t", "\xa0", "\n", "\n", "\0", "\r", "\x0b", "\u2028",
    "\ufdd0", *"*_`[]()<>\\&\"'!.,:;|$@#-+=~^{}/", "**", "__", "***", "``", "~~", "==", "--", "::", '""', "](",
    "][", "`c`", "` c `", "**b**", "*e*", "_e_", "[t](b.md)", "[t](b.md#f)", '[t](u "t")', "[t][r]", "[r]",
    "[`c`][R]", "](xref:u)", "![i](p.png)", "<b>", "</b>", "<br/>", '<a href="b.md">', "<a>", "</a>",
    '<xref uid="u"/>', "<!--", "-->", '<xref href="u">', "</xref>", "<xref:u>", "@u", "&amp;", "&#35;", "&no;",
    "\\*", "\\a", "https://a.org/", "www.a.org", "mailto:a@b.org", "<https://a.org>", "tel:1", ":rocket:", ":)",
    "$x$", "[!include[t](i.md)]", "[^n]", "{.c}", "ABC", ':::image source="p.png" alt-text="a":::',
    ':::no-loc text="a":::', ":::video", ":::",
    "{{v}}", "{{ v }}", "[t]({{v}})", "[[i]]", "a_b@c.org", "$`x`$", "<script>", "{download}",
]  # fmt: skip
LINE_STARTS = [
    "", "", "", "", " ", "  ", "   ", "    ", "\t", "> ", ">", "- ", "- ", "* ", "+ ", "-", "-   ", "1. ", "2) ",
    "10. ", "a. ", "# ", "## ", "####### ", ":   ", "^^ ", "| ", "[r]: ", "[^n]: ", "- [x] ",
]  # fmt: skip
LINES = [
    "", "", "", "a", "a", "a b", "```", "````", "```c#", "~~~", "---", "===", "***", "- - -", "a | b", "--- | :-:",
    "- | -", "[r]: b.md", "[R]: <c.md>", '"title"', "[!NOTE]", "[!NOTE] a", "[!div]", "<div>", "</div>", "<!-- a",
    "$$", "^^^", "[!include[](i.md)]", "[!code[](c.py#t)]", ':::code source="c.py":::', ":::row:::",
    ":::row-end:::", "::: a", ":::", '::: zone pivot="a"', "::: zone-end", "# [A](#tab/a)", "# a #", "{{Compat}}",
    "*[ABC]: Letters", "+--+--+", "|a |b |", "uid: u",
]  # fmt: skip

runs = st.lists(st.sampled_from(INLINE), max_size=10).map("".join)
_lines = st.tuples(st.lists(st.sampled_from(LINE_STARTS), max_size=2).map("".join), st.sampled_from(LINES) | runs)
documents = st.lists(_lines.map("".join), max_size=10).map("\n".join)


class FakeFiles:
    def __init__(self, texts):
        self._texts = texts

    def resolve(self, written_in, written):
        return posixpath.normpath(posixpath.join(posixpath.dirname(written_in), written))

    def text(self, path, report, named_at=None):
        return self._texts.get(path)

    def bytes(self, path):
        return self._texts.get(path)

    def name_on_disk(self, path):
        return posixpath.basename(path)

    def suggest(self, missing):
        return None


@cache
def parser_setup(extensions, plain, plugins):
    settings = MarkdownSettings({}, {name: {} for name in extensions}, {"v": "<1>"} if extensions else {})
    parser = make_plain_parser(settings) if plain else make_parser(settings, plugins)
    files = FakeFiles({"i.md": "In *here* [l](b.md).\n", "c.py": "# <t>\nx = 1\n# </t>\n"})
    return ParserSetup(parser, settings, files, str.title)


def outcome(source, extensions=(), *, plain=False, has_sections=False, plugins=()):
    """The HTML, whose placeholders hold their positions, and all that was noted for the page."""
    findings = []
    page = PageState(findings.append)
    env = ParseEnv(parser_setup(extensions, plain, plugins), page, source, "a.md")
    env.has_sections = has_sections
    try:
        html = MarkdownText(env).render()
    except FindingError as problem:
        html = ""
        findings.append(problem.finding)
    return html, set(findings), page.anchors, page.headings
