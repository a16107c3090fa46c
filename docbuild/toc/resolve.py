"""Resolve the TOCs of one group against its pages and uids."""

import posixpath
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.links.lookup import Lookup
from docbuild.links.urls import is_absolute, runs_a_script, split_suffix
from docbuild.project.discovery import Source
from docbuild.project.files import Files
from docbuild.toc.limits import TocLimits
from docbuild.toc.model import TOC_NAMES, Item, Target, Toc, WrittenItem, WrittenToc, is_toc, walk
from docbuild.toc.reader import TocReader
from docbuild.toc.targets import KnownPages, TargetFinder, Topic, dead_end

# A TOC that another one embeds is the last choice for a page's sidebar.
_EMBEDDED_ORDER = 100
_URL_KEYS = ("href", "topicHref", "tocHref")


@dataclass
class _Scope:
    """The state of resolving one TOC with the files that it embeds."""

    # The TOC in which the items will stand.
    owner: str
    # The files that are being resolved, outermost first.
    open_files: list[str]
    # The items of each file that has been embedded so far, by path.
    copies: dict[str, list[Item]] = field(default_factory=dict)
    # For each file with a pattern: the output paths that it lists so far, which no pattern repeats.
    listed: dict[str, set[str]] = field(default_factory=dict)

    @property
    def file(self) -> str:
        """The file whose items are being resolved."""
        return self.open_files[-1]


