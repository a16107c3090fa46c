"""Turn a loaded page into the content of its output files."""

import json
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from docbuild.cache.dependencies import DependencyTracker
from docbuild.cache.store import Store
from docbuild.compat.library import CompatLibrary
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink
from docbuild.hosting.page_urls import HostedPages
from docbuild.index.model import PagePlan, SiteIndex
from docbuild.links.bookmarks import Bookmark
from docbuild.links.lookup import GroupLookup, Lookup
from docbuild.links.rewrite import change_links, to_root_relative
from docbuild.links.uids import Uid
from docbuild.links.urls import with_extension
from docbuild.links.xref_maps import ExternalUids
from docbuild.pages.model import REDIRECTION, TOC, LoadContext, Page
from docbuild.project.discovery import Source
from docbuild.project.last_change import LastChanges
from docbuild.project.metadata_values import is_true
from docbuild.project.model import Project
from docbuild.project.site_paths import NOT_FOUND
from docbuild.render.group_view import GroupView
from docbuild.render.page_renderer import PageRenderer, RenderServices
from docbuild.render.pdf_plan import PdfLinks
from docbuild.render.reuse import DrawnParts
from docbuild.render.search_entry import SearchEntry, search_entry
from docbuild.render.site_languages import SiteLanguages
from docbuild.system.serialization import digest
from docbuild.templates.jinja_engine import Jinja
from docbuild.templates.mustache_files import MustacheFiles
from docbuild.theme.page_context import Features
from docbuild.theme.page_languages import is_not_found_page

# A model as JSON: the folder that it goes to, its path there, and its content.
Export = tuple[Path, str, bytes]


class RenderedPage(NamedTuple):
    # The content of each output path.
    files: dict[str, bytes]
    exports: list[Export]
    # None if fragments that lead here cannot be checked.
    anchors: list[str] | None
    # The page's links that have a fragment.
    bookmarks: list[Bookmark]
    search: SearchEntry | None = None


class RenderError(FindingError):
    """A template failed. With `--debug`, this carries the page's models."""

    def __init__(self, finding: Finding, exports: list[Export]) -> None:
        super().__init__(finding)
        self.exports = exports


