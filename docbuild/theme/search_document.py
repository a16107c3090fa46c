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
_SEPARATOR = " ·"
# The dialog learns that a word is in a short heading before it downloads the page. A long one it finds as a phrase.
_MAX_WORDS_OF_A_SHORT_HEADING = 4


class SearchFields(Struct, array_like=True):
    """What search takes from a page's metadata. All of it is plain text."""

    title: str
    description: str
    keywords: str


class _Heading(NamedTuple):
    level: int
    # As HTML. It is empty for a heading that cannot be linked to.
    id: str


def search_document(html: str, fields: SearchFields) -> str:
    """Make the body of the HTML document that Pagefind indexes for a finished page."""
    text, headings = _text_and_headings(search_region(html))
    text = _without_repeats(text)
    introduction, *sections = _as_indexed(text).split(_HEADING_MARK)

    title = ""
    elements = [introduction]
    heading_words: list[str] = []
    for heading, section in zip(headings, sections, strict=False):
        first_line, _, body = section.partition("\n")
        # The first word is the heading's number.
        words = first_line.split()[1:]
        if heading.level == 1 and not title:
            title = " ".join(words)
        elif words:
            name = f"h{max(heading.level, 2)}"
            id_attribute = f' id="{heading.id}"' if heading.id else ""
            elements.append(f"<{name}{id_attribute}>{' '.join(words)}</{name}>")
            if len(words) <= _MAX_WORDS_OF_A_SHORT_HEADING:
                heading_words += words
        elements.append(body)

    stated_title = _as_indexed(fields.title)
    keywords = _as_indexed(fields.keywords)
    if title and stated_title not in title:
        keywords = f"{stated_title} {keywords}".strip()
    elements.append(_hidden("meta", "description", _as_indexed(fields.description)))
    elements.append(_hidden("meta", "keywords", keywords))
    elements.append(_hidden("meta", "headings", " ".join(dict.fromkeys(heading_words))))
    elements += [filter_element("operator", operator) for operator in operators_in(text)]
    # The dialog counts on the title being the first words of the content.
    return f"<h1>{title or stated_title}</h1>" + "".join(elements).replace("\n", " ")


def filter_element(name: str, value: str) -> str:
    """Make the element that gives a search document a value of one of Pagefind's filters."""
    return _hidden("filter", name, escape(value, quote=False))


def _hidden(kind: str, name: str, html: str) -> str:
    """Make an element that gives Pagefind a `meta` or a `filter` value, and adds nothing to the content."""
    return f'<i data-pagefind-ignore data-pagefind-{kind}="{name}">{html}</i>' if html else ""


def _as_indexed(text: str) -> str:
    return escape(with_word_gaps(text), quote=False)


def _text_and_headings(html: str) -> tuple[str, list[_Heading]]:
    """Give the text of a page's content, in which the line of each heading starts with a mark and its number."""
    headings = []

    def mark_heading(tag: re.Match[str]) -> str:
        level = int(tag[1])
        found_id = _ID.search(tag[2])
        if not found_id and level > 3:
            # Such a heading is a label, as "Parameters" is.
            return "\n"
        headings.append(_Heading(level, "".join(found_id.groups("")) if found_id else ""))
        return f"\n{_HEADING_MARK}{len(headings)} "

    # Most tags are those of highlighted code, which are much quicker to drop by themselves.
    html = _HIGHLIGHTING_TAG.sub("", html.replace("</span>", ""))
    html = _without_soft_line_breaks(html.replace(_HEADING_MARK, ""))
    html = _HEADING_TAG.sub(mark_heading, _FULL_NAME.sub(r"<p>\1</p>", html))
    return _plain_text(html), headings


def _without_repeats(text: str) -> str:
    """Leave out each paragraph, row or line of code that has come before: it cannot help to find the page."""
    lines = dict.fromkeys(filter(None, map(str.strip, text.split("\n"))))
    separated = [
        line if line[-1] in _SENTENCE_ENDS or line[0] == _HEADING_MARK else line + _SEPARATOR for line in lines
    ]
    text = "\n".join(separated).removesuffix(_SEPARATOR)
    return text.replace(f"{_SEPARATOR}\n{_HEADING_MARK}", f"\n{_HEADING_MARK}")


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
