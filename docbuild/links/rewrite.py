"""Change the URLs in a finished page."""

import re
from collections.abc import Callable
from html import escape

from docbuild.links.scan import ATTRIBUTES, URL_ATTRIBUTES, URL_IN_LIST, URL_LIST_ATTRIBUTES, decode_attribute
from docbuild.links.urls import is_absolute, split_suffix
from docbuild.project.config.hosting import without_html
from docbuild.system.lazy_regex import lazy_pattern

_MARKUP = lazy_pattern(
    r"<!--.*?(?:-->|\Z)"
    rf"|<(?P<raw>script|style|textarea)(?=[\s>])(?P<raw_attributes>{ATTRIBUTES})>.*?(?:</(?P=raw)|\Z)"
    # Most tags are the spans of highlighted code, which need no look.
    rf'|<(?![a-z]++ class="[\w -]*+">)[a-z][\w:-]*+(?P<attributes>\s{ATTRIBUTES})>',
    re.S | re.I,
)
_ATTRIBUTE = lazy_pattern(r"""([^\s"'=/]++)(?:\s*+=\s*+("[^"]*+"|'[^']*+'|\S++))?""")
# Starting with a literal makes the search quick. What stands before the `=` is looked at afterwards.
_ROOT_LINK = lazy_pattern(r"""=(?:"(/(?!/)[^"<>]*+)"|'(/(?!/)[^'<>]*+)'|(/(?!/)[^\s<>]*+))""")
_WITH_URLS = (*URL_ATTRIBUTES, *URL_LIST_ATTRIBUTES)
_BEFORE_A_URL = tuple(space + name for space in " \t\n" for name in URL_ATTRIBUTES)


def change_links(html: str, change: Callable[[str], str], only_if_contains: str = "") -> str:
    """Put `change(url)` in the place of each URL in an attribute.

    A URL that lacks `only_if_contains` is passed over, which saves time.
    """

    def in_attribute(attribute: re.Match[str]) -> str:
        name, value = attribute.groups()
        if not value or only_if_contains not in value or name.lower() not in _WITH_URLS:
            return attribute[0]
        unquoted = value[1:-1] if value[0] in "\"'" else value
        url = decode_attribute(unquoted).strip()
        changed = _changed(name, url, change)
        return attribute[0] if changed == url else f'{name}="{escape(changed)}"'

    def in_tag(tag: re.Match[str]) -> str:
        start, end = tag.span("raw_attributes" if tag["raw"] else "attributes")
        attributes = html[start:end]
        if start < 0 or only_if_contains not in attributes:
            return tag[0]
        return html[tag.start() : start] + _ATTRIBUTE.sub(in_attribute, attributes) + html[end : tag.end()]

    return _MARKUP.sub(in_tag, html)


def _changed(attribute: str, value: str, change: Callable[[str], str]) -> str:
    if attribute.lower() in URL_LIST_ATTRIBUTES:
        return URL_IN_LIST.sub(lambda entry: change(entry["url"]) + (entry["size"] or ""), value)
    return change(value)


def change_root_links(html: str, change: Callable[[str], str]) -> str:
    """Put `change(url)` in the place of each link that starts with one `/`. This is quicker than `change_links`."""

    if "srcset" in html:
        return change_links(html, lambda url: change(url) if url[:1] == "/" and url[:2] != "//" else url, "/")

    def in_attribute(value: re.Match[str]) -> str:
        start = value.start()
        if not html[max(start - 11, 0) : start].lower().endswith(_BEFORE_A_URL):
            return value[0]
        tag = html.rfind("<", 0, start)
        # In text, a `>` comes first. A `<link>` is the theme's own.
        if html.find(">", tag, start) >= 0 or html.startswith("<link", tag):
            return value[0]
        return f'="{escape(change(decode_attribute(value[1] or value[2] or value[3])))}"'

    return _ROOT_LINK.sub(in_attribute, html)


def with_root_url(url: str, base: str) -> str:
    """Point a URL that starts at a host's root to the site at `base`."""
    if base and url.startswith("/") and not url.startswith("//"):
        return base.rstrip("/") + url
    return url


def to_clean_url(url: str, page: str) -> str:
    """Take `.html` off a URL in `page`, unless it leads out of the site."""
    path, suffix = split_suffix(url)
    if not path.endswith(".html") or is_absolute(path) or path.count("../") > page.count("/"):
        return url
    return (without_html(path) or "./") + suffix


def to_root_relative(url: str, base_path: str) -> str:
    """Make a URL in a page at the site's root work wherever that page is shown."""
    if is_absolute(url) or not split_suffix(url)[0]:
        return url
    return base_path + url.removeprefix("./")