class SiteRenderer:
    """Renders any page of one index. It writes nothing."""

    def __init__(
        self,
        *,
        project: Project,
        index: SiteIndex,
        index_name: str,
        inputs: LoadContext,
        tracker: DependencyTracker,
        store: Store,
        filters: Mapping[str, Callable[..., Any]],
        edited_file: Callable[[str], str | None],
    ) -> None:
        self._project = project
        self.index = index
        self._external = ExternalUids(index.maps)
        self._exports = tracker.setting("model export", [bool(project.export.raw), bool(project.export.view)])
        self._filter_names = tracker.setting("Jinja filters", sorted(filters))
        self.hosted = HostedPages(project, tracker)
        self.languages = SiteLanguages(project.languages, index, tracker)
        with tracker.versioned_by(digest(index.pages)):
            self._plan = tracker.input("outputs of", index.pages.get)
        with tracker.versioned_by(index_name):
            self.groups = self._group_views(tracker, self._external)
        templates = inputs.folders.entries.values()
        has_own_jinja = any(not template.built_in and template.name.endswith(".jinja") for template in templates)
        self.services = RenderServices(
            folders=inputs.folders,
            jinja=Jinja(inputs.folders, filters, " ".join(sorted(filters))),
            mustache=MustacheFiles(inputs.folders),
            scripts=inputs.scripts,
            compat=CompatLibrary(project, tracker, store.memo),
            checkout=tracker.setting("git checkout", index.checkout),
            edited_file=edited_file,
            pdf_of=PdfLinks(project, index, tracker).of_page,
            last_change=LastChanges(project, tracker, store),
            has_own_jinja=tracker.setting("own Jinja templates", has_own_jinja),
            hosting=self.hosted.hosting,
            features=tracker.setting("features of the theme", Features.of(project, inputs.folders)),
            words=inputs.translations,
            files=inputs.files,
            drawn_parts=DrawnParts(tracker) if len(index.groups) > 1 else None,
        )

    def _group_views(
        self, tracker: DependencyTracker, external: Callable[[str], Uid | None]
    ) -> dict[str, GroupView]:
        return {
            name: GroupView(name, group, GroupLookup(tracker, name, group.outputs, group.uids, external), tracker)
            for name, group in self.index.groups.items()
        }

    def xref_maps(self) -> Iterator[tuple[str, Lookup, list[Uid]]]:
        """Yield the name, the lookup and the uids of each xref map that the site is to have."""
        for name, group in self.index.groups.items():
            yield name, self.groups[name].lookup, list(group.uids.defined())

    def render(self, source: Source, page: Page, report: FindingSink) -> RenderedPage:
        """Resolve a page's links and apply its templates. Raises FindingError if that fails."""
        plan = self._plan(source.key)
        assert plan is not None
        output_path = plan.outputs[0]
        if page.kind == REDIRECTION:
            texts = {output_path: self.hosted.redirect(output_path, page.model["redirect_url"])}
            return RenderedPage(_encoded(texts, plan), [], None, [])

        # A filter that a plugin adds later may mend a template, or replace a filter that it uses.
        self._filter_names()
        group = self.groups[source.group]
        languages = self.languages.of_page(source.key)
        renderer = PageRenderer(page, plan.origin.path, output_path, group, self.services, report, languages)
        texts = self._apply_templates(renderer, page, plan, group)
        has_lost_its_path = output_path in plan.conflicts
        if is_not_found_page(output_path, languages) and renderer.is_themed:
            texts[output_path] = self.at_any_depth(texts[output_path], output_path)
        elif self._gets_a_markdown_copy(page, output_path, group) and not has_lost_its_path:
            from docbuild.render.markdown_export import markdown_copy

            texts[f"{output_path}.md"] = markdown_copy(texts[output_path])

        exports = []
        if any(self._exports()):
            exports += _export(self._project.export.raw, output_path, "raw", renderer.model)
            exports += _export(self._project.export.view, output_path, "view", renderer.view_model)
        bookmarks = [] if has_lost_its_path else list(renderer.resolver.bookmarks.links)
        search = None
        if not has_lost_its_path:
            search = search_entry(page, renderer.view_model, output_path, texts[output_path], group, self.services)
        return RenderedPage(_encoded(texts, plan), exports, renderer.anchors, bookmarks, search)

    def _apply_templates(
        self, renderer: PageRenderer, page: Page, plan: PagePlan, group: GroupView
    ) -> dict[str, str]:
        try:
            texts = [renderer.apply(template) for template in page.templates]
        except FindingError as error:
            folder = self._project.export.on_failure
            exports = _export(folder, plan.outputs[0], "raw", renderer.model)
            exports += _export(folder, plan.outputs[0], "view", renderer.view_model)
            raise RenderError(error.finding, exports) from None
        return {
            path: self.hosted.finish(path, group.finish(text, path))
            for path, text in zip(plan.outputs, texts, strict=True)
        }

    def at_any_depth(self, html: str, output_path: str = NOT_FOUND) -> str:
        """Make a page's links work from any folder, since a host shows the 404 page at every wrong URL."""
        base_path = self.hosted.hosting().base_path + output_path.removesuffix(NOT_FOUND)
        return change_links(html, lambda url: to_root_relative(url, base_path))

    def _gets_a_markdown_copy(self, page: Page, output_path: str, group: GroupView) -> bool:
        if not self.services.features().markdown_copies or page.kind == TOC:
            return False
        if output_path == NOT_FOUND or not output_path.endswith(".html") or is_true(page.metadata.get("_noindex")):
            return False
        # A copy never takes the place of a file of the site's own.
        return group.lookup.output_of(f"{output_path}.md") is None

    def close(self) -> None:
        self._external.close()


def _encoded(texts: dict[str, str], plan: PagePlan) -> dict[str, bytes]:
    """Encode a page's files, and leave out those whose path another source has taken."""
    return {path: text.encode() for path, text in texts.items() if path not in plan.conflicts}


def _export(folder: Path | None, output_path: str, kind: str, model: Any) -> list[Export]:
    if folder is None:
        return []
    return [(folder, with_extension(output_path, f"{kind}.json"), json.dumps(model, indent=1).encode())]
