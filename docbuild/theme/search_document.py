"""Reduce a page to the little that search needs: its headings, and its text without repeats."""

from html import unescape

from msgspec import Struct

from docbuild.links.scan import ATTRIBUTES
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.search_region import search_region
from docbuild.theme.search_words import SEPARATOR, operators_in, with_plain_spaces, with_word_gaps

_TAG = lazy_pattern(rf"<([/!]?[a-zA-Z][\w:-]*+){ATTRIBUTES}>")
_COMMON_INLINE_TAG = lazy_pattern(r'<(?:span class="\w*+"|/(?:span|code|strong|a)|code|strong|a href="[^"]*+")>')
_COMMON_BLOCK_TAG = lazy_pattern(r"<(?:/(?:p|li|ul|pre|h[2-6])|p|li|ul|pre)>")
_HEADING_TAG = lazy_pattern(rf"<[hH]([1-6])(?=[\s>])({ATTRIBUTES})>")
_ID = lazy_pattern(r"""\sid=(?:"([^"]*)"|'([^']*)'|([^\s"]+))""")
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
_COMMON_ENTITIES = {"&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'"}
# These stand for the tags of a heading while the other tags are taken out.
_HEADING_START = "\x01"
_HEADING_END = "\x02"
_HEADING_LINE = lazy_pattern(rf"{_HEADING_START}[^\n]*+\n?")
_OPEN_LINE_END = lazy_pattern(rf"\n(?<![.!?:;,{{}}。！？]\n)(?!{_HEADING_START})")
# The dialog learns that a word is in a short heading before it downloads the page. A long one it finds as a phrase.
_MAX_WORDS_OF_A_SHORT_HEADING = 4


class Section(Struct, array_like=True):
    """A heading, and the text from there to the next."""

    level: int
    # Empty for a heading that cannot be linked to.
    id: str
    heading: str
    text: str


class SearchDocument(Struct, array_like=True):
    """What search knows of a page. All of it is plain text, with one space between words."""

    # The first is at level 1, and its heading is the page's title.
    sections: list[Section]
    # Words that find the page but are not part of its text, by the name of their field.
    metadata: dict[str, str]
    operators: list[str]


def search_document(html: str, *, title: str, description: str, keywords: str) -> SearchDocument:
    """Take what search needs from a finished page, and from its metadata as plain text."""
    text, headings = _text_and_headings(search_region(html))
    text = _without_repeats(with_plain_spaces(text))
    introduction, *parts = _separated(with_word_gaps(text)).split(_HEADING_START)

    opening = Section(1, "", "", introduction.strip())
    sections = [opening]
    heading_words: list[str] = []
    for (level, anchor), part in zip(headings, parts, strict=False):
        first_line, _, body = part.partition(_HEADING_END)
        # The first word is the heading's number.
        heading = first_line.partition(" ")[2].strip()
        is_title = level == 1 and not opening.heading
        if is_title:
            opening.heading = heading
        if is_title or not heading:
            sections[-1].text = f"{sections[-1].text} {body.strip()}".strip()
            continue
        sections.append(Section(max(level, 2), anchor, heading, body.strip()))
        if heading.count(" ") < _MAX_WORDS_OF_A_SHORT_HEADING:
            heading_words += heading.split()

    stated_title = _as_indexed(title)
    keywords = _as_indexed(keywords)
    if not opening.heading:
        opening.heading = stated_title
    elif stated_title not in opening.heading:
        keywords = f"{stated_title} {keywords}".strip()
    metadata = {
        "description": _as_indexed(description),
        "headings": " ".join(dict.fromkeys(heading_words)),
        "keywords": keywords,
    }
    return SearchDocument(sections, {name: text for name, text in metadata.items() if text}, operators_in(text))


def _as_indexed(text: str) -> str:
    return with_word_gaps(with_plain_spaces(text).strip())


def _text_and_headings(html: str) -> tuple[str, list[tuple[int, str]]]:
    """Give the text of a page's content, and the level and the id of each heading.

    In the text, the line of a heading starts with a mark and its number.
    """
    for mark in (_HEADING_START, _HEADING_END):
        html = html.replace(mark, "")
    # The commonest tags are much quicker to replace by themselves.
    html = _COMMON_INLINE_TAG.sub("", html)
    html = _COMMON_BLOCK_TAG.sub("\n", _without_soft_line_breaks(html))
    if "<data" in html:
        html = _FULL_NAME.sub(r"\n\1\n", html)

    first, *rest = _HEADING_TAG.split(html)
    pieces = [first]
    headings = []
    for level, attributes, following in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        found_id = _ID.search(attributes)
        if found_id or int(level) <= 3:
            headings.append((int(level), unescape(found_id[found_id.lastindex or 0]) if found_id else ""))
            pieces.append(f"{_HEADING_START}{len(headings)} {following}")
        else:
            # Such a heading is a label, as "Parameters" is.
            pieces.append(following)
    return _plain_text("\n".join(pieces)), headings


def _without_repeats(text: str) -> str:
    """Leave out each paragraph, row or line of code that has come before: it cannot help to find the page."""
    return "\n".join(dict.fromkeys(filter(None, map(str.strip, text.split("\n")))))


def _separated(text: str) -> str:
    """Make the lines into one. A separator follows each that ends no sentence or section."""
    text = _HEADING_LINE.sub(lambda line: line[0].rstrip("\n") + _HEADING_END, text)
    return _OPEN_LINE_END.sub(f"{SEPARATOR} ", text).replace("\n", " ")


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
    text = "".join(pieces)
    # `unescape` is slow, and most entities are these.
    for entity, character in _COMMON_ENTITIES.items():
        text = text.replace(entity, character)
    return unescape(text)