class TocResolver:
    """Turns the TOC files of a group into trees of items that lead to output paths.

    `in_reach` are the TOCs whose folders an item may name.
    """

    def __init__(
        self,
        in_reach: Sequence[Source],
        reader: TocReader,
        pages: KnownPages,
        files: Files,
        lookup: Lookup,
        report: FindingSink,
    ) -> None:
        self._by_lower_path = {files.original_of(source.path).lower(): source.path for source in reversed(in_reach)}
        self._files = files
        self._report = report
        self._reader = reader
        self._targets = TargetFinder(pages, files, lookup, report)
        self._embedded: set[str] = set()
        self._first_pages: dict[tuple[str, str], Item | None] = {}
        self._limits = TocLimits()
        self.bookmarks = self._targets.bookmarks

    def resolve(self, sources: Sequence[Source]) -> list[Toc]:
        """Resolve every TOC. One that passes a limit is reported and left out."""
        resolved = []
        for source in sources:
            written = self._reader.read(source.path)
            if written is None:
                continue
            self._limits.depth = 0
            try:
                items = self._items(written.items, _Scope(source.path, [source.path]))
                resolved.append((source, written, items))
            except FindingError as failure:
                self._report(failure.finding)
        # Only now is it known which TOCs are embedded.
        return [
            Toc(source.path, source.dest, items, written.fields, self._order(source.path, written))
            for source, written, items in resolved
        ]

    def _order(self, path: str, written: WrittenToc) -> float:
        stated = written.fields.get("order")
        if isinstance(stated, int | float):
            return stated
        return _EMBEDDED_ORDER if path in self._embedded else 0

    def _items(self, written: list[WrittenItem], scope: _Scope) -> list[Item]:
        items = []
        for item in written:
            pattern = self._pattern_of(item, scope)
            if pattern and not item.items and not item.fields.keys() & {"name", "topicUid", "topicHref"}:
                # With nothing to stand under, the pages take the item's place.
                items += self._matching(item, pattern, scope)
            else:
                items.append(self._item(item, scope))
        return items

    def _pattern_of(self, written: WrittenItem, scope: _Scope) -> str:
        """Return the item's `href` if it is a pattern. A file may also have a `*` in its name."""
        href = _url_under(written, "href")
        if "*" not in href or is_absolute(href) or "*" not in split_suffix(href)[0]:
            return ""
        pattern = unquote(href.replace("\\", "/"))
        is_a_file = self._targets.of_source(self._files.resolve(scope.file, unquote(split_suffix(href)[0]))).output
        return "" if is_a_file else pattern

    def _matching(self, written: WrittenItem, pattern: str, scope: _Scope) -> list[Item]:
        if scope.file not in scope.listed:
            toc = self._reader.read(scope.file) or WrittenToc([])
            scope.listed[scope.file] = self._targets.outputs_named(toc.items, scope.file)
        return self._targets.by_pattern(written, pattern, scope.file, scope.listed[scope.file])

    def _item(self, written: WrittenItem, scope: _Scope) -> Item:
        self._limits.descend(written)
        item = self._resolve_item(written, scope)
        self._limits.ascend()
        return item

    def _resolve_item(self, written: WrittenItem, scope: _Scope) -> Item:
        """Resolve an item, whose `href` may name a page, a folder with a TOC, or a TOC file to embed."""
        fields = _own_fields(written)
        pattern = self._pattern_of(written, scope)
        href = "" if pattern else _url_under(written, "href")
        path = "" if is_absolute(href) else split_suffix(href)[0].replace("\\", "/")
        names_a_folder = path.endswith("/")
        names_a_toc = is_toc(path)

        children = self._items(written.items, scope)
        if pattern:
            children += self._matching(written, pattern, scope)
        toc = self._toc_href(written, scope)
        target, name = self._topic(written, scope, href_is_page=bool(href) and not (names_a_folder or names_a_toc))
        if names_a_folder:
            folder = self._files.resolve(scope.file, unquote(path))
            name = posixpath.basename(folder).replace("-", " ").replace("_", " ")
            target, toc = self._folder_targets(written, folder, fields, target, scope)
        elif names_a_toc:
            children = self._embed(written, self._files.resolve(scope.file, unquote(path)), scope) or children
        elif toc and not href:
            target = toc

        self._fill_name(written, fields, name)
        if "topicUid" in fields:
            children = children + self._targets.member_pages(fields["topicUid"], self._groups_members(scope.file))
        if target and not children:
            children = self._targets.split_pages(target.output)
        return Item(fields, target, toc, children)

    def _topic(self, written: WrittenItem, scope: _Scope, href_is_page: bool) -> Topic:
        """Find the page that an item names itself: by its uid, or else by `href` or `topicHref`."""
        topic = self._targets.by_uid(written) if written.fields.get("topicUid") else Topic()
        if topic.target:
            return topic
        if href_is_page:
            return self._targets.by_url(written, "href", scope.file, scope.owner)
        if _url_under(written, "topicHref"):
            return self._targets.by_url(written, "topicHref", scope.file, scope.owner)
        return topic

    def _folder_targets(
        self, written: WrittenItem, folder: str, fields: dict[str, Any], own: Target | None, scope: _Scope
    ) -> tuple[Target | None, Target | None]:
        """Return the page and the TOC of an item that names a folder.

        An item with no page of its `own` takes the first page of the folder's TOC, and that page's uid.
        """
        toc = self._toc_of_folder(written, folder)
        if toc is None:
            if own and "topicUid" in fields:
                return own, None
            href = _url_under(written, "href")
            if as_url := self._targets.as_url(href, scope.file):
                return as_url, None
            return dead_end(href, f"{folder}/", scope.file, scope.owner), None
        toc_target = self._targets.of_source(toc)
        first = self._first_page(toc, scope.owner)
        if first is None or own or "topicUid" in fields:
            return own or toc_target, toc_target
        if "topicUid" in first.fields:
            fields["topicUid"] = first.fields["topicUid"]
        return first.target, toc_target

    def _fill_name(self, written: WrittenItem, fields: dict[str, Any], name: str) -> None:
        if fields.get("name"):
            return
        if name:
            fields["name"] = name
        elif "topicUid" not in fields:
            place = written.locate("")
            self._report(codes.EMPTY_TOC_ITEM_NAME.at(place, "this item has no name", "give it a `name`"))

    def _groups_members(self, file: str) -> bool:
        """Tell whether a TOC file asks to have a type's member pages under a heading for each kind."""
        toc = self._reader.read(file)
        return toc is not None and str(toc.fields.get("memberLayout")).lower() == "separatepages"

    def _toc_href(self, written: WrittenItem, scope: _Scope) -> Target | None:
        url = _url_under(written, "tocHref")
        if not url:
            return None
        if is_absolute(url) or is_toc(url) or runs_a_script(url):
            return self._targets.by_url(written, "tocHref", scope.file, scope.owner).target
        if url.endswith(("/", "\\")):
            toc = self._toc_of_folder(written, self._files.resolve(scope.file, unquote(url)))
            return self._targets.of_source(toc) if toc else None
        message = "a relative `tocHref` must name a TOC file or a folder"
        self._report(codes.UNSUPPORTED_TOC_HREF_TYPE.at(written.locate("tocHref"), message))
        return None

    def _toc_of_folder(self, written: WrittenItem, folder: str) -> str | None:
        for name in TOC_NAMES:
            lower_path = posixpath.normpath(posixpath.join(folder, name)).lower()
            if lower_path in self._by_lower_path:
                return self._by_lower_path[lower_path]
        message = f"the folder `{folder}` has no `toc.yml` or `toc.md` among the content"
        self._report(codes.FOLDER_WITHOUT_TOC.at(written.locate("href"), message))
        return None

    def _first_page(self, path: str, owner: str) -> Item | None:
        """Find the first item of the TOC `path` that leads to a page, as it stands in the TOC `owner`."""
        if (path, owner) not in self._first_pages:
            # Two TOCs may name each other's folders. The entry ends the search when it comes back here.
            self._first_pages[path, owner] = None
            self._first_pages[path, owner] = self._search_first_page(path, owner)
        return self._first_pages[path, owner]

    def _search_first_page(self, path: str, owner: str) -> Item | None:
        # Naming a folder embeds nothing, so the files that are open outside are no part of a circle.
        scope = _Scope(owner, [path])
        written = self._reader.read(path) or WrittenToc([])
        for top_item in written.items:
            for item in walk(self._items([top_item], scope)):
                if _is_page(item):
                    return item
        return None

    def _embed(self, written: WrittenItem, path: str, scope: _Scope) -> list[Item]:
        """Return the items of the TOC file `path`, which become the children of `written`."""
        if path in scope.open_files:
            self._report_circle(written, path, scope.open_files)
            return []
        embedded = self._reader.read(path)
        if embedded is None:
            message = f"there is no TOC file `{path}`"
            self._report(codes.INVALID_TOC_INCLUDE.at(written.locate("href"), message, self._files.suggest(path)))
            return []
        self._embedded.add(path)
        if path in scope.copies:
            self._limits.repeat(scope.copies[path], written)
        else:
            scope.open_files.append(path)
            scope.copies[path] = self._items(embedded.items, scope)
            scope.open_files.pop()
        return scope.copies[path]

    def _report_circle(self, written: WrittenItem, path: str, open_files: list[str]) -> None:
        # Each TOC of a circle meets it; the one that sorts first reports it.
        circle = open_files[open_files.index(path) :]
        if path == min(circle) or path != open_files[0]:
            message = f"`{path}` ends up embedding itself"
            self._report(codes.CIRCULAR_TOC_INCLUSION.at(written.locate("href"), message))


def _url_under(written: WrittenItem, key: str) -> str:
    url: str = written.fields.get(key, "")
    return url.strip()


def _own_fields(written: WrittenItem) -> dict[str, Any]:
    """Copy the fields that an item keeps as they are."""
    fields = {key: value for key, value in written.fields.items() if key not in _URL_KEYS}
    if fields.get("topicUid") == "":
        # Generators write an empty uid for a heading.
        del fields["topicUid"]
    return fields


def _is_page(item: Item) -> bool:
    return item.target is not None and ("topicUid" in item.fields or not is_absolute(item.target.seen_from("")))
