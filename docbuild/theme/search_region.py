"""Find the part of a finished page that search indexes, whichever template wrote the page.

That part is the element with the attribute `data-search`, or else `<main>`, or else the whole body. If it holds an
`<article>`, only the article counts, which leaves out the breadcrumbs and links that a layout puts around it.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from docbuild.links.scan import ATTRIBUTES
from docbuild.system.lazy_regex import lazy_pattern

_START_TAG = lazy_pattern(rf"<(?P<name>[a-z][\w:-]*+)(?P<attributes>{ATTRIBUTES})>", re.I)
_ATTRIBUTE = lazy_pattern(r"""([^\s"'=/]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S++)))?""")
_MAIN_TAG = lazy_pattern(rf"<(?P<name>main)(?=[\s>]){ATTRIBUTES}>", re.I)
_ARTICLE_TAG = lazy_pattern(rf"<article(?=[\s>]){ATTRIBUTES}>", re.I)
_VOID_ELEMENTS = ("area", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr")

# The two look aheads only pass quickly over the commonest tags.
_IGNORED_ELEMENT = lazy_pattern(
    r"<(?-i:(?=[!afhinstAFHINST])(?!sp|str|a |h[1-6]|t[dhr]))(?:!--.*?(?:-->|\Z)"
    rf"|(?P<name>annotation|footer|head|iframe|nav|noscript|script|style|svg|template)(?=[\s>]){ATTRIBUTES}>)",
    re.S | re.I,
)
# An attribute for any template, and the parts of the theme that repeat on every page or hold no words.
# They are grouped by a piece of text that they share, so that one look rules out several.
_IGNORE_MARKS = {
    "-ignore": ("data-search-ignore", "data-pagefind-ignore"),
    "db-": ("db-kicker", "db-source", "db-names", "db-overview", "db-status", "db-compat-legend"),
    "lang-mermaid": ("lang-mermaid",),
    "tablist": ("tablist",),
}
_COMPAT_CELL = lazy_pattern(r"<(caption|thead|td)\b.*?</\1>", re.S)


def is_marked_for_search(html: str) -> bool:
    """Whether a page's template says which part of it to index."""
    return _find_marked_tag(html, "data-search") is not None


def search_region(html: str) -> str:
    """Give the HTML of a page's content, without the elements that are not worth finding."""
    start_tag = _find_marked_tag(html, "data-search") or _MAIN_TAG.search(html)
    if start_tag:
        html = html[start_tag.end() : _end_of_region(html, start_tag)]
    if article_tag := _ARTICLE_TAG.search(html):
        end = html.rfind("</article")
        html = html[article_tag.end() : end if end >= 0 else None]
    html = _without_ignored_elements(html)
    for shared_text, marks in _IGNORE_MARKS.items():
        for mark in marks if shared_text in html else ():
            html = _change_marked_elements(html, mark, lambda content: " ")
    # Of a compatibility table, only the names of the features are kept.
    return _change_marked_elements(html, "db-compat", lambda content: _COMPAT_CELL.sub("", content))


def _end_of_region(html: str, start_tag: re.Match[str]) -> int:
    # A page has one `<main>`, so its end is found without a look at every tag.
    end = html.rfind("</main>", start_tag.end()) if start_tag["name"] == "main" else -1
    return end if end >= 0 else _end_of_content(html, start_tag)


def _attributes_of(text: str) -> dict[str, str]:
    """Parse the attributes of a start tag. Their values stay HTML."""
    return {name.lower(): "".join(spellings) for name, *spellings in _ATTRIBUTE.findall(text)}


def _without_ignored_elements(html: str) -> str:
    kept = []
    position = 0
    while found := _IGNORED_ELEMENT.search(html, position):
        kept.append(html[position : found.start()])
        position = _end_of_content(html, found) if found["name"] else found.end()
    return "".join(kept) + html[position:]


def _change_marked_elements(html: str, mark: str, change: Callable[[str], str]) -> str:
    """Replace the content of each element that has `mark` as an attribute, a class or its role."""
    pieces = []
    position = 0
    while tag := _find_marked_tag(html, mark, position):
        end = _end_of_content(html, tag)
        pieces += [html[position : tag.end()], change(html[tag.end() : end])]
        position = end
    return "".join(pieces) + html[position:]


def _find_marked_tag(html: str, mark: str, start: int = 0) -> re.Match[str] | None:
    """Find the first start tag from `start` on that has `mark` as an attribute, a class or its role."""
    # Looking for the mark first is far quicker than parsing every tag.
    mention = html.find(mark, start)
    while mention >= 0:
        tag = _START_TAG.match(html, max(html.rfind("<", start, mention), start))
        if tag and tag.end() > mention:
            attributes = _attributes_of(tag["attributes"])
            if mark in attributes or mark in attributes.get("class", "").split() or mark == attributes.get("role"):
                return tag
        # The rest of this tag or text has nothing new.
        start = html.find("<", mention)
        mention = html.find(mark, start) if start >= 0 else -1
    return None


def _end_of_content(html: str, start_tag: re.Match[str]) -> int:
    """Give the position of an element's end tag."""
    name = start_tag["name"].lower()
    if name in _VOID_ELEMENTS or start_tag[0].endswith("/>"):
        return start_tag.end()
    depth = 1
    for tag in _tags_called(name).finditer(html, start_tag.end()):
        # A script may well spell out its own start tag.
        if tag["slash"]:
            depth -= 1
        elif name != "script":
            depth += 1
        if depth == 0:
            return tag.start()
    return len(html)


@lru_cache(maxsize=64)
def _tags_called(name: str) -> re.Pattern[str]:
    return re.compile(rf"<(?P<slash>/?){re.escape(name)}(?=[\s>])", re.I)
