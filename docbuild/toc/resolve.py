"""Resolve the TOCs of one group against its pages and uids."""

import posixpath
from collections.abc import Mapping, Sequence
from urllib.parse import unquote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.links.bookmarks import PageBookmarks
from docbuild.links.lookup import Lookup
from docbuild.links.plain_text import plain_text
from docbuild.links.resolver import file_not_found, uid_not_found
from docbuild.links.urls import encode_path, is_absolute, relative_path, runs_a_script, split_suffix
from docbuild.project.discovery import Source
from docbuild.project.files import Files
from docbuild.toc.limits import TocLimits
from docbuild.toc.markdown_toc import read_markdown_toc
from docbuild.toc.model import TOC_NAMES, Item, Target, Toc, WrittenItem, WrittenToc, is_toc, walk
from docbuild.toc.yaml_toc import read_yaml_toc

_EMBEDDED_ORDER = 100
_MEMBER_LABELS = {
    "Constructor": "Constructors", "Field": "Fields", "Property": "Properties", "Method": "Methods",
    "Event": "Events", "Operator": "Operators",
}  # fmt: skip
_ADDRESS_KEYS = ("href", "topicHref", "tocHref")


class TocResolver:
    def __init__(
        self,
        sources: Sequence[Source],
        titles: Mapping[str, str],
        files: Files,
        lookup: Lookup,
        report: FindingSink,
    ) -> None:
        self._sources = sources
        self._by_lower_path = {source.path.lower(): source.path for source in reversed(sources)}
        self._titles = titles
        self._files = files
        self._lookup = lookup
        self._report = report
        self._written: dict[str, WrittenToc | None] = {}
        self._embedded: set[str] = set()
        self._resolving: list[str] = []
        self._first_pages: dict[tuple[str, str], Item | None] = {}
        # The items of each file that has been embedded in the TOC at hand, by path.
        self._copies: dict[str, list[Item]] = {}
        self._limits = TocLimits()
        self.bookmarks = PageBookmarks()

    def resolve(self) -> list[Toc]:
        resolved = []
        for source in self._sources:
            self._copies, self._resolving, self._limits.depth = {}, [], 0
            try:
                if written := self._read(source.path):
                    resolved.append((source, written, self._items(source.path, source.path)))
            except FindingError as failure:
                self._report(failure.finding)
        return [
            Toc(source.path, source.dest, items, written.fields, self._order(source.path, written))
            for source, written, items in resolved
        ]

    def _order(self, path: str, written: WrittenToc) -> float:
        stated = written.fields.get("order")
        return stated if isinstance(stated, int | float) else _EMBEDDED_ORDER if path in self._embedded else 0

    def _read(self, path: str) -> WrittenToc | None:
        """None if there is no such file; an empty TOC if it is faulty, which is reported."""
        if path not in self._written:
            try:
                text = self._files.text(path, self._report)
                if text is None:
                    self._written[path] = None
                elif path.lower().endswith(".md"):
                    self._written[path] = read_markdown_toc(text, path)
                else:
                    self._written[path] = read_yaml_toc(text, path, self._report)
            except FindingError as failure:
                self._report(failure.finding)
                self._written[path] = WrittenToc([])
        return self._written[path]

    def _items(self, path: str, owner: str) -> list[Item]:
        """The items of the TOC file `path`, as they stand in the TOC `owner`."""
        written = self._read(path)
        self._resolving.append(path)
        items = [self._item(item, path, owner) for item in written.items] if written else []
        self._resolving.pop()
        return items

    def _item(self, written: WrittenItem, file: str, owner: str) -> Item:
        self._limits.descend(written)
        item = self._resolve_item(written, file, owner)
        self._limits.depth -= 1
        return item

    def _resolve_item(self, written: WrittenItem, file: str, owner: str) -> Item:
        fields = {key: value for key, value in written.fields.items() if key not in _ADDRESS_KEYS}
        if fields.get("topicUid") == "":
            # Generators write an empty uid for a heading.
            del fields["topicUid"]
        href, topic, toc_href = (written.fields.get(key, "").strip() for key in _ADDRESS_KEYS)
        path = "" if is_absolute(href) else split_suffix(href)[0].replace("\\", "/")
        items = [self._item(item, file, owner) for item in written.items]
        names_a_toc = path.endswith("/") or is_toc(path)
        toc = self._toc_href(written, file, owner) if toc_href else None
        own_key = "href" if href and not names_a_toc else "topicHref" if topic else ""
        target, name = self._uid(written) if "topicUid" in fields else (None, "")
        if own_key and not target:
            target, name = self._file(written, own_key, file, owner)
        if path.endswith("/"):
            folder = self._files.resolve(file, unquote(path))
            name = posixpath.basename(folder).replace("-", " ").replace("_", " ")
            inner = self._toc_of_folder(written, folder)
            toc, first = (self._address_of(inner), self._first_page(inner, owner)) if inner else (None, None)
            if first and not target and "topicUid" not in fields:
                target = first.target
                fields |= {"topicUid": first.fields["topicUid"]} if "topicUid" in first.fields else {}
            if not toc and not (target and "topicUid" in fields):
                target = _dead_end(href, f"{folder}/", file, owner)
            target = target or toc
        elif names_a_toc:
            items = self._embed(written, self._files.resolve(file, unquote(path)), owner) or items
        elif toc and not href:
            target = toc
        if not fields.get("name") and name:
            fields["name"] = name
        elif not fields.get("name") and "topicUid" not in fields:
            self._report(
                codes.EMPTY_TOC_ITEM_NAME.at(written.locate(""), "this item has no name", "give it a `name`")
            )
        return Item(fields, target, toc, items + self._member_pages(fields.get("topicUid"), file))

    def _member_pages(self, name: str | None, file: str) -> list[Item]:
        """The pages that were split off a type's, under their kinds if the TOC asks for that."""
        uid, toc = self._lookup.uid(name) if name else None, self._read(file)
        by_kind = toc is not None and str(toc.fields.get("memberLayout")).lower() == "separatepages"
        groups: dict[str, list[Item]] = {label: [] for label in ("", *_MEMBER_LABELS.values())}
        for page in sorted(uid.private.get("memberPages", ()) if uid else (), key=lambda page: page["name"]):
            item = Item(
                {"name": page["name"], "topicUid": page["uid"]},
                Target(self._lookup.output_of(page["source"]) or ""),
            )
            groups[_MEMBER_LABELS.get(page["type"], "") if by_kind else ""].append(item)
        return groups.pop("") + [Item({"name": label}, items=items) for label, items in groups.items() if items]

    def _uid(self, written: WrittenItem) -> tuple[Target | None, str]:
        uid = self._lookup.uid(written.fields["topicUid"])
        if uid is None:
            self._report(uid_not_found(written.fields["topicUid"], written.locate("topicUid"), self._lookup))
            return None, ""
        name = uid.properties.get("name") or uid.uid
        text = plain_text(name) if hasattr(name, "__html__") else str(name)
        if uid.source is not None:
            return Target(self._lookup.output_of(uid.source) or "", f"#{uid.anchor}" if uid.anchor else ""), text
        href = uid.properties.get("href")
        return Target("", href) if type(href) is str and not runs_a_script(href) else None, text

    def _file(self, written: WrittenItem, key: str, file: str, owner: str) -> tuple[Target | None, str]:
        address: str = written.fields[key].strip()
        path, suffix = split_suffix(address)
        if runs_a_script(address):
            self._report(codes.UNSAFE_LINK.at(written.locate(key), "this address would run a script"))
            return None, ""
        if is_absolute(address) or not path:
            return Target("", address), ""
        source = self._files.resolve(file, unquote(path))
        output = self._lookup.output_of(source)
        if output is None:
            self._report(file_not_found(source, written.locate(key), self._lookup, suffix))
            return _dead_end(address, source, file, owner), ""
        if suffix:
            self.bookmarks.link(output, suffix.partition("#")[2], written.locate(key))
        return Target(output, suffix), self._titles.get(source, "")

    def _toc_href(self, written: WrittenItem, file: str, owner: str) -> Target | None:
        address = written.fields["tocHref"].strip()
        if is_absolute(address) or is_toc(address) or runs_a_script(address):
            return self._file(written, "tocHref", file, owner)[0]
        if address.endswith(("/", "\\")):
            inner = self._toc_of_folder(written, self._files.resolve(file, unquote(address)))
            return self._address_of(inner) if inner else None
        message = "a relative `tocHref` must name a TOC file or a folder"
        self._report(codes.UNSUPPORTED_TOC_HREF_TYPE.at(written.locate("tocHref"), message))
        return None

    def _toc_of_folder(self, written: WrittenItem, folder: str) -> str | None:
        candidates = (posixpath.normpath(posixpath.join(folder, name)).lower() for name in TOC_NAMES)
        path = next(filter(None, map(self._by_lower_path.get, candidates)), None)
        if path is None:
            message = f"the folder `{folder}` has no `toc.yml` or `toc.md` among the content"
            self._report(codes.FOLDER_WITHOUT_TOC.at(written.locate("href"), message))
        return path

    def _address_of(self, toc: str) -> Target:
        return Target(self._lookup.output_of(toc) or "")

    def _first_page(self, path: str, owner: str) -> Item | None:
        """Of the TOC `path`, as it stands in the TOC `owner`."""
        if (path, owner) not in self._first_pages:
            # Naming a folder embeds nothing, so it is no step of a circle, and may lead back here.
            self._first_pages[path, owner] = None
            outer, self._resolving, self._copies = (self._resolving, self._copies), [path], {}
            written = self._read(path) or WrittenToc([])
            items = (each for top in written.items for each in walk([self._item(top, path, owner)]))
            self._first_pages[path, owner] = next(filter(_is_page, items), None)
            self._resolving, self._copies = outer
        return self._first_pages[path, owner]

    def _embed(self, written: WrittenItem, path: str, owner: str) -> list[Item]:
        if path in self._resolving:
            message = f"`{path}` ends up embedding itself"
            # Each TOC of a circle meets it; the one that sorts first reports it.
            if path == min(self._resolving[self._resolving.index(path) :]) or path != self._resolving[0]:
                self._report(codes.CIRCULAR_TOC_INCLUSION.at(written.locate("href"), message))
            return []
        if self._read(path) is None:
            message = f"there is no TOC file `{path}`"
            self._report(codes.INVALID_TOC_INCLUDE.at(written.locate("href"), message, self._files.suggest(path)))
            return []
        self._embedded.add(path)
        if path in self._copies:
            self._limits.repeat(self._copies[path], written)
        else:
            self._copies[path] = self._items(path, owner)
        return self._copies[path]


def _dead_end(address: str, source: str, file: str, owner: str) -> Target:
    """An address in `file` that leads to nothing in the site, as the TOC `owner` has it."""
    if file == owner and not address.startswith("~/"):
        return Target("", address)
    path = relative_path(owner, source.removesuffix("/")) + "/" * source.endswith("/")
    return Target("", encode_path(path) + split_suffix(address)[1])


def _is_page(item: Item) -> bool:
    return item.target is not None and ("topicUid" in item.fields or not is_absolute(item.target.seen_from("")))
