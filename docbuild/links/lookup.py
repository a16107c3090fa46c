"""What links can lead to within one group of a site."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics.finding import Finding
from docbuild.diagnostics.many_candidates import ManyCandidates
from docbuild.links.similar_sources import SimilarSources
from docbuild.links.uid_table import UidTable
from docbuild.links.uids import Uid
from docbuild.links.urls import href_between


class Destination(NamedTuple):
    """Where a URL leads: an output path with a query and fragment, or, with no `output`, a whole URL."""

    output: str
    rest: str

    def seen_from(self, page: str) -> str:
        return href_between(page, self.output) + self.rest if self.output else self.rest


class Lookup:
    """Finds what the links of a page lead to. Every lookup is a tracked dependency.

    The methods hold DocFX's rules. A subclass gives the functions, and may have rules of its own.
    """

    # The output path of a source, and the target of a uid.
    output_of: Callable[[str], str | None]
    uid: Callable[[str], Uid | None]
    # The uids that a source defines. One dependency on these saves a page one for each of its members.
    uids_of_page: Callable[[str], dict[str, Uid]]
    # What was most likely meant by a source or a uid that does not exist.
    similar_source: Callable[[str], str | None]
    similar_uid: Callable[[str], str | None]

    def output_of_link(self, source: str, suffix: str) -> str | None:
        """Find the output path for a link to a source. `suffix` is the link's query and fragment."""
        return self.output_of(source)

    def output_of_uid(self, target: Uid) -> str:
        """Find the output path of one of the site's own uids."""
        return self.output_of(target.source or "") or ""

    def follow_url(self, url: str, page: str) -> Destination | None:
        """Find where a URL in the source `page` leads, if it names no source. None leaves it as it is."""
        return None

    def explain_missing(self, source: str) -> Finding | None:
        """Return the finding for a link to a missing source, if there is a better one than the usual."""
        return None

    def checks_fragment(self, suffix: str) -> bool:
        return True


class GroupLookup(Lookup):
    """Finds the sources and uids of one group, and the uids of other sites."""

    def __init__(
        self,
        tracker: DependencyTracker,
        group: str,
        outputs: dict[str, str],
        uids: UidTable,
        external: Callable[[str], Uid | None],
    ) -> None:
        self._uids = uids
        within = f" of group {group}" if group else ""
        self.output_of = tracker.input(f"link target{within}", outputs.get)
        self.uid = tracker.input(f"uid{within}", lambda name: uids.get(name) or external(name))
        self.uids_of_page = tracker.input(f"uids{within} in", uids.of_page, memoize=False)
        self.similar_source = tracker.input(f"link target near{within}", SimilarSources(outputs).find)
        self.similar_uid = tracker.input(f"uid near{within}", lambda name: self._uid_names.nearest(name))

    @cached_property
    def _uid_names(self) -> ManyCandidates:
        return ManyCandidates(sorted(self._uids.names()))
