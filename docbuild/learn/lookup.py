"""Lead links across the groups of a docset, to the reader's own version where there is one."""

import re
from functools import cached_property
from urllib.parse import unquote, urljoin

from docbuild.diagnostics.finding import Finding
from docbuild.learn.docset import Docset
from docbuild.learn.files import missing_repository
from docbuild.learn.model import Preference, Variant
from docbuild.learn.urls import is_root_relative, on_learn, readings, within_prefix
from docbuild.links.lookup import Destination, Lookup
from docbuild.links.uids import Uid
from docbuild.links.urls import encode_path, split_suffix

_VIEW = re.compile(r"[?&]view=([\w.-]+)", re.I)
_FILE_NAME = re.compile(r".*\.(?:md|ya?ml|png|jpe?g|gif|svg)", re.I)


class LearnLookup(Lookup):
    """Finds what the links on a page of one group lead to, in any group."""

    def __init__(self, docset: Docset, group: str) -> None:
        self._docset = docset
        own = docset.uids.get(group)
        self._own_uid = own.by_name if own else lambda name: None
        self.uids_of_page = own.of_page if own else lambda source: {}
        self._group = group
        self.output_of = self._output_of
        self.uid = self._uid
        self.similar_source = docset.similar_source
        self.similar_uid = docset.similar_uid

    @cached_property
    def preference(self) -> Preference:
        return Preference(self._group, self._docset.index)

    def output_of_link(self, source: str, suffix: str) -> str | None:
        """A file stands for its URL, which another file may have in the reader's version."""
        named = self._docset.of_source(source)
        if not named:
            return None
        # Sources that differ only in letter case can both exist here, though not on Learn.
        variant = self.preference.best([file for file in named if file.source == source] or named)
        sharing = self._docset.at_url(variant.url)
        chosen = self._choose(sharing, suffix)
        return variant.output if chosen.group == variant.group else chosen.output

    def output_of_uid(self, target: Uid) -> str:
        """A uid leads to the very file that defines it, since another version may lack its anchor."""
        named = self._docset.of_source(target.source or "")
        if len(named) == 1:
            return named[0].output
        return self.preference.best(named).output if named else ""

    def output_at(self, url: str, suffix: str) -> str | None:
        """Find the output path for a URL after the docset's prefix. `suffix` is the link's query and fragment."""
        for reading in readings(url):
            if variants := self._docset.at_url(reading):
                return self._choose(variants, suffix).output
        return None

    def follow_url(self, url: str, page: str) -> Destination | None:
        path, suffix = split_suffix(url.replace("\\", "/"))
        docset = self._docset
        if is_root_relative(path):
            own_url = within_prefix(path, docset.prefix)
            output = None if own_url is None else self.output_at(own_url, suffix)
            return Destination(output, suffix) if output else Destination("", on_learn(url, docset.root_url))
        if path.startswith("//") or ":" in path or _FILE_NAME.fullmatch(path):
            return None
        return self._follow_relative(path, suffix, page)

    def explain_missing(self, source: str) -> Finding | None:
        return missing_repository(source, self._docset.absent_repositories)

    def checks_fragment(self, suffix: str) -> bool:
        return not _VIEW.search(suffix.partition("#")[0])

    def _follow_relative(self, path: str, suffix: str, page: str) -> Destination | None:
        """Read a link that names no file as a browser on Learn would: from the page's URL."""
        docset = self._docset
        variants = docset.of_source(page)
        if not variants:
            return None
        # Any stand-in for an unknown prefix shows whether the link leaves the docset.
        prefix = docset.prefix or "/-/-/"
        from_root = urljoin(prefix + encode_path(self.preference.best(variants).url), path)
        own_url = within_prefix(from_root, prefix)
        if own_url is None:
            return Destination("", on_learn(from_root + suffix, docset.root_url)) if docset.prefix else None
        output = self.output_at(own_url, suffix)
        return Destination(output, suffix) if output else None

    def _output_of(self, source: str) -> str | None:
        return self.output_of_link(source, "")

    def _uid(self, name: str) -> Uid | None:
        own = self._own_uid(name)
        if own and own.source is not None:
            return own
        if groups := self._docset.groups_with_uid(name):
            return self._docset.uids[self.preference.best_group(groups)].by_name(name)
        return own or self._docset.external_uid(name)

    def _choose(self, variants: list[Variant], suffix: str) -> Variant:
        """Pick among the files of a URL: one that has the fragment, in the version that is asked for or read."""
        if len(variants) == 1:
            return variants[0]
        query, _, fragment = suffix.partition("#")
        if fragment and (groups := self._docset.groups_with_anchor(unquote(fragment))):
            variants = [variant for variant in variants if variant.group in groups] or variants
        if view := _VIEW.search(query):
            monikers = self._docset.index.group_monikers
            variants = [variant for variant in variants if view[1].lower() in monikers[variant.group]] or variants
        return self.preference.best(variants)
