"""What a page of a docset sees of the site, and the renderer that uses it."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from msgspec.structs import replace

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics.finding import FindingSink
from docbuild.learn.docset import Docset, language_root
from docbuild.learn.lookup import LearnLookup
from docbuild.learn.model import LearnIndex
from docbuild.learn.pages import PagePreparer
from docbuild.links.lookup import Lookup
from docbuild.links.rewrite import change_root_links
from docbuild.links.uids import Uid
from docbuild.pages.model import REDIRECTION, Page
from docbuild.project.config.hosting import home_page
from docbuild.project.discovery import Source
from docbuild.render.group_view import GroupView
from docbuild.render.site_renderer import RenderedPage, SiteRenderer
from docbuild.system.serialization import digest, unpack
from docbuild.toc.model import Item, Target, Toc

# No group can have this name, so its lookup prefers no version.
_NO_GROUP = "/"


class LearnGroupView(GroupView):
    """A group that also sees the TOCs, the home page and the data documents of the others."""

    lookup: LearnLookup

    def __init__(self, name: str, docset: Docset, tracker: DependencyTracker) -> None:
        super().__init__(name, docset.groups[name], LearnLookup(docset, name), tracker)
        self._name = name
        self._groups = docset.groups
        self._docset = docset
        self._href = tracker.cached(self._href_of_root_link, limit=1_000)

    def finish(self, html: str, output_path: str) -> str:
        """Lead each link that starts with `/` to one of the docset's files, or else to Learn."""
        if not output_path.endswith(".html"):
            return html
        folder = output_path[: output_path.rfind("/") + 1]
        return change_root_links(html, lambda url: self._href((url, folder)))

    def _href_of_root_link(self, link: tuple[str, str]) -> str:
        url, folder = link
        destination = self.lookup.follow_url(url, "")
        return destination.seen_from(folder) if destination else url

    def _tocs(self) -> list[Toc]:
        """Take one TOC for each URL, with its links in this group's version."""
        tocs = []
        for variants in self._docset.toc_urls:
            variant = self.lookup.preference.best(variants)
            for toc in self._groups[variant.group].tocs:
                if toc.output == variant.output and toc.source not in self._docset.index.breadcrumbs:
                    tocs.append(
                        toc if variant.group == self._name else replace(toc, items=self._retargeted(toc.items))
                    )
        return tocs

    def _retargeted(self, items: list[Item]) -> list[Item]:
        return [
            Item(
                item.fields,
                self._in_own_version(item.target),
                self._in_own_version(item.toc),
                self._retargeted(item.items),
            )
            for item in items
        ]

    def _in_own_version(self, target: Target | None) -> Target | None:
        variant = self._docset.by_output.get(target.output) if target else None
        if target is None or variant is None or "view=" in target.rest:
            return target
        best = self.lookup.preference.best(self._docset.index.urls[variant.url])
        return replace(target, output=best.output) if best.group in self.lookup.preference.sharing else target

    def _home(self) -> str:
        variant = self._docset.by_output.get(home_page(self._docset.plain_outputs) or "")
        return self.lookup.preference.best(self._docset.index.urls[variant.url]).output if variant else ""

    def _data(self, kind: str) -> list[dict[str, Any]]:
        """Give the documents of the most suitable group that has any."""
        documents = (self._groups[name].data.get(kind) for name in self.lookup.preference.groups)
        return next(filter(None, documents), [])


class LearnRenderer(SiteRenderer):
    """Renders the pages of a docset."""

    def _group_views(
        self, tracker: DependencyTracker, external: Callable[[str], Uid | None]
    ) -> dict[str, GroupView]:
        assert self._project.learn is not None
        self._docsets = {}
        views: dict[str, GroupView] = {}
        external = tracker.input("uid of another site", external)
        indexes = unpack(self.index.extension, list[LearnIndex])
        # Most edits change only uids, whose inputs have versions of their own.
        without_uids = [replace(index, packed_uid_groups=b"") for index in indexes]
        with tracker.versioned_by(digest([self.index.outline(), without_uids])):
            for index in indexes:
                groups = {name: self.index.groups[name] for name in index.group_monikers}
                docset = Docset(tracker, self._project.learn, index, groups, external)
                self._docsets[index.root] = docset
                views.update({name: LearnGroupView(name, docset, tracker) for name in groups})
        return views

    @cached_property
    def _preparers(self) -> dict[str, PagePreparer]:
        return {root: PagePreparer(docset, self.services.files) for root, docset in self._docsets.items()}

    def render(self, source: Source, page: Page, report: FindingSink) -> RenderedPage:
        root = language_root(source.group, self._project)
        self._docsets[root].outline()
        if page.kind != REDIRECTION:
            page = self._preparers[root].prepare(page, source)
        return super().render(source, page, report)

    def xref_maps(self) -> Iterator[tuple[str, Lookup, list[Uid]]]:
        """A docset has one xref map, with the newest definition of each uid."""
        for root, docset in self._docsets.items():
            newest = LearnLookup(docset, _NO_GROUP)
            uids = (newest.uid(name) for name in docset.index.uid_groups)
            yield root.removesuffix("/"), newest, [uid for uid in uids if uid]
