"""Find what a TOC item leads to, by its uid or its URL."""

import posixpath
from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple
from urllib.parse import unquote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.links.bookmarks import PageBookmarks
from docbuild.links.lookup import Lookup
from docbuild.links.not_found import file_not_found, uid_not_found
from docbuild.links.plain_text import plain_text
from docbuild.links.urls import encode_path, is_absolute, relative_path, runs_a_script, split_suffix
from docbuild.project.files import Files
from docbuild.project.site_paths import NOT_FOUND
from docbuild.toc.from_folders import label_of
from docbuild.toc.model import Item, Target, WrittenItem

_MEMBER_LABELS = {
    "Constructor": "Constructors",
    "Field": "Fields",
    "Property": "Properties",
    "Method": "Methods",
    "Event": "Events",
    "Operator": "Operators",
}


class Topic(NamedTuple):
    """Where an item leads, and the name that it gets if it has none of its own."""

    target: Target | None = None
    name: str = ""


class KnownPages(NamedTuple):
    """What the TOCs of a group know of the pages that they may name, by source path."""

    titles: Mapping[str, str]
    # The redirects and the data documents, which no pattern matches.
    unlisted: Set[str]
    # By a page's output path, the pages that were split off it.
    split: Mapping[str, Sequence[str]]


class TargetFinder:
    """Looks up the pages that TOC items name, and reports those that do not exist.

    `file` is always the TOC file that an item is written in, and `owner` the TOC that shows it. They differ if
    the file is embedded.
    """

    def __init__(self, pages: KnownPages, files: Files, lookup: Lookup, report: FindingSink) -> None:
        self._titles = pages.titles
        self._unlisted = pages.unlisted
        self._split = pages.split
        self._files = files
        self._lookup = lookup
        self._report = report
        self.bookmarks = PageBookmarks()

    def of_source(self, source: str) -> Target:
        return Target(self._lookup.output_of(source) or "")

    def by_uid(self, written: WrittenItem) -> Topic:
        """Look up the item's `topicUid`."""
        uid = self._lookup.uid(written.fields["topicUid"])
        if uid is None:
            self._report(uid_not_found(written.fields["topicUid"], written.locate("topicUid"), self._lookup))
            return Topic()
        name = uid.properties.get("name") or uid.uid
        text = plain_text(name) if hasattr(name, "__html__") else str(name)
        if uid.source is not None:
            return Topic(Target(self._lookup.output_of_uid(uid), uid.fragment), text)
        href = uid.properties.get("href")
        if type(href) is str and not runs_a_script(href):
            return Topic(Target("", href), text)
        return Topic(None, text)

    def by_url(self, written: WrittenItem, key: str, file: str, owner: str) -> Topic:
        """Look up the URL that the item has under `key`."""
        url: str = written.fields[key].strip()
        path, suffix = split_suffix(url)
        if runs_a_script(url):
            self._report(codes.UNSAFE_LINK.at(written.locate(key), "this address would run a script"))
            return Topic()
        if not path:
            return Topic(Target("", url))
        if is_absolute(url):
            destination = self._lookup.follow_url(url, file)
            return Topic(Target(*destination, by_url=True) if destination else Target("", url))
        source = self._files.resolve(file, unquote(path))
        output = self._lookup.output_of_link(source, suffix)
        if output is None:
            target = self.as_url(url, file)
            self._report(file_not_found(source, written.locate(key), self._lookup, suffix, works=bool(target)))
            return Topic(target or dead_end(url, source, file, owner))
        if suffix and self._lookup.checks_fragment(suffix):
            self.bookmarks.link(output, suffix.partition("#")[2], written.locate(key))
        return Topic(Target(output, suffix), self._titles.get(source, ""))

    def as_url(self, url: str, file: str) -> Target | None:
        """Find where a relative URL that names no file leads, if the site's rules let it lead anywhere."""
        destination = self._lookup.follow_url(url, file)
        return Target(*destination) if destination else None

    def split_pages(self, output: str) -> list[Item]:
        """Make an item for each page that was split off the one at this output path."""
        sources = self._split.get(output, ())
        return [Item({"name": self._titles.get(source, "")}, self.of_source(source)) for source in sources]

    def by_pattern(self, written: WrittenItem, pattern: str, file: str, listed: set[str]) -> list[Item]:
        """Make an item for each page that matches and whose output is not `listed`, and add those to `listed`."""
        from docbuild.toc.patterns import pages_matching

        sources = pages_matching(pattern, file, self._titles.keys() - self._unlisted, self._files)
        if not sources:
            self._report(codes.EMPTY_TOC_PATTERN.at(written.locate("href"), f"no page matches `{pattern}`"))
        items = []
        for source in sources:
            target = self.of_source(source)
            if target.output not in listed and posixpath.basename(target.output) != NOT_FOUND:
                listed.add(target.output)
                name = self._titles[source] or label_of(posixpath.splitext(posixpath.basename(source))[0])
                items.append(Item({"name": name}, target))
        return items

    def outputs_named(self, items: list[WrittenItem], file: str) -> set[str]:
        """Collect the output paths of the pages that items name one by one. Nothing is reported."""
        outputs = set()
        for item in items:
            uid = self._lookup.uid(item.fields["topicUid"]) if item.fields.get("topicUid") else None
            if uid and uid.source is not None:
                outputs.add(self._lookup.output_of_uid(uid))
            for key in ("href", "topicHref"):
                path = split_suffix(item.fields.get(key, "").strip())[0]
                if path and not is_absolute(path):
                    outputs.add(self.of_source(self._files.resolve(file, unquote(path))).output)
            outputs |= self.outputs_named(item.items, file)
        return outputs

    def member_pages(self, type_uid: str, by_kind: bool) -> list[Item]:
        """Make items for the pages that were split off a type's page, under a heading for each kind if asked."""
        uid = self._lookup.uid(type_uid)
        if uid is None or "memberPages" not in uid.private:
            return []
        items = []
        sections: dict[str, list[Item]] = {kind: [] for kind in _MEMBER_LABELS}
        for page in sorted(uid.private["memberPages"], key=lambda page: page["name"]):
            item = Item({"name": page["name"], "topicUid": page["uid"]}, self.of_source(page["source"]))
            if by_kind and page["type"] in sections:
                sections[page["type"]].append(item)
            else:
                items.append(item)
        for kind, members in sections.items():
            if members:
                items.append(Item({"name": _MEMBER_LABELS[kind]}, items=members))
        return items


def dead_end(url: str, source: str, file: str, owner: str) -> Target:
    """Make the target for a URL that leads to nothing in the site, so that it points to the same place."""
    if file == owner and not url.startswith("~/"):
        return Target("", url)
    path = relative_path(owner, source.removesuffix("/"))
    if source.endswith("/"):
        path += "/"
    return Target("", encode_path(path) + split_suffix(url)[1])
