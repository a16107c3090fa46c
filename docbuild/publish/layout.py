"""The files of a target with versions: a folder for each version and alias, and a few at the root."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from dataclasses import replace as replace_item
from html import escape
from pathlib import Path

from msgspec.structs import replace

from docbuild.diagnostics.finding import FindingSink
from docbuild.hosting.redirect_page import REDIRECT_SCRIPT, redirect_page, redirect_script
from docbuild.hosting.rule_files import HostRules
from docbuild.project.config.hosting import GITHUB, Hosting
from docbuild.project.site_paths import NOT_FOUND, SITEMAP
from docbuild.publish.canonical import with_canonical_folder
from docbuild.publish.record import FileRecord, PublishRecord, RootSettings
from docbuild.publish.scratch import Scratch
from docbuild.publish.target import PlannedFile, PublishTarget
from docbuild.publish.version_list import VERSIONS, Version, VersionList

# Hosts and crawlers look for these only at the root.
_AT_THE_ROOT = (NOT_FOUND, "CNAME", "robots.txt", "favicon.ico")
_SITEMAP_PART = re.compile(r"sitemap-\d+\.xml")


@dataclass
class Layout:
    """Plans every file of a target with versions, for after one version is added or removed."""

    target: PublishTarget
    record: PublishRecord
    # The list as it will be after the change.
    versions: VersionList
    settings: RootSettings
    scratch: Scratch
    report: FindingSink

    def items(self, folders: Collection[str], site: dict[str, PlannedFile]) -> dict[str, PlannedFile]:
        """Return all that the target should hold once each of `folders` has exactly the files of `site`."""
        items = {
            path: PlannedFile(None, entry, is_page=bool(entry.canonical))
            for path, entry in self.record.files.items()
            if entry.folder and entry.folder not in folders and not entry.leaving and path in self.target.sizes
        }
        for folder in folders:
            for path, item in site.items():
                item = replace_item(item, entry=replace(item.entry, folder=folder))
                if _SITEMAP_PART.fullmatch(path) and item.file:
                    item = replace_item(item, file=self._sitemap_in(folder, item.file))
                items[f"{folder}/{path}"] = item
        if latest := self.versions.latest:
            items |= dict(self._with_new_canonicals(items, latest))
            items |= dict(self._root_items(items, latest))
        return items

    def _sitemap_in(self, folder: str, file: Path) -> Path:
        """Return the part of a long sitemap for an alias, since a part may list only URLs below its own folder."""
        version = self.versions.owner(folder)
        assert version is not None
        return self.scratch.file_with(self._moved_sitemap(file.read_bytes(), version.version, folder))

    def _moved_sitemap(self, sitemap: bytes, old_folder: str, new_folder: str) -> bytes:
        old_url = escape(f"{self.settings.base_url}{old_folder}/")
        new_url = escape(f"{self.settings.base_url}{new_folder}/")
        return sitemap.replace(old_url.encode(), new_url.encode())

    def _content(self, items: dict[str, PlannedFile], path: str) -> bytes | None:
        item = items.get(path)
        if item is None:
            return None
        return item.file.read_bytes() if item.file else self.target.read(path)

    def _with_new_canonicals(
        self, items: dict[str, PlannedFile], latest: Version
    ) -> Iterator[tuple[str, PlannedFile]]:
        """Yield the pages whose canonical link must change.

        A page names its match in the latest version. With no match it names itself, rather than a 404.
        """
        owners = {folder: version.version for version in self.versions.versions for folder in version.folders}
        # A version and its aliases share their files, so each is rewritten only once.
        rewritten: dict[tuple[Path | str, str], Path] = {}
        for path, item in items.items():
            if not item.entry.canonical or item.entry.folder not in owners:
                continue
            path_in_version = path.partition("/")[2]
            match = items.get(f"{latest.lasting_folder}/{path_in_version}")
            folder = latest.lasting_folder if match and not match.entry.redirect else owners[item.entry.folder]
            if folder == item.entry.canonical:
                continue
            key = (item.file or path, folder)
            if key not in rewritten:
                page = with_canonical_folder(self._content(items, path) or b"", path_in_version, folder)
                rewritten[key] = self.scratch.file_with(page)
            yield path, PlannedFile(rewritten[key], replace(item.entry, canonical=folder), is_page=True)

    def _root_items(self, items: dict[str, PlannedFile], latest: Version) -> Iterator[tuple[str, PlannedFile]]:
        """Yield the files beside the versions' folders."""
        hosting = Hosting(self.settings.base_url, self.settings.host, self.settings.clean_urls)
        files = {VERSIONS: self.versions.encode(), REDIRECT_SCRIPT: redirect_script()}
        files |= dict(self._from_latest(items, latest, hosting))
        if hosting.host == GITHUB:
            files[".nojekyll"] = b""
        redirects = {path: item.entry.redirect for path, item in items.items() if item.entry.redirect}
        rules = HostRules(hosting, items.keys() | files.keys(), redirects, self.report)
        files |= dict(rules.files(lambda name: self._content(items, f"{latest.version}/{name}")))
        for path, data in files.items():
            file = self.scratch.file_with(data)
            yield path, PlannedFile(file, FileRecord(), is_page=path == NOT_FOUND, is_index=True)
        urls = {path: hosting.address(path) for path in self._unversioned_pages(items, latest) if path not in files}
        urls["index.html"] = latest.home
        for path, url in urls.items():
            page = redirect_page("../" * path.count("/") + f"{latest.lasting_folder}/{url}", path)
            file = self.scratch.file_with(page.encode())
            yield path, PlannedFile(file, FileRecord(), is_page=True, is_index=True)

    def _unversioned_pages(self, items: dict[str, PlannedFile], latest: Version) -> Iterator[str]:
        """Yield the pages from before the site had versions that the latest one still has. They keep their URLs."""
        folders = self.versions.folders
        for path, entry in self.record.files.items():
            if entry.folder or path.partition("/")[0] in folders:
                continue
            is_page = path.endswith(".html") or f"{path}.html" in self.record.files
            if is_page and f"{latest.version}/{path}" in items:
                yield path

    def _from_latest(
        self, items: dict[str, PlannedFile], latest: Version, hosting: Hosting
    ) -> Iterator[tuple[str, bytes]]:
        """Yield the files of the latest version that are copied to the root."""
        prefix = f"{latest.version}/"
        paths = list(_AT_THE_ROOT)
        paths += [path.removeprefix(prefix) for path in items if path.startswith(f"{prefix}.well-known/")]
        if hosting.base_url:
            # An xref map with a base URL can be read from anywhere.
            paths.append("xrefmap.yml")
        for path in paths:
            data = self._content(items, prefix + path)
            if data is not None:
                yield path, data
        if sitemap := self._content(items, prefix + SITEMAP):
            yield SITEMAP, self._moved_sitemap(sitemap, latest.version, latest.lasting_folder)
