"""Arrange the files of a docset in one language, and make the tables by which its links cross the groups."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from itertools import combinations
from urllib.parse import unquote

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.index.builder import LoadedSource
from docbuild.index.model import Facts, Group
from docbuild.learn.docset import Docset
from docbuild.learn.facts import BREADCRUMB
from docbuild.learn.model import LearnIndex
from docbuild.learn.placement import DocsetFile, FileKind
from docbuild.learn.tocs import breadcrumb_source, read_crumbs
from docbuild.learn.versions import Versions
from docbuild.links.uid_table import PackedPage, PageUids
from docbuild.links.urls import encode_path, split_suffix, with_extension
from docbuild.pages.model import REDIRECTION
from docbuild.project.discovery import Source
from docbuild.project.files import Files
from docbuild.toc.model import WrittenToc


class DocsetBuilder:
    """Collects the files of one language. `root` is the folder of the site that this language has."""

    def __init__(self, root: str, versions: Versions, report: FindingSink) -> None:
        self._versions = versions
        self._report = report
        self.files: list[DocsetFile] = []
        # Each `breadcrumb_path`, with a page that has it.
        self.breadcrumb_paths: dict[str, str] = {}
        self.index = LearnIndex(root, monikers=versions.monikers.newest_first)

    def add_page(self, page: LoadedSource) -> None:
        source, loaded, _ = page
        if loaded is None:
            file = self.add("page", source, with_extension(source.dest, "html"), {})
        else:
            summary = loaded.summary
            kind: FileKind = "redirect" if summary.kind == REDIRECTION else "page"
            file = self.add(kind, source, summary.outputs[0], loaded.facts)
            file.redirect_url = summary.redirect
            for written in loaded.facts.get(BREADCRUMB, ()):
                self.breadcrumb_paths.setdefault(written, source.path)
        file.page = page

    def add(self, kind: FileKind, source: Source, output: str, facts: Facts) -> DocsetFile:
        # A resource that is not translated stays where the original has it.
        root = self.index.root if output.startswith(self.index.root) else ""
        plain = Source(source.path, source.dest.removeprefix(root), self._versions.group_for(source, facts))
        file = DocsetFile(kind, plain, output.removeprefix(root), root)
        self.files.append(file)
        return file

    def of_kind(self, kind: FileKind) -> list[DocsetFile]:
        return [file for file in self.files if file.kind == kind]

    def placed_pages(self) -> list[LoadedSource]:
        pages = []
        for file in self.of_kind("page"):
            assert file.page is not None
            loaded = file.page.loaded
            if loaded and file.folder:
                outputs = [file.placed(output.removeprefix(file.root)) for output in loaded.summary.outputs]
                # An older version would repeat the newest in every search.
                loaded = replace(loaded, summary=replace(loaded.summary, outputs=outputs, noindex=True))
            pages.append(LoadedSource(file.placed_source, loaded, file.page.origin))
        return pages

    def join_groups(self, groups: Mapping[str, Group]) -> None:
        """Note the monikers and the uids of each group, and report two definitions of a uid for one version."""
        self.index.group_monikers = {name: self._versions.of(name) for name in groups}
        uid_groups = defaultdict(list)
        for name, group in groups.items():
            for uid in group.uids.directory.owners:
                uid_groups[uid].append(name)
        self.index.set_uid_groups(uid_groups)

        # Most uids are in the same few sets of groups.
        overlaps: dict[tuple[str, ...], list[tuple[str, str]]] = {}
        for uid, names in uid_groups.items():
            key = tuple(names)
            if key not in overlaps:
                overlaps[key] = [pair for pair in combinations(names, 2) if self._versions.overlap(*pair)]
            for first, second in overlaps[key]:
                first_source = groups[first].uids.page_of(uid).source
                page = groups[second].uids.page_of(uid)
                if page.source != first_source:
                    message = f"the uid `{uid}` is already defined in `{first_source}` for the same version"
                    self._report(codes.DUPLICATE_UIDS.at(_place_of(uid, page), message))

    def read_breadcrumbs(self, docset: Docset, files: Files, read_toc: Callable[[str], WrittenToc | None]) -> None:
        def url_of_file(written_in: str, written: str) -> str | None:
            path, suffix = split_suffix(written)
            variants = docset.of_source(files.resolve(written_in, unquote(path)))
            return docset.prefix + encode_path(variants[0].url) + suffix if variants else None

        for written, page in self.breadcrumb_paths.items():
            source = breadcrumb_source(written, page, docset, files.resolve)
            toc = read_toc(source) if source else None
            # A TOC without `tocHref` is an ordinary one, which must stay a sidebar.
            if source and toc and any("tocHref" in item.fields for item in toc.items):
                toc_url = docset.prefix + encode_path(docset.of_source(source)[0].url)
                self.index.breadcrumbs[source] = read_crumbs(toc.items, toc_url, partial(url_of_file, source))


def _place_of(uid: str, page: PackedPage) -> Location:
    definitions = PageUids.unpacked(page.uids).definitions
    location = next(definition.location for definition in definitions if definition.target.uid == uid)
    return replace(location, file=page.source) if page.is_twin else location
