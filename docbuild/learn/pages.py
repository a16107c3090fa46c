"""Prepare a page for its template: its versions, and the metadata that Learn acts on."""

import datetime
import re
from functools import cache
from html import escape, unescape
from typing import Any

from msgspec.structs import replace

from docbuild.formats.pointer import text_at
from docbuild.learn.docset import Docset
from docbuild.learn.facts import BREADCRUMB, HAS_PARTS, PART_START, is_noindex
from docbuild.learn.model import Variant
from docbuild.learn.monikers import BadRange
from docbuild.learn.tocs import breadcrumb_source, crumbs_above
from docbuild.pages.model import Page
from docbuild.project.discovery import Source
from docbuild.project.files import Files
from docbuild.system.serialization import Html

_DATE = re.compile(r"(?P<month>\d\d?)/(?P<day>\d\d?)/(?P<year>\d{4})\b|(?P<iso>\d{4}-\d\d-\d\d)")
_DIV = re.compile(r"<!--.*?-->|<(?P<end>/?)div(?=[\s>])[^>]*>", re.S | re.I)
_ID = re.compile(r'\sid="([^"]*)"')
# Learn cuts a title at its `|` only if more than this many characters come before.
_SHORTEST_TITLE = 5


class PagePreparer:
    """Adds `_learn` to the model of a page, and drops the parts that none of its versions shows."""

    def __init__(self, docset: Docset, files: Files) -> None:
        self._docset = docset
        self._files = files
        self._listed_versions = cache(self._list_versions)

    def prepare(self, page: Page, source: Source) -> Page:
        metadata = page.metadata
        monikers = self._docset.index.group_monikers[source.group]
        variant = next((file for file in self._docset.of_source(source.path) if file.group == source.group), None)
        learn = {
            "title": window_title(page.title, text_at(metadata, "titleSuffix")),
            "date": iso_date(metadata.get("ms.date")),
            "breadcrumbs": self._breadcrumbs(text_at(metadata, BREADCRUMB).strip(), variant),
            "monikers": " ".join(monikers),
            "root": self._docset.index.root,
            "folder": variant.folder if variant else "",
            "versions": self._versions(variant) if variant and monikers else "",
        }
        added: dict[str, Any] = {"_learn": learn}
        # An older version would repeat the newest in every search.
        if learn["folder"] or is_noindex(metadata):
            added["_noindex"] = True
        if page.model.get(HAS_PARTS) and monikers:
            page = self._with_own_parts(page, monikers)
        return replace(page, model=page.model | added)

    def _versions(self, own: Variant) -> str:
        """List the versions of a page's URL, each as `moniker:folder/`, or bare if the folder has its name."""
        sharing = (own, *self._docset.at_url(own.url))
        return self._listed_versions(tuple((variant.group, variant.folder) for variant in sharing))

    def _list_versions(self, groups_and_folders: tuple[tuple[str, str], ...]) -> str:
        folders: dict[str, str] = {}
        for group, folder in groups_and_folders:
            for moniker in self._docset.index.group_monikers[group]:
                folders.setdefault(moniker, folder)
        return " ".join(
            moniker if folders[moniker] == f"{moniker}/" else f"{moniker}:{folders[moniker]}"
            for moniker in self._docset.picker_order
            if moniker in folders
        )

    def _breadcrumbs(self, written: str, variant: Variant | None) -> list[dict[str, str]]:
        docset = self._docset
        source = (
            breadcrumb_source(written, variant.source, docset, self._files.resolve) if written and variant else None
        )
        if source is None or variant is None:
            return []
        crumbs = crumbs_above(docset.crumbs_of(source), (docset.prefix or "/") + variant.url)
        return [{"name": crumb.name, "href": crumb.url} for crumb in crumbs]

    def _with_own_parts(self, page: Page, monikers: list[str]) -> Page:
        dropped: list[str] = []

        def in_value(value: Any) -> Any:
            if isinstance(value, Html):
                return Html(self._own_parts(value, monikers, dropped))
            if isinstance(value, dict):
                return {key: in_value(member) for key, member in value.items()}
            return [in_value(item) for item in value] if isinstance(value, list) else value

        model = in_value(page.model)
        view = in_value(page.view)
        gone = {unescape(anchor) for html in dropped for anchor in _ID.findall(html)}
        headings = [heading for heading in page.headings if heading.id not in gone]
        anchors = [anchor for anchor in page.anchors if anchor not in gone]
        return replace(page, model=model, view=view, headings=headings, anchors=anchors)

    def _own_parts(self, html: str, monikers: list[str], dropped: list[str]) -> str:
        """Mark each part with the monikers that it shares with its page. One with none goes to `dropped`."""
        pieces = []
        position = 0
        while start := PART_START.search(html, position):
            pieces.append(html[position : start.start()])
            position = start.end()
            try:
                in_range = self._docset.monikers.in_range(unescape(start[1]))
            except BadRange:
                # That has been reported, and the part is shown in every version.
                in_range = monikers
            if shared := [name for name in monikers if name in in_range]:
                pieces.append(f'<div range="{start[1]}" data-monikers="{escape(" ".join(shared))}">')
            else:
                position = _end_of_div(html, position)
                dropped.append(html[start.start() : position])
        return "".join(pieces) + html[position:]


def _end_of_div(html: str, start: int) -> int:
    depth = 1
    for tag in _DIV.finditer(html, start):
        if tag["end"] is not None:
            depth += -1 if tag["end"] else 1
        if depth == 0:
            return tag.end()
    # Raw HTML in the part is unbalanced. Showing too much is better than losing the rest of the page.
    return start


def window_title(title: str, suffix: str) -> str:
    """Join a title and its `titleSuffix`. Returns "" if there is nothing to join."""
    if not (title and suffix):
        return ""
    before_bar = title.partition("|")[0]
    if len(before_bar) > _SHORTEST_TITLE:
        title = before_bar
    return f"{title.strip()} - {suffix.strip()}"


def iso_date(written: object) -> str:
    """Turn `ms.date`, which is `MM/DD/YYYY`, into `YYYY-MM-DD`. Returns "" if it is no date."""
    found = _DATE.match(str(written or "").strip().strip("\"'"))
    if not found:
        return ""
    try:
        if found["iso"]:
            return datetime.date.fromisoformat(found["iso"]).isoformat()
        return datetime.date(int(found["year"]), int(found["month"]), int(found["day"])).isoformat()
    except ValueError:
        return ""
