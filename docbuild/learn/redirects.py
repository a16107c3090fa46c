"""Turn redirections into files of the docset, and find where each one leads."""

import posixpath
from collections import defaultdict
from urllib.parse import unquote, urljoin

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.learn.docset import Docset
from docbuild.learn.lookup import LearnLookup
from docbuild.learn.placement import DocsetFile
from docbuild.learn.redirection_files import Redirection
from docbuild.learn.urls import is_root_relative, on_learn, readings, within_prefix, without_learn_host
from docbuild.learn.versions import Versions
from docbuild.links.urls import encode_path, href_between, is_absolute, split_suffix, with_extension
from docbuild.project.discovery import Source
from docbuild.project.files import folded
from docbuild.project.languages import Language
from docbuild.project.model import Project
from docbuild.project.placement import place_paths
from docbuild.toc.model import is_toc

_PAGE_SUFFIXES = (".md", ".markdown", ".yml", ".yaml", ".json")


def redirected_sources(
    redirections: list[Redirection], project: Project, report: FindingSink
) -> list[tuple[Redirection, Source]]:
    """Pair each redirection with the sources that the content mappings would make of its file, if it were there."""
    paths = {redirection.source for redirection in redirections}
    as_content = defaultdict(list)
    for source in place_paths(paths, project.content):
        as_content[source.path].append(source)
    as_resource = {source.path for source in place_paths(paths, project.resource)}
    pairs = []
    for redirection in redirections:
        path = redirection.source
        if path.lower().endswith(_PAGE_SUFFIXES) and not is_toc(path):
            pairs += [(redirection, source) for source in as_content[path]]
        elif as_content[path] or path in as_resource:
            message = f"`{path}` would not be a page, so it cannot be redirected"
            report(codes.INVALID_REDIRECTION.at(redirection.location, message))
    return pairs


class RedirectAdder:
    """Adds redirects to the files of a docset in one language."""

    def __init__(
        self, files: list[DocsetFile], language: Language | None, versions: Versions, report: FindingSink
    ) -> None:
        self._files = dict.fromkeys(files)
        self._language = language
        self._versions = versions
        self._report = report
        self._by_url: dict[str, list[DocsetFile]] = defaultdict(list)
        for file in files:
            self._by_url[file.url].append(file)

    def files_with(self, redirected: list[tuple[Redirection, Source]]) -> list[DocsetFile]:
        """Return the docset's files with the redirects, and without the pages that those replace."""
        for redirection, source in redirected:
            self._add(redirection, source)
        return list(self._files)

    def _add(self, redirection: Redirection, source: Source) -> None:
        group = self._language.group_for(source.group) if self._language else source.group
        if redirection.monikers and self._versions.of(group):
            monikers = [name for name in self._versions.of(group) if name in redirection.monikers]
            if not monikers:
                return
            group = self._versions.narrowed(group, monikers)
        redirect = DocsetFile(
            "redirect",
            Source(source.path, source.dest, group),
            with_extension(source.dest, "html"),
            root=self._language.output_prefix if self._language else "",
            redirect_url=redirection.url,
            redirect_location=redirection.location,
        )
        sharing = self._by_url[redirect.url]
        rivals = [
            file for file in sharing if file in self._files and self._versions.overlap(file.source.group, group)
        ]
        if self._gives_way(redirect, rivals):
            return
        for page in rivals:
            self._replace(page, redirect)
        sharing.append(redirect)
        self._files[redirect] = None

    def _gives_way(self, redirect: DocsetFile, rivals: list[DocsetFile]) -> bool:
        """Tell whether another file keeps the URL: an earlier redirect, or a page of another source."""
        path = redirect.source.path
        for rival in rivals:
            original = self._language.to_original(rival.source.path) if self._language else rival.source.path
            is_same_source = folded(original) == folded(path)
            if rival.kind == "redirect" and rival.page is None:
                if rival.redirect_location == redirect.redirect_location:
                    # Several groups take the one entry.
                    return True
                message = f"`{path}` is already redirected, to `{rival.redirect_url}`"
            elif not is_same_source:
                message = f"`{path}` is not redirected, because `{rival.source.path}` has its URL"
            else:
                continue
            self._report(codes.REDIRECTION_CONFLICT.at(redirect.location, message))
            return True
        return False

    def _replace(self, page: DocsetFile, redirect: DocsetFile) -> None:
        """Take from a page that still exists the versions in which it is redirected."""
        # Links name a translated page by its own path, and not by that of its original.
        redirect.source = Source(page.source.path, redirect.source.dest, redirect.source.group)
        redirected = self._versions.of(redirect.source.group)
        remaining = [name for name in self._versions.of(page.source.group) if name not in redirected]
        if redirected and remaining:
            group = self._versions.narrowed(page.source.group, remaining)
            page.source = Source(page.source.path, page.source.dest, group)
        else:
            del self._files[page]
            message = f"`{page.source.path}` still exists, but readers are redirected"
            advice = "delete the file or the entry"
            self._report(codes.REDIRECTION_CONFLICT.at(redirect.location, message, advice))


