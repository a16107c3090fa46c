"""What a page can know of the group that it is in."""

from functools import cached_property
from typing import Any

from docbuild.cache.dependencies import DependencyTracker
from docbuild.index.model import Group
from docbuild.links.docfx_form import to_docfx_form
from docbuild.links.lookup import Lookup
from docbuild.links.urls import relative_path
from docbuild.project.config.hosting import home_page
from docbuild.toc.choice import TocChooser
from docbuild.toc.from_folders import folder_toc
from docbuild.toc.index import TocIndex
from docbuild.toc.model import Toc


class GroupView:
    """The link targets, TOCs and shared data of one group. Every lookup is a tracked dependency."""

    def __init__(self, name: str, group: Group, lookup: Lookup, tracker: DependencyTracker) -> None:
        self.name = name
        self._group = group
        self.lookup = lookup
        within = f" in group {name}" if name else ""

        def fingerprint(index: TocIndex | None) -> str | None:
            return index.digest if index else None

        self.toc_of = tracker.input(
            f"TOC{within} of", lambda page: self._index(self._chooser.toc_of(page)), fingerprint=fingerprint
        )
        self.navbar = tracker.input(
            f"navbar{within}", lambda _: self._index(self._chooser.navbar), fingerprint=fingerprint
        )
        self.folder_toc = tracker.input(
            f"folders{within}", lambda _: self._folder_toc(name), fingerprint=fingerprint
        )
        self.home = tracker.input(f"home page{within}", lambda _: self._home())
        self.data = tracker.input(f"data documents{within} of", self._data)
        self.feature_pages = tracker.value(f"pages with compat features{within}", lambda: group.feature_pages)
        self.shared_models = tracker.input(f"shared models{within}", lambda _: self._shared_models())

    def system_keys(self, source: str, output: str) -> dict[str, str]:
        """Return the paths that DocFX gives every page."""
        keys = {"_path": output, "_key": source, "_rel": "../" * output.count("/")}
        for name, index in (("toc", self.toc_of(output)), ("nav", self.navbar(""))):
            if index:
                keys[f"_{name}Path"] = index.toc.output
                keys[f"_{name}Rel"] = relative_path(output, index.toc.output)
                keys[f"_{name}Key"] = f"~/{index.toc.source}"
        return keys

    def finish(self, html: str, output_path: str) -> str:
        """Return a rendered page with the last changes that the site's rules make to its links."""
        return html

    def _tocs(self) -> list[Toc]:
        return self._group.tocs

    def _home(self) -> str:
        return home_page(self._group.outputs.values()) or ""

    def _data(self, kind: str) -> list[dict[str, Any]]:
        return self._group.data.get(kind, [])

    @cached_property
    def _indexes(self) -> dict[str, TocIndex]:
        return {toc.dest: TocIndex(toc) for toc in self._tocs()}

    @cached_property
    def _chooser(self) -> TocChooser:
        return TocChooser([index.toc for index in self._indexes.values()], self._group.root_toc)

    def _index(self, toc: Toc | None) -> TocIndex | None:
        return self._indexes[toc.dest] if toc else None

    def _folder_toc(self, name: str) -> TocIndex | None:
        toc = folder_toc(self._group.titles, f"public/{name}.folders.json" if name else "public/folders.json")
        return TocIndex(toc, has_page=False) if toc else None

    def _shared_models(self) -> dict[str, Any]:
        outputs = self._group.outputs
        return {
            f"~/{source}": to_docfx_form(model, outputs.get, lambda embed: "")
            | self.system_keys(source, outputs[source])
            for source, model in sorted(self._group.shared.items())
        }
