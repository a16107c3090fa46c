"""Change the addresses in a finished page."""

import re
from collections.abc import Callable
from html import escape, unescape

from docbuild.links.scan import ATTRIBUTES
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
# Unlike `html.unescape`, this leaves `?a=1&copy=2` alone, as a browser does within an attribute.
_ENTITY = lazy_pattern(r"&#?\w+;")


def change_links(html: str, change: Callable[[str], str], clue: str = "") -> str:
    """Put `change(address)` in the place of each `href` and `src`. A tag without the `clue` is passed over."""

    def in_attribute(attribute: re.Match[str]) -> str:
        name, value = attribute.groups()
        if not value or clue not in value or name.lower() not in ("href", "src"):
            return attribute[0]
        address = _ENTITY.sub(lambda entity: unescape(entity[0]), value[1:-1] if value[0] in "\"'" else value)
        changed = change(address := address.strip())
        return attribute[0] if changed == address else f'{name}="{escape(changed)}"'

    def in_tag(tag: re.Match[str]) -> str:
        start, end = tag.span("raw_attributes" if tag["raw"] else "attributes")
        if start < 0 or clue not in (attributes := html[start:end]):
            return tag[0]
        return html[tag.start() : start] + _ATTRIBUTE.sub(in_attribute, attributes) + html[end : tag.end()]

    return _MARKUP.sub(in_tag, html)


def with_root_url(address: str, base: str) -> str:
    """An address that starts at a host's root, pointed to another site."""
    return base.rstrip("/") + address if base and address[:1] == "/" and address[:2] != "//" else address


def to_clean_url(address: str, page: str) -> str:
    """An address in `page` without `.html`, unless it leads out of the site."""
    path, suffix = split_suffix(address)
    if not path.endswith(".html") or is_absolute(path) or path.count("../") > page.count("/"):
        return address
    return (without_html(path) or "./") + suffix


def to_root_relative(address: str, base_path: str) -> str:
    """An address in a page at the site's root, made to work wherever that page is shown."""
    if is_absolute(address) or not split_suffix(address)[0]:
        return address
    return base_path + address.removeprefix("./")
