"""The files of a target with versions: a folder for each version and alias, and a few at the root."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from dataclasses import replace as replace_item
from html import escape
from pathlib import Path

from msgspec.structs import replace

from docbuild.diagnostics.finding import FindingSink
from docbuild.hosting.redirect_page import redirect_page
from docbuild.hosting.rule_files import HostRules
from docbuild.project.config.hosting import GITHUB, Hosting
from docbuild.project.site_paths import NOT_FOUND, SITEMAP
from docbuild.publish.canonical import with_canonical_folder
from docbuild.publish.record import Entry, Record, RootSettings
from docbuild.publish.scratch import Scratch
from docbuild.publish.target import Item, Target
from docbuild.publish.version_list import VERSIONS, Version, VersionList

# Hosts and crawlers look for these only at the root.
_AT_THE_ROOT = (NOT_FOUND, "CNAME", "robots.txt", "favicon.ico")


@dataclass
class Layout:
    target: Target
    record: Record
    # As it will be.
    versions: VersionList
    settings: RootSettings
    scratch: Scratch
    report: FindingSink

    def items(self, folders: Collection[str], site: dict[str, Item]) -> dict[str, Item]:
        """All that the target should hold once each of `folders` has exactly the files of `site`."""
        items = {
            path: Item(None, entry, is_page=bool(entry.canonical))
            for path, entry in self.record.files.items()
            if entry.folder and entry.folder not in folders and not entry.leaving and path in self.target.sizes
        }
        for folder in folders:
            for path, item in site.items():
                items[f"{folder}/{path}"] = replace_item(item, entry=replace(item.entry, folder=folder))
        if latest := self.versions.latest:
            items |= dict(self._with_new_canonicals(items, latest))
            items |= dict(self._root_items(items, latest))
        return items

    def _content(self, items: dict[str, Item], path: str) -> bytes | None:
        if (item := items.get(path)) is None:
            return None
        return item.file.read_bytes() if item.file else self.target.read(path)

    def _with_new_canonicals(self, items: dict[str, Item], latest: Version) -> Iterator[tuple[str, Item]]:
        """A page names its match in the latest version. With no match it names itself, rather than a 404."""
        owners = {folder: each.version for each in self.versions.versions for folder in each.folders}
        made: dict[tuple[Path | str, str], Path] = {}
        for path, item in items.items():
            if item.entry.canonical and item.entry.folder in owners:
                within = path.partition("/")[2]
                match = items.get(f"{latest.lasting_folder}/{within}")
                folder = latest.lasting_folder if match and not match.entry.redirect else owners[item.entry.folder]
                if folder != item.entry.canonical:
                    if (key := (item.file or path, folder)) not in made:
                        page = with_canonical_folder(self._content(items, path) or b"", within, folder)
                        made[key] = self.scratch.file_with(page)
                    yield path, Item(made[key], replace(item.entry, canonical=folder), is_page=True)

    def _root_items(self, items: dict[str, Item], latest: Version) -> Iterator[tuple[str, Item]]:
        hosting = Hosting(self.settings.base_url, self.settings.host, self.settings.clean_urls)
        files = {VERSIONS: self.versions.encode()} | dict(self._from_latest(items, latest, hosting))
        if hosting.host == GITHUB:
            files[".nojekyll"] = b""
        moved = {path: item.entry.redirect for path, item in items.items() if item.entry.redirect}
        rules = HostRules(hosting, items.keys() | files.keys(), moved, self.report)
        files |= dict(rules.files(lambda name: self._content(items, f"{latest.version}/{name}")))
        for path, data in files.items():
            yield path, Item(self.scratch.file_with(data), Entry(), path == NOT_FOUND, is_index=True)
        # A site that was published without versions keeps its addresses.
        was_there = (path for path, entry in self.record.files.items() if not entry.folder and path not in files)
        folders = {folder for each in self.versions.versions for folder in each.folders}
        targets = {
            path: hosting.address(path)
            for path in was_there
            if (path.endswith(".html") or f"{path}.html" in self.record.files)
            and f"{latest.version}/{path}" in items
            and path.partition("/")[0] not in folders
        }
        for path, address in (targets | {"index.html": latest.home}).items():
            page = redirect_page("../" * path.count("/") + f"{latest.lasting_folder}/{address}")
            yield path, Item(self.scratch.file_with(page.encode()), Entry(), is_page=True, is_index=True)

    def _from_latest(
        self, items: dict[str, Item], latest: Version, hosting: Hosting
    ) -> Iterator[tuple[str, bytes]]:
        start = f"{latest.version}/"
        well_known = (path.removeprefix(start) for path in items if path.startswith(f"{start}.well-known/"))
        # An xref map with a base URL can be read from anywhere.
        for path in (*_AT_THE_ROOT, *well_known, *["xrefmap.yml"] * bool(hosting.base_url)):
            if (data := self._content(items, start + path)) is not None:
                yield path, data
        if sitemap := self._content(items, start + SITEMAP):
            own, lasting = (escape(f"{hosting.root}{each}/") for each in (latest.version, latest.lasting_folder))
            yield SITEMAP, sitemap.replace(own.encode(), lasting.encode())
