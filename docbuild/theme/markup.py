"""Find elements in HTML by what they are, whatever other attributes and classes they have, in any order."""

import re
from collections.abc import Iterator
from html import unescape

from docbuild.links.scan import ATTRIBUTES
from docbuild.system.lazy_regex import lazy_pattern

# What may stand between a start tag's name and its `>`, as the group `attributes`.
ANY_ATTRIBUTES = rf"(?P<attributes>(?:\s{ATTRIBUTES})?)"

_START_TAG = lazy_pattern(rf"<[a-zA-Z][\w:-]*+{ANY_ATTRIBUTES}>")
_ATTRIBUTE = lazy_pattern(r"""([^\s"'=/]++)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?""")


def attributes_of(tag: re.Match[str]) -> dict[str, str]:
    """Give the attributes of a tag that was matched with `ANY_ATTRIBUTES`, by name in lower case."""
    return {
        name.lower(): unescape(double_quoted or single_quoted or unquoted)
        for name, double_quoted, single_quoted, unquoted in _ATTRIBUTE.findall(tag["attributes"])
    }


def classes_of(tag: re.Match[str]) -> list[str]:
    """Give the classes of a tag that was matched with `ANY_ATTRIBUTES`."""
    return attributes_of(tag).get("class", "").split()


def has_class(html: str, name: str) -> bool:
    """Tell whether any element has this class."""
    return any(name in classes_of(tag) for tag in _start_tags_containing(html, name))


def has_attribute(html: str, name: str) -> bool:
    """Tell whether any element has this attribute."""
    return any(name in attributes_of(tag) for tag in _start_tags_containing(html, name))


def content_of(html: str, tag_name: str) -> str | None:
    """Give what lies between the first start tag of this name and the last end tag, if there are both."""
    element = re.search(rf"<{tag_name}{ANY_ATTRIBUTES}>(?P<content>.*)</{tag_name}\s*>", html, re.S | re.I)
    return element["content"] if element else None


def page_content(html: str) -> str:
    """Narrow a page down to its content. The theme has all three elements, and a site's layout may have any."""
    for tag_name in ("body", "main", "article"):
        content = content_of(html, tag_name)
        if content is not None:
            html = content
    return html


def _start_tags_containing(html: str, text: str) -> Iterator[re.Match[str]]:
    """Yield the start tags that contain a text. Looking for the text first spares parsing all other tags."""
    position = html.find(text)
    while position >= 0:
        tag = _START_TAG.match(html, max(html.rfind("<", 0, position), 0))
        if tag and tag.end() > position:
            yield tag
        next_tag = html.find("<", position)
        position = html.find(text, next_tag) if next_tag >= 0 else -1
