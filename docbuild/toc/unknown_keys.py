"""Report the keys of a `toc.yml` that were meant to be known ones. Any other key is data for templates."""

from functools import lru_cache
from typing import Any

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Severity
from docbuild.diagnostics.suggest import hint, nearest
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath

_TARGET_KEYS = ("href", "uid", "topicHref", "topicUid", "tocHref", "homepage", "homepageUid")
ITEM_KEYS = frozenset(("name", "items", "displayName", "expanded", *_TARGET_KEYS))
ROOT_KEYS = frozenset(("items", "order", "metadata", "memberLayout"))

# What the TOCs of other tools call these.
_OTHER_NAMES = {
    **dict.fromkeys(("children", "pages", "sections", "subitems", "entries", "contents", "chapters"), "items"),
    **dict.fromkeys(("link", "url", "path", "file", "page", "src", "to"), "href"),
    **dict.fromkeys(("title", "label", "text"), "name"),
    "xref": "uid",
}


def report_near_misses(
    mapping: dict[str, Any], known: frozenset[str], data: ParsedFile, path: ValuePath, report: FindingSink
) -> None:
    """Report each key that is a slip for, or another tool's name of, a known key which the mapping lacks."""
    for key, value in mapping.items():
        meant = None if key in known else _meant_key(str(key), known)
        if meant is None or meant in mapping or value is None or (meant == "items") != isinstance(value, list):
            continue
        has_target = any(mapping.get(target_key) for target_key in _TARGET_KEYS)
        if meant in _TARGET_KEYS and has_target:
            continue
        message = f"`{key}` has no effect in a TOC"
        finding = codes.UNKNOWN_TOC_KEY.at(data.locate((*path, key), key=True), message, hint(meant))
        # A site's own template may make the link of a heading from such a key.
        is_heading = "items" in mapping and key.lower() in _OTHER_NAMES
        loses_pages = meant == "items" or (meant in _TARGET_KEYS and not is_heading)
        report(finding if loses_pages else replace(finding, severity=Severity.SUGGESTION))


@lru_cache(maxsize=256)
def _meant_key(key: str, known: frozenset[str]) -> str | None:
    other_name = _OTHER_NAMES.get(key.lower())
    if other_name in known:
        return other_name
    # `id` is one slip from `uid`, but is a key of its own.
    return nearest(key, sorted(known)) if len(key) > 2 else None
