"""Give each file an output path, where several versions of it may share one URL."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.index.builder import LoadedSource
from docbuild.learn.model import Variant
from docbuild.learn.urls import url_of_page
from docbuild.learn.versions import Versions
from docbuild.links.urls import with_extension
from docbuild.project.discovery import Source
from docbuild.project.files import folded

FileKind = Literal["page", "redirect", "toc", "resource"]


@dataclass(eq=False)
class DocsetFile:
    """A file that has a URL."""

    kind: FileKind
    # With the group of its monikers, and with a `dest` that has neither `root` nor `folder`.
    source: Source
    # Its output path without those two.
    output: str
    # The folder of its language.
    root: str
    # For a page, and for a redirect that front matter asks for.
    page: LoadedSource | None = None
    redirect_url: str = ""
    redirect_location: Location | None = None
    # Set by `place`. It ends in a slash, or is empty for the plain address.
    folder: str = ""

    @cached_property
    def url(self) -> str:
        if self.kind == "toc":
            return folded(with_extension(self.source.dest, "json"))
        return folded(self.output) if self.kind == "resource" else url_of_page(self.output)

    def placed(self, path: str) -> str:
        return self.root + self.folder + path

    @property
    def placed_output(self) -> str:
        return self.placed(self.output)

    @property
    def placed_source(self) -> Source:
        return Source(self.source.path, self.placed(self.source.dest), self.source.group)

    @property
    def location(self) -> Location:
        return self.redirect_location or Location(self.source.path)


def place(files: list[DocsetFile], versions: Versions, report: FindingSink) -> dict[str, list[Variant]]:
    """Give the newest file of each URL the plain address and the others a folder. Returns the files by URL."""
    by_url: dict[str, list[DocsetFile]] = defaultdict(list)
    for file in files:
        by_url[file.url].append(file)

    def age(file: DocsetFile) -> int:
        monikers = versions.of(file.source.group)
        return versions.monikers.rank[monikers[0]] if monikers else -1

    variants = {}
    for url, sharing in by_url.items():
        if len(sharing) > 1:
            sharing.sort(key=age)
            _set_apart(sharing, versions, report)
        variants[url] = [
            Variant(
                file.source.group,
                file.source.path,
                file.placed_output,
                url,
                file.folder,
                file.kind == "redirect",
            )
            for file in sharing
        ]
    return variants


def _set_apart(sharing: list[DocsetFile], versions: Versions, report: FindingSink) -> None:
    """Give folders to all but the first of the files of one URL, and report those in the same version."""
    first = sharing[0]
    holders = dict.fromkeys(versions.of(first.source.group), first)
    is_first_unversioned = not holders
    folders = {""}
    for file in sharing[1:]:
        monikers = versions.of(file.source.group)
        rival = (
            first if is_first_unversioned else next((holders[name] for name in monikers if name in holders), None)
        )
        holders = dict.fromkeys(monikers, file) | holders
        is_same_file = (file.source.path, file.kind) == (first.source.path, first.kind)
        if is_same_file and file.kind == "resource":
            # One copy serves every version.
            continue
        if not monikers and file.source.group == first.source.group:
            # No version or group tells them apart, so this is an ordinary clash of outputs.
            continue
        if rival and rival.source.path != file.source.path:
            message = f"this file has the same URL as `{rival.source.path}` in the same version"
            advice = "give the two files monikers that do not overlap"
            report(codes.OVERLAPPING_MONIKERS.at(file.location, message, advice))
        name = monikers[0] if monikers else file.source.group
        file.folder = _free_folder(re.sub(r"[^\w.-]+|^\.+", "-", name) or "other", folders)
        folders.add(file.folder)


def _free_folder(name: str, taken: set[str]) -> str:
    folder = f"{name}/"
    number = 1
    while folder in taken:
        number += 1
        folder = f"{name}-{number}/"
    return folder
