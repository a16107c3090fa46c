"""Index a docset: one site in which files share URLs by version, and links cross the groups."""

from collections.abc import Callable
from functools import cached_property

from msgspec.structs import replace

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location, discard_finding
from docbuild.index.builder import Indexer, LoadedSource
from docbuild.index.model import Facts, Group, LoadResult
from docbuild.learn.docset import Docset, language_root
from docbuild.learn.docset_builder import DocsetBuilder
from docbuild.learn.facts import MONIKERS, facts_of_metadata
from docbuild.learn.lookup import LearnLookup
from docbuild.learn.placement import DocsetFile, place
from docbuild.learn.redirection_files import read_redirections
from docbuild.learn.redirects import RedirectAdder, redirect_targets, redirected_sources
from docbuild.learn.tocs import ItemVersions
from docbuild.learn.urls import infer_prefix
from docbuild.learn.versions import Versions
from docbuild.links.lookup import Lookup
from docbuild.links.uids import Uid
from docbuild.links.urls import with_extension
from docbuild.pages.model import REDIRECTION, Page, Summary
from docbuild.project.config.learn_settings import LearnSettings
from docbuild.project.discovery import Source
from docbuild.system.serialization import pack
from docbuild.toc.model import Toc, WrittenToc


class LearnIndexer(Indexer):
    """Arranges the sources by Learn's rules before they are indexed, and joins the groups afterwards.

    Each language of a translated site is a docset of its own.
    """

    @property
    def _settings(self) -> LearnSettings:
        assert self._project.learn is not None
        return self._project.learn

    def _arrange(self, pages: list[LoadedSource]) -> list[LoadedSource]:
        files = self._inputs_of("").files
        redirections = list(
            read_redirections(self._sources.redirection_files, self._settings.top, files, self._report)
        )
        toc_facts = {source: self._facts_of_toc(source) for source in self._sources.tocs}
        all_facts = [page.loaded.facts for page in pages if page.loaded]
        all_facts += toc_facts.values()
        all_facts += [{MONIKERS: redirection.monikers} for redirection in redirections]
        self._versions = Versions(self._settings, all_facts, files, self._report)

        # By the folder of their language.
        roots = [language.output_prefix for language in self._project.languages] or [""]
        self._builders = {root: DocsetBuilder(root, self._versions, self._report) for root in roots}
        data_documents = self._collect_files(pages, toc_facts)

        redirected = redirected_sources(redirections, self._project, self._report)
        for root, builder in self._builders.items():
            language = next(
                (language for language in self._project.languages if language.output_prefix == root), None
            )
            # The faults of a redirection are the same in every language.
            report = discard_finding if root else self._report
            builder.files = RedirectAdder(builder.files, language, self._versions, report).files_with(redirected)
            builder.index.urls = place(builder.files, self._versions, self._report)
            builder.index.toc_urls = list(dict.fromkeys(file.url for file in builder.of_kind("toc")))
        self._take_placed_sources()
        return data_documents + [page for builder in self._builders.values() for page in builder.placed_pages()]

    def _facts_of_toc(self, source: Source) -> Facts:
        own = (self._toc_reader.read(source.path) or WrittenToc([])).fields.get("metadata")
        metadata = self._inputs_of(source.group).metadata(source.path)
        return facts_of_metadata(metadata | (own if isinstance(own, dict) else {}))

    def _collect_files(self, pages: list[LoadedSource], toc_facts: dict[Source, Facts]) -> list[LoadedSource]:
        """Give every file to the builder of its language. Returns the documents that have no URL."""
        data_documents = []
        for page in pages:
            if page.loaded and page.loaded.summary.data is not None:
                data_documents.append(page)
            else:
                self._builder_of(page.source.group).add_page(page)
        for source, facts in toc_facts.items():
            self._builder_of(source.group).add("toc", source, with_extension(source.dest, "html"), facts)
        for source in self._sources.resources:
            self._builder_of(source.group).add("resource", source, source.dest, {})
        return data_documents

    def _take_placed_sources(self) -> None:
        files = [file for builder in self._builders.values() for file in builder.files]
        for file in files:
            if file.source.group not in self._groups:
                self._groups[file.source.group] = Group()
        self._sources = replace(
            self._sources,
            tocs=[file.placed_source for file in files if file.kind == "toc"],
            resources=[file.placed_source for file in files if file.kind == "resource"],
        )

    def _builder_of(self, group: str) -> DocsetBuilder:
        return self._builders[language_root(group, self._project)]

    def _link_groups(self, external: Callable[[str], Uid | None]) -> None:
        prefix = self._settings.prefix or self._inferred_prefix(self._builders[""])
        self._docsets = {}
        for root, builder in self._builders.items():
            groups = {name: group for name, group in self._groups.items() if self._builder_of(name) is builder}
            builder.index.prefix = prefix
            builder.join_groups(groups)
            docset = Docset(DependencyTracker(), self._settings, builder.index, groups, external)
            self._docsets[root] = docset
            targets = redirect_targets(
                builder.of_kind("redirect"), docset, discard_finding if root else self._report
            )
            for file, target in targets.items():
                self._add_redirect(file, target)
            builder.read_breadcrumbs(docset, self._inputs_of("").files, self._toc_reader.read)

    def _inferred_prefix(self, builder: DocsetBuilder) -> str:
        prefix = infer_prefix(
            redirect_urls=(file.redirect_url for file in builder.of_kind("redirect")),
            pages={file.url for file in builder.of_kind("page")},
            breadcrumbs=builder.breadcrumb_paths,
            tocs=builder.index.toc_urls,
        )
        location = Location(self._project.config_file) if self._project.config_file else None
        message = f"the docset's URLs seem to start with `{prefix}`"
        if not prefix:
            message = "nothing tells how the docset's URLs start, so every link that starts with `/` leads to Learn"
        advice = f'state it as `"docbuild": {{"learn": {{"prefix": "{prefix or "/dotnet/maui/"}"}}}}`'
        self._report(codes.LEARN_PREFIX.at(location, message, advice))
        return prefix

    def _add_redirect(self, file: DocsetFile, target: str) -> None:
        page = Page(REDIRECTION, "", {"redirect_url": target}, [])
        summary = Summary(REDIRECTION, "", [file.placed_output], redirect=target)
        self._add_made_page(file.placed_source, LoadResult(summary, self._store.put(page)))

    def _docset_of(self, group: str) -> Docset:
        return self._docsets[language_root(group, self._project)]

    def _lookup(self, name: str, external: Callable[[str], Uid | None]) -> Lookup:
        return LearnLookup(self._docset_of(name), name)

    def _titles(self, name: str) -> dict[str, str]:
        return self._all_titles

    @cached_property
    def _all_titles(self) -> dict[str, str]:
        return {source.path: page.summary.title for pages in self._pages.values() for source, page in pages.items()}

    def _tocs_in_reach(self, name: str) -> list[Source]:
        return [source for source in self._sources.tocs if self._builder_of(source.group) is self._builder_of(name)]

    def _finish_toc(self, name: str, toc: Toc) -> Toc:
        monikers = self._versions.of(name)
        return ItemVersions(monikers, self._docset_of(name)).mark(toc) if monikers else toc

    def _needs_folder_toc(self, name: str, tocs: list[Toc]) -> bool:
        return all(source.path in self._builder_of(name).index.breadcrumbs for source in self._tocs_in_reach(name))

    def _extension(self) -> bytes:
        return pack([builder.index for builder in self._builders.values()])
