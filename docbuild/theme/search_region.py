"""Find the part of a finished page that search indexes, whichever template wrote the page.

That part is the element with the attribute `data-search`. If the element holds an `<article>`, only the article
counts, which leaves out the breadcrumbs and links that a layout puts around it.
"""

import re
from typing import NamedTuple

from docbuild.links.scan import ATTRIBUTES
from docbuild.system.lazy_regex import lazy_pattern

_START_TAG = lazy_pattern(rf"<(?P<name>[a-z][\w:-]*+)(?P<attributes>{ATTRIBUTES})>", re.I)
_ATTRIBUTE = lazy_pattern(r"""([^\s"'=/]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S++)))?""")
_ARTICLE_TAG = lazy_pattern(rf"<article(?=[\s>]){ATTRIBUTES}>", re.I)
_META_TAG = lazy_pattern(rf"<meta(\s{ATTRIBUTES})>", re.I)
_TITLE = lazy_pattern(r"<title[^>]*>([^<]*)", re.I)


class SearchRegion(NamedTuple):
    """The title and the content of a page, both as HTML."""

    title: str
    content: str


def find_search_region(html: str) -> SearchRegion | None:
    """Give the part of a page to index, or None if no element has `data-search`."""
    start_tag = _find_marked_tag(html)
    if start_tag is None:
        return None
    content = _inner_html(html, start_tag["name"], start_tag.end())
    if article_tag := _ARTICLE_TAG.search(content):
        end = content.rfind("</article")
        content = content[article_tag.end() : end if end >= 0 else None]
    return SearchRegion(_title(html[: start_tag.start()]), content)


def _find_marked_tag(html: str) -> re.Match[str] | None:
    for mention in re.finditer("data-search", html):
        tag = _START_TAG.match(html, max(html.rfind("<", 0, mention.start()), 0))
        if tag and "data-search" in _attributes(tag["attributes"]):
            return tag
    return None


def _inner_html(html: str, name: str, start: int) -> str:
    """Give the content of the element called `name` whose start tag ends at `start`."""
    depth = 1
    for tag in re.compile(rf"<(/?){re.escape(name)}(?=[\s>])", re.I).finditer(html, start):
        depth += -1 if tag[1] else 1
        if depth == 0:
            return html[start : tag.start()]
    return html[start:]


def _title(head: str) -> str:
    """Give the Open Graph title, which lacks the site's name, or else the page's `<title>`."""
    for tag in _META_TAG.finditer(head):
        attributes = _attributes(tag[1])
        if attributes.get("property") == "og:title":
            return attributes.get("content", "")
    title = _TITLE.search(head)
    return title[1].strip() if title else ""


def _attributes(text: str) -> dict[str, str]:
    return {name.lower(): "".join(spellings) for name, *spellings in _ATTRIBUTE.findall(text)}
