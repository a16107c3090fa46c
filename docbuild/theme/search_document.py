"""Reduce a page to the little HTML that Pagefind needs: its headings, and its text without repeats."""

import re
from html import escape, unescape
from typing import NamedTuple

from msgspec import Struct

from docbuild.links.scan import ATTRIBUTES
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.search_region import search_region
from docbuild.theme.search_words import operators_in, with_word_gaps

_TAG = lazy_pattern(rf"<([/!]?[a-zA-Z][\w:-]*+){ATTRIBUTES}>")
_HIGHLIGHTING_TAG = lazy_pattern(r'<span class="\w*+">')
_HEADING_TAG = lazy_pattern(rf"<[hH]([1-6])(?=[\s>])({ATTRIBUTES})>")
_ID = lazy_pattern(r"""\sid=(?:"([^"]*)"|'([^'"]*)'|([^\s"]+))""")
# The full name of an API item, which its page does not spell out.
_FULL_NAME = lazy_pattern(r'<data value="([^"]*)"></data>')

_INLINE_ELEMENTS = (
    "a abbr b bdi bdo cite code del dfn em font i ins kbd mark q s samp small span strong sub sup time tt u "
    "var wbr math semantics mrow mi mn mo mtext msub msup msubsup mfrac msqrt"
)
# What takes the place of a tag. Any other tag ends a line. A row, or a term with its description, is one line.
_TEXT_OF_TAG = {
    **{slash + name: "" for name in _INLINE_ELEMENTS.split() for slash in ("", "/")},
    **dict.fromkeys(["br", "img", "td", "/td", "th", "/th", "/dt", "dd"], " "),
}
# Stands for the start tag of a heading while the other tags are taken out.
_HEADING_MARK = "\x01"
_SENTENCE_ENDS = ".!?:;,{}。！？"
# Keeps apart the lines that do not end a sentence, such as the items of a list.
_LINE_SEPARATOR = " ·"


class SearchFields(Struct, array_like=True):
    """What search takes from a page's metadata. All of it is plain text."""

    title: str
    description: str
    keywords: str


class _Section(NamedTuple):
    level: int
    # As HTML. It is empty for a heading that cannot be linked to.
    id: str
    heading: str
    text: str


def search_document(html: str, fields: SearchFields) -> str:
    """Make the body of the HTML document that Pagefind indexes for a finished page."""
    sections = _sections(search_region(html))
    stated_title = with_word_gaps(fields.title)
    title_section = next((section for section in sections if section.level == 1 and section.heading), None)
    title = title_section.heading if title_section else stated_title
    keywords = with_word_gaps(fields.keywords)
    if stated_title not in title:
        keywords = f"{stated_title} {keywords}".strip()

    # The dialog counts on the title being the first words of the content.
    elements = [f"<h1>{_escape(title)}</h1>"]
    for section in sections:
        if section.heading and section is not title_section:
            name = f"h{max(section.level, 2)}"
            id_attribute = f' id="{section.id}"' if section.id else ""
            elements.append(f"<{name}{id_attribute}>{_escape(section.heading)}</{name}>")
        elements.append(f"{_escape(section.text)} ")
    elements.append(hidden_value("meta", "description", with_word_gaps(fields.description)))
    elements.append(hidden_value("meta", "keywords", keywords))
    # This tells the dialog that a word is in a heading before it has downloaded the page.
    heading_words = " ".join(section.heading for section in sections if section is not title_section).split()
    elements.append(hidden_value("meta", "headings", " ".join(dict.fromkeys(heading_words))))
    for operator in operators_in(" ".join(f"{section.heading} {section.text}" for section in sections)):
        elements.append(hidden_value("filter", "operator", operator))
    return "".join(elements)


def hidden_value(kind: str, name: str, text: str) -> str:
    """Make an element that gives Pagefind a `meta` or a `filter` value, and adds nothing to the content."""
    return f'<i data-pagefind-ignore data-pagefind-{kind}="{name}">{_escape(text)}</i>' if text else ""


def _escape(text: str) -> str:
    return escape(text, quote=False)


def _sections(html: str) -> list[_Section]:
    """Split content at its headings. The first section is what comes before any heading.

    A paragraph, a row or a line of code that the page has had before is left out, since it cannot help to find
    the page.
    """
    levels_and_ids = [(0, "")]

    def mark_heading(tag: re.Match[str]) -> str:
        level = int(tag[1])
        found_id = _ID.search(tag[2])
        if not found_id and level > 3:
            # Such a heading is a label, as "Parameters" is.
            return "\n"
        levels_and_ids.append((level, "".join(found_id.groups("")) if found_id else ""))
        return f"\n{_HEADING_MARK} "

    html = _without_soft_line_breaks(html.replace(_HEADING_MARK, ""))
    # Most tags are those of highlighted code, which are much quicker to drop by themselves.
    html = _HIGHLIGHTING_TAG.sub("", html).replace("</span>", "")
    html = _HEADING_TAG.sub(mark_heading, _FULL_NAME.sub(r"<p>\1</p>", html))
    texts = with_word_gaps("\n" + _plain_text(html)).split(_HEADING_MARK)

    seen = {"", _LINE_SEPARATOR.strip()}
    sections = []
    for (level, anchor), text in zip(levels_and_ids, texts, strict=False):
        heading, *lines = text.split("\n")
        new_lines = []
        for line in map(str.strip, lines):
            if line not in seen:
                seen.add(line)
                new_lines.append(line if line[-1] in _SENTENCE_ENDS else line + _LINE_SEPARATOR)
        new_text = " ".join(new_lines).removesuffix(_LINE_SEPARATOR)
        sections.append(_Section(level, anchor, " ".join(heading.split()), new_text))
    return sections


def _without_soft_line_breaks(html: str) -> str:
    """Turn the line breaks outside blocks of code into spaces."""
    first, *others = html.split("<pre")
    pieces = [first.replace("\n", " ")]
    for piece in others:
        code, end_tag, prose = piece.partition("</pre>")
        pieces.append(code + end_tag + prose.replace("\n", " "))
    return "<pre".join(pieces)


def _plain_text(html: str) -> str:
    """Give the text of HTML, with a line for each block."""
    pieces = _TAG.split(html)
    pieces[1::2] = [_TEXT_OF_TAG.get(name.lower(), "\n") for name in pieces[1::2]]
    # `unescape` is slow, and most entities are these.
    return unescape("".join(pieces).replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", '"'))
