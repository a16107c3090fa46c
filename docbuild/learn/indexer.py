"""Index a docset: one site in which files share URLs by version, and links cross the groups."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, partial
from itertools import combinations
from urllib.parse import unquote

from msgspec.structs import replace

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.index.builder import Indexer, LoadedSource
from docbuild.index.model import Facts, Group, LoadResult
from docbuild.learn.facts import BREADCRUMB, MONIKERS, facts_of_metadata
from docbuild.learn.lookup import Docset
from docbuild.learn.model import LearnIndex
from docbuild.learn.placement import DocsetFile, place
from docbuild.learn.redirection_files import read_redirections
from docbuild.learn.redirects import RedirectAdder, redirect_targets
from docbuild.learn.tocs import ItemVersions, breadcrumb_source, read_crumbs
from docbuild.learn.urls import infer_prefix
from docbuild.learn.versions import Versions
from docbuild.links.lookup import Lookup
from docbuild.links.uids import Uid
from docbuild.links.urls import encode_path, split_suffix, with_extension
from docbuild.pages.model import REDIRECTION, Page, Summary
from docbuild.project.config.learn_settings import LearnSettings
from docbuild.project.discovery import Source
from docbuild.system.serialization import pack
from docbuild.toc.model import Toc, WrittenToc


class LearnIndexer(Indexer):
    """Arranges the sources by Learn's rules before they are indexed, and joins the groups afterwards."""

    @property
    def _settings(self) -> LearnSettings:
        assert self._project.learn is not None
        return self._project.learn

    def _arrange(self, pages: list[LoadedSource]) -> list[LoadedSource]:
        paths = self._sources.redirection_files
        redirections = list(read_redirections(paths, self._settings.top, self._inputs_of("").files, self._report))
        toc_facts = {source: self._facts_of_toc(source.path) for source in self._sources.tocs}
        page_facts = [page.loaded.facts for page in pages if page.loaded]
        redirect_facts = [{MONIKERS: redirection.monikers} for redirection in redirections]
        all_facts = [*page_facts, *toc_facts.values(), *redirect_facts]
        self._versions = Versions(self._settings, all_facts, self._inputs_of("").files, self._report)

        data = [page for page in pages if page.loaded and page.loaded.summary.data is not None]
        files = self._docset_files(pages, toc_facts)
        files = RedirectAdder(self._project, files, self._versions, self._report).files_with(redirections)
        urls = place(files, self._versions, self._report)

        self._redirects = [file for file in files if file.kind == "redirect"]
        self._breadcrumb_paths = _breadcrumb_paths(pages)
        self._index = LearnIndex(self._prefix(files), self._versions.monikers.newest_first, urls=urls)
        self._index.toc_urls = list(dict.fromkeys(file.url for file in files if file.kind == "toc"))
        # Several groups may take one resource, which is copied once.
        resources = {
            (file.source.path, file.folder + file.output): file for file in files if file.kind == "resource"
        }
        self._sources = dataclasses.replace(
            self._sources,
            tocs=[file.placed_source for file in files if file.kind == "toc"],
            resources=[file.placed_source for file in resources.values()],
        )
        for file in files:
            self._groups.setdefault(file.source.group, Group())
        return data + [_placed(file, file.page) for file in files if file.page and file.kind == "page"]

    def _facts_of_toc(self, path: str) -> Facts:
        written = self._toc_reader.read(path) or WrittenToc([])
        own = written.fields.get("metadata")
        return facts_of_metadata(self._inputs_of("").metadata(path) | (own if isinstance(own, dict) else {}))

    def _docset_files(self, pages: list[LoadedSource], toc_facts: dict[Source, Facts]) -> list[DocsetFile]:
        def in_its_group(source: Source, facts: Facts) -> Source:
            return replace(source, group=self._versions.group_for(source, facts))

        files = []
        for page in pages:
            source, loaded, _ = page
            if loaded is None:
                files.append(DocsetFile("page", source, with_extension(source.dest, "html"), page))
            elif loaded.summary.data is None:
                summary = loaded.summary
                file = DocsetFile("page", in_its_group(source, loaded.facts), summary.outputs[0], page)
                if summary.kind == REDIRECTION:
                    file.kind = "redirect"
                    file.redirect_url = summary.redirect
                files.append(file)
        for source, facts in toc_facts.items():
            files.append(DocsetFile("toc", in_its_group(source, facts), with_extension(source.dest, "html")))
        files += [DocsetFile("resource", source, source.dest) for source in self._sources.resources]
        return files

    def _prefix(self, files: list[DocsetFile]) -> str:
        if self._settings.prefix:
            return self._settings.prefix
        prefix = infer_prefix(
            redirect_urls=(file.redirect_url for file in self._redirects),
            pages={file.url for file in files if file.kind == "page"},
            breadcrumbs=self._breadcrumb_paths,
            tocs={file.url for file in files if file.kind == "toc"},
        )
        location = Location(self._project.config_file) if self._project.config_file else None
        message = f"the docset's URLs seem to start with `{prefix}`"
        if not prefix:
            message = "nothing tells how the docset's URLs start, so every link that starts with `/` leads to Learn"
        advice = f'state it as `"docbuild": {{"learn": {{"prefix": "{prefix or "/dotnet/maui/"}"}}}}`'
        self._report(codes.LEARN_PREFIX.at(location, message, advice))
        return prefix

    def _link_groups(self, external: Callable[[str], Uid | None]) -> None:
        index = self._index
        index.group_monikers = {name: self._versions.of(name) for name in self._groups}
        index.uid_groups = self._uid_groups()
        self._docset = Docset(DependencyTracker(), self._settings, index, self._groups, external)
        for file, target in redirect_targets(self._redirects, self._docset, self._report).items():
            self._add_redirect(file, target)
        for written, page in self._breadcrumb_paths.items():
            if source := breadcrumb_source(written, page, self._docset, self._inputs_of("").files.resolve):
                self._add_breadcrumbs(source)

    def _uid_groups(self) -> dict[str, list[str]]:
        """List the groups that define each uid, and report two definitions for one version."""
        uid_groups = defaultdict(list)
        for name, group in self._groups.items():
            for uid, target in group.uids.items():
                if target.source is not None:
                    uid_groups[uid].append(name)
        clashes: dict[tuple[str, ...], list[tuple[str, str]]] = {}
        for uid, names in uid_groups.items():
            key = tuple(names)
            if key not in clashes:
                clashes[key] = [pair for pair in combinations(names, 2) if self._versions.overlap(*pair)]
            for first, second in clashes[key]:
                first_source = self._groups[first].uids[uid].source
                second_source = self._groups[second].uids[uid].source or ""
                if first_source != second_source:
                    message = f"the uid `{uid}` is already defined in `{first_source}` for the same version"
                    self._report(codes.DUPLICATE_UIDS.at(Location(second_source), message))
        return dict(uid_groups)

    def _add_redirect(self, file: DocsetFile, target: str) -> None:
        page = Page(REDIRECTION, "", {"redirect_url": target}, [])
        summary = Summary(REDIRECTION, "", [file.folder + file.output], redirect=target)
        self._add_made_page(file.placed_source, LoadResult(summary, self._store.put(page)))

    def _add_breadcrumbs(self, source: str) -> None:
        written = self._toc_reader.read(source) or WrittenToc([])
        if any("tocHref" in item.fields for item in written.items) and source not in self._index.breadcrumbs:
            toc_url = self._url_of_file(source, f"~/{encode_path(source)}") or "/"
            self._index.breadcrumbs[source] = read_crumbs(
                written.items, toc_url, partial(self._url_of_file, source)
            )

    def _url_of_file(self, written_in: str, written: str) -> str | None:
        path, suffix = split_suffix(written)
        variants = self._docset.of_source(self._inputs_of("").files.resolve(written_in, unquote(path)))
        return self._docset.prefix + encode_path(variants[0].url) + suffix if variants else None

    def _lookup(self, name: str, external: Callable[[str], Uid | None]) -> Lookup:
        return self._docset.lookup(name)

    def _titles(self, name: str) -> dict[str, str]:
        return self._all_titles

    @cached_property
    def _all_titles(self) -> dict[str, str]:
        return {
            source.path: summary.title for group in self._summaries.values() for source, summary in group.items()
        }

    def _tocs_in_reach(self, name: str) -> list[Source]:
        return self._sources.tocs

    def _finish_toc(self, name: str, toc: Toc) -> Toc:
        monikers = self._versions.of(name)
        return ItemVersions(monikers, self._versions.monikers, self._docset).mark(toc) if monikers else toc

    def _needs_folder_toc(self, name: str) -> bool:
        return all(source.path in self._index.breadcrumbs for source in self._sources.tocs)

    def _extension(self) -> bytes:
        return pack(self._index)


def _placed(file: DocsetFile, page: LoadedSource) -> LoadedSource:
    loaded = page.loaded
    if loaded and file.folder:
        outputs = [file.folder + output for output in loaded.summary.outputs]
        loaded = replace(loaded, summary=replace(loaded.summary, outputs=outputs, noindex=True))
    return LoadedSource(file.placed_source, loaded, page.origin)


def _breadcrumb_paths(pages: list[LoadedSource]) -> dict[str, str]:
    """Map each `breadcrumb_path` to a page that has it."""
    return {
        written: page.source.path
        for page in pages
        if page.loaded
        for written in page.loaded.facts.get(BREADCRUMB, ())
    }
