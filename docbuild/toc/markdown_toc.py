"""Read a `toc.md`: headings whose level is their depth."""

import re
from typing import Any
from urllib.parse import unquote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.formats.front_matter import split_front_matter
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.toc.model import WrittenItem, WrittenToc

_COMMENT = lazy_pattern(r"<!--.*?(?:(-->)|\Z)", re.S)
_HEADING = lazy_pattern(r"\s*(#+)\s*(.*)")
_UID = lazy_pattern(r"""<xref:(?P<angle>[^>]+)>|@(?P<quote>["']?)(?P<bare>.+?)(?P=quote)""", re.I)


def read_markdown_toc(text: str, file: str) -> WrittenToc:
    """Parse a `toc.md`. Raises FindingError if it holds anything but well-nested headings."""
    text = _COMMENT.sub(_without_comment, split_front_matter(text)[1])
    top: list[WrittenItem] = []
    # The list that takes the next item of each depth.
    open_lists = [top]
    first_level = 0
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        heading = _HEADING.match(line)
        if not heading:
            raise codes.INVALID_MARKDOWN_TOC.exception(Location(file, number, 1), "a `toc.md` holds only headings")
        level = len(heading[1])
        first_level = min(first_level or level, level)
        depth = level - first_level
        if depth >= len(open_lists):
            place = Location(file, number, heading.start(1) + 1, level)
            raise codes.INVALID_MARKDOWN_TOC.exception(place, "this heading is more than one level below the last")
        content = re.sub(r"(?<=[\s)>])#+$", "", heading[2].strip()).strip()
        item = _item(content, Location(file, number, heading.start(2) + 1, len(content)))
        open_lists[depth].append(item)
        open_lists[depth + 1 :] = [item.items]
    return WrittenToc(top)


def _without_comment(comment: re.Match[str]) -> str:
    """Replace a closed comment with its line breaks, so that line numbers stay right."""
    return "\n" * comment[0].count("\n") if comment[1] else comment[0]


def _link(content: str) -> tuple[str, str, str] | None:
    """Split `[name](url "title")` into its three parts."""
    name, between, inner = content[1:-1].rpartition("](")
    if not between or content[0] != "[" or content[-1] != ")":
        return None
    href = inner.strip()
    display = ""
    before, quote, title = href[:-1].rpartition('"')
    if href.endswith('"') and quote and before[-1:].isspace():
        href = before.rstrip()
        display = title
    return name, href.removeprefix("<").removesuffix(">"), display


def _item(content: str, location: Location) -> WrittenItem:
    fields: dict[str, Any] = {"name": content}
    if link := _link(content):
        name, href, display = link
        target = {"topicUid": unquote(href[5:])} if href.lower().startswith("xref:") else {"href": href}
        fields = {"name": name, "displayName": display, **target}
    elif uid := _UID.fullmatch(content):
        fields = {"topicUid": unquote(uid["angle"] or uid["bare"])}
    if fields.get("name"):
        fields["name"] = re.sub(r"\\([!-/:-@\[-`{-~])", r"\1", fields["name"])
    return WrittenItem({key: value for key, value in fields.items() if value}, lambda key: location)