def redirect_targets(redirects: list[DocsetFile], docset: Docset, report: FindingSink) -> dict[DocsetFile, str]:
    """Give each redirect the URL that its page sends readers to, and report circles."""
    by_output = {file.placed_output: file for file in redirects}
    targets = {}
    lookups = {group: LearnLookup(docset, group) for group in docset.groups}
    next_redirect: dict[DocsetFile, DocsetFile] = {}
    for output, file in by_output.items():
        url = _from_the_root(file, docset.prefix)
        targets[file] = on_learn(url, docset.root_url) if is_root_relative(url) else url
        own_output = _own_target(file, url, docset.prefix, lookups[file.source.group])
        if own_output:
            targets[file] = href_between(output, own_output) + split_suffix(url)[1]
            if own_output in by_output:
                next_redirect[file] = by_output[own_output]
    for circle in _circles(next_redirect):
        sources = " -> ".join(file.source.path for file in (*circle, circle[0]))
        report(codes.CIRCULAR_REDIRECTION.at(circle[0].location, f"these redirections form a circle: {sources}"))
        # A browser would load these pages for ever.
        for file in circle:
            targets[file] = on_learn(_from_the_root(file, docset.prefix or "/"), docset.root_url)
    return targets


def _from_the_root(file: DocsetFile, prefix: str) -> str:
    """Return a redirect's URL from the host's root, if it is on Learn and the prefix is known."""
    url = without_learn_host(file.redirect_url.replace("\\", "/"))
    if is_absolute(url) or not prefix:
        return url
    return urljoin(prefix + encode_path(file.url), url)


def _own_target(file: DocsetFile, url: str, prefix: str, lookup: LearnLookup) -> str | None:
    """Return the output path that a redirect's URL names, if it names one of the docset's."""
    path, suffix = split_suffix(url)
    if is_root_relative(path):
        own_url = within_prefix(path, prefix)
    elif is_absolute(path):
        return None
    else:
        own_url = unquote(urljoin(encode_path(posixpath.join("/", file.url)), path))[1:]
    if own_url is None:
        return None
    output = lookup.output_at(own_url, suffix)
    # A redirect from `a` to `a/` means a page that another docset has, and not itself.
    return None if output == file.placed_output and readings(own_url)[0] != file.url else output


def _circles(next_redirect: dict[DocsetFile, DocsetFile]) -> list[list[DocsetFile]]:
    circles = []
    seen: set[DocsetFile] = set()
    for file in next_redirect:
        chain = []
        while file in next_redirect and file not in seen:
            seen.add(file)
            chain.append(file)
            file = next_redirect[file]
        if file in chain:
            circles.append(chain[chain.index(file) :])
    return circles
