"""Give translated headings the anchors of the original's too, so that a link written in any language finds them."""

import re
from collections.abc import Iterator, Sequence
from html import escape, unescape
from typing import Any

from docbuild.markdown.context import Heading
from docbuild.pages.model import Page
from docbuild.system.serialization import Html

_HEADING_TAG = re.compile(r'<h[1-6]\s(?:[^>]*?\s)?id="([^"]*)"[^>]*>')


def add_heading_aliases(page: Page, original: Page) -> None:
    """Put an empty element with the original's id into each heading whose own id differs."""
    taken = {*page.anchors, *(heading.id for heading in page.headings)}
    aliases = {}
    for heading, original_heading in _pair_headings(page.headings, original.headings):
        if original_heading.id and original_heading.id not in taken:
            aliases[heading.id] = original_heading.id
    if not aliases:
        return
    added = set()

    def add_alias(tag: re.Match[str]) -> str:
        alias = aliases.get(unescape(tag[1]))
        if alias is None:
            return tag[0]
        added.add(alias)
        return f'{tag[0]}<span id="{escape(alias)}"></span>'

    def with_aliases(value: Any) -> Any:
        if isinstance(value, Html):
            return Html(_HEADING_TAG.sub(add_alias, value))
        if isinstance(value, dict):
            return {key: with_aliases(member) for key, member in value.items()}
        if isinstance(value, list):
            return [with_aliases(item) for item in value]
        return value

    page.model = with_aliases(page.model)
    page.view = with_aliases(page.view)
    page.anchors = sorted({*page.anchors, *added})


def _pair_headings(translated: Sequence[Heading], original: Sequence[Heading]) -> Iterator[tuple[Heading, Heading]]:
    """Pair headings by their place in the outline.

    Where a section has another number of subsections than the original's, none of those is paired: a reported
    broken link is better than one that leads to the wrong heading.
    """
    sections = _sections(translated)
    original_sections = _sections(original)
    if len(sections) != len(original_sections):
        return
    for section, original_section in zip(sections, original_sections, strict=True):
        yield section[0], original_section[0]
        yield from _pair_headings(section[1:], original_section[1:])


def _sections(headings: Sequence[Heading]) -> list[list[Heading]]:
    """Split an outline into its top sections. Each starts with its own heading."""
    sections: list[list[Heading]] = []
    for heading in headings:
        if sections and heading.level > sections[-1][0].level:
            sections[-1].append(heading)
        else:
            sections.append([heading])
    return sections
