"""Find the headings for "On this page" in what a template wrote."""

import re
from html import escape

from docbuild.links.anchors import Anchors
from docbuild.links.placeholders import strip_markers
from docbuild.markdown.context import Heading
from docbuild.markdown.rules.headings import heading_text, slug
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.markup import ANY_ATTRIBUTES, attributes_of

_HEADING = lazy_pattern(rf"<h(?P<level>[23]){ANY_ATTRIBUTES}>(?P<content>.*?)</h(?P=level)\s*>", re.S)
_ID = lazy_pattern(r"""\sid\s*=\s*["']?([^"'\s>]+)""")


def headings_in(html: str) -> list[Heading]:
    """List the second- and third-level headings that have an id."""
    headings = []
    for element in _HEADING.finditer(html):
        if anchor := attributes_of(element).get("id"):
            headings.append(Heading(int(element["level"]), anchor, _text_of(element)))
    return headings


def with_heading_ids(html: str) -> str:
    """Give each second- and third-level heading without an id one that is made from its text."""
    anchors = Anchors()
    for taken in _ID.findall(html):
        anchors.unique(taken)

    def add_id(element: re.Match[str]) -> str:
        if "id" in attributes_of(element) or not (name := slug(_text_of(element))):
            return element[0]
        start = f"<h{element['level']}"
        return f'{start} id="{escape(anchors.unique(name))}"{element[0].removeprefix(start)}'

    return _HEADING.sub(add_id, html)


def _text_of(heading: re.Match[str]) -> str:
    return heading_text(strip_markers(heading["content"]))
