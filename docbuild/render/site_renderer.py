"""The render stage: take a page from the store, apply its templates and write its files."""

import json
from pathlib import Path
from typing import Any

from msgspec import Struct

from docbuild.cache.dependencies import DependencyTracker
from docbuild.cache.store import Store
from docbuild.compat.library import CompatLibrary
from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.hosting.page_urls import HostedPages
from docbuild.index.model import SiteIndex
from docbuild.links.bookmarks import Bookmark
from docbuild.links.rewrite import change_links, to_root_relative
from docbuild.links.urls import with_extension
from docbuild.links.xref_maps import ExternalUids
from docbuild.output.folder import OutputFolder
from docbuild.pages.model import REDIRECTION, TOC, LoadContext, Page
from docbuild.project.discovery import Source
from docbuild.project.metadata_values import is_true
from docbuild.project.model import Project
from docbuild.project.site_paths import NOT_FOUND
from docbuild.render.group_view import GroupView
from docbuild.render.page_renderer import PageRenderer, RenderServices
from docbuild.system.serialization import digest
from docbuild.templates.i18n import Translations
from docbuild.templates.jinja_engine import Jinja
from docbuild.templates.mustache_files import MustacheFiles
from docbuild.theme.page_context import Features


class RenderResult(Struct, array_like=True):
    # The digest of each file that was written.
    files: dict[str, str]
    # None if fragments that lead here cannot be checked.
    anchors: list[str] | None = None
    bookmarks: list[Bookmark] = []


class SiteRenderer:
    def __init__(
        self,
        project: Project,
        index: SiteIndex,
        index_name: str,
        inputs: LoadContext,
        tracker: DependencyTracker,
        store: Store,
        output: OutputFolder,
    ) -> None:
        self._project = project
        self.index = index
        self._output = output
        self._external = ExternalUids(index.maps)
        self._exports = tracker.setting("model export", [bool(project.export.raw), bool(project.export.view)])
        self.hosted = HostedPages(project, tracker)
        with tracker.versioned_by(index_name):
            self._plan = tracker.input("outputs of", index.pages.get)
            self.groups = {
                name: GroupView(name, group, self._external, tracker) for name, group in index.groups.items()
            }
        has_own_jinja = any(
            not each.built_in and each.name.endswith(".jinja") for each in inputs.folders.entries.values()
        )
        self.services = RenderServices(
            folders=inputs.folders,
            jinja=Jinja(inputs.folders),
            mustache=MustacheFiles(inputs.folders),
            scripts=inputs.scripts,
            compat=CompatLibrary(project, tracker, store.memo),
            checkout=tracker.setting("git checkout", index.checkout),
            has_own_jinja=tracker.setting("own Jinja templates", has_own_jinja),
            hosting=self.hosted.hosting,
            features=tracker.setting("features of the theme", Features.of(project)),
            words=Translations(inputs.folders, tracker),
            files=inputs.files,
        )

    def render(self, source: Source, page: Page, report: FindingSink) -> RenderResult:
        plan = self._plan(source.key)
        assert plan is not None
        address, group = plan.outputs[0], self.groups[source.group]
        if page.kind == REDIRECTION:
            texts, rendered = {address: self.hosted.redirect(address, page.model["redirect_url"])}, RenderResult({})
        else:
            job = PageRenderer(page, plan.origin.path, address, group, self.services, report)
            try:
                texts = dict(zip(plan.outputs, map(job.apply, page.templates), strict=True))
            except FindingError:
                self._export(
                    self._project.export.on_failure, address, {"raw": job.model, "view": job.view_model}, {}
                )
                raise
            texts = {path: self.hosted.finish(path, text) for path, text in texts.items()}
            if address == NOT_FOUND and job.is_themed:
                texts[address] = self.at_any_depth(texts[address])
            elif self._gets_a_copy(page, address, group) and address not in plan.conflicts:
                from docbuild.render.markdown_export import markdown_copy

                texts[f"{address}.md"] = markdown_copy(texts[address])
            rendered = RenderResult(
                {}, job.anchors, [] if address in plan.conflicts else list(job.resolver.bookmarks.links)
            )
            if any(self._exports()):
                self._export(self._project.export.raw, address, {"raw": job.model}, rendered.files)
                self._export(self._project.export.view, address, {"view": job.view_model}, rendered.files)
        for path, text in texts.items():
            if path not in plan.conflicts:
                data = text.encode()
                self._output.write(path, data, source.path)
                rendered.files[path] = digest(data)
        return rendered

    def at_any_depth(self, html: str) -> str:
        """A host shows the 404 page at the address that was asked for."""
        base_path = self.hosted.hosting().base_path
        return change_links(html, lambda address: to_root_relative(address, base_path))

    def _gets_a_copy(self, page: Page, address: str, group: GroupView) -> bool:
        """A Markdown copy never takes the place of a file of the site's own."""
        is_wanted = self.services.features().markdown_copies and page.kind != TOC and address.endswith(".html")
        is_wanted = is_wanted and address != NOT_FOUND and not is_true(page.metadata.get("_noindex"))
        return is_wanted and group.lookup.output_of(f"{address}.md") is None

    def _export(self, folder: Path | None, address: str, models: dict[str, Any], files: dict[str, str]) -> None:
        for kind, model in models.items() if folder else ():
            path, data = with_extension(address, f"{kind}.json"), json.dumps(model, indent=1).encode()
            OutputFolder(folder or Path(), self._output.enabled).write(path, data)
            if folder == self._output.folder:
                files[path] = digest(data)

    def close(self) -> None:
        self._external.close()
