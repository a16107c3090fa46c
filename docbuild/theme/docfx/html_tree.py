"""A tree of the elements in a piece of HTML, in which each keeps its text exactly as it was written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.markup import ANY_ATTRIBUTES, attributes_of

TEXT = "#text"

_MARKUP = lazy_pattern(
    rf"<!--.*?-->|<![^>]*>|</(?P<end>[\w:-]+)\s*>|<(?P<tag>[a-zA-Z][\w:-]*+){ANY_ATTRIBUTES}>", re.S
)
_VOID = frozenset(
    ("area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr")
)
# Elements whose content is not looked into.
_OPAQUE = frozenset(("script", "style", "title", "textarea", "svg", "noscript", "template"))


@dataclass
class Element:
    """An element, or with the tag `#text` the text between elements."""

    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Element"] = field(default_factory=list)
    html: str = ""
    inner_html: str = ""

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")

    @property
    def classes(self) -> list[str]:
        return self.get("class").split()

    def walk(self) -> Iterator["Element"]:
        """Yield this element and all within it, in the order of the text."""
        yield self
        for child in self.children:
            yield from child.walk()


def parse_html(html: str) -> Element:
    """Parse a document or a fragment. An element without an end tag ends with its parent."""
    root = Element("")
    # The open elements, each with the positions at which its start tag starts and ends.
    stack = [(root, 0, 0)]

    def close(depth: int, content_end: int, end: int) -> None:
        while len(stack) > depth:
            element, start, content_start = stack.pop()
            element.inner_html = html[content_start:content_end]
            end_tag = html[content_end:end] if len(stack) == depth else ""
            element.html = html[start:content_end] + (end_tag or f"</{element.tag}>")

    position = 0
    while markup := _MARKUP.search(html, position):
        _add_text(stack[-1][0], html[position : markup.start()])
        position = markup.end()
        if markup["end"]:
            tags = [element.tag for element, _, _ in stack]
            if markup["end"].lower() in tags:
                innermost = len(tags) - 1 - tags[::-1].index(markup["end"].lower())
                close(innermost, markup.start(), position)
        elif markup["tag"]:
            element = Element(markup["tag"].lower(), attributes_of(markup), html=markup[0])
            stack[-1][0].children.append(element)
            if element.tag not in _VOID:
                stack.append((element, markup.start(), position))
            if element.tag in _OPAQUE:
                end_tag = re.compile(f"</{element.tag}", re.I).search(html, position)
                position = end_tag.start() if end_tag else len(html)
    _add_text(stack[-1][0], html[position:])
    close(1, len(html), len(html))
    return root


def _add_text(parent: Element, text: str) -> None:
    if text.strip():
        parent.children.append(Element(TEXT, html=text))
