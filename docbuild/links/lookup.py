"""What links can lead to within one group of a site."""

from collections.abc import Callable
from functools import cached_property

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics.suggest import Candidates
from docbuild.links.similar_sources import SimilarSources
from docbuild.links.uids import Uid


class Lookup:
    """Finds the output path of a source and the target of a uid. Every lookup is a tracked dependency."""

    def __init__(
        self,
        tracker: DependencyTracker,
        group: str,
        outputs: dict[str, str],
        uids: dict[str, Uid],
        external: Callable[[str], Uid | None],
    ) -> None:
        self._uids = uids
        within = f" of group {group}" if group else ""
        self.output_of = tracker.input(f"link target{within}", outputs.get)
        self.uid = tracker.input(f"uid{within}", lambda name: uids.get(name) or external(name))
        self.similar_source = tracker.input(f"link target near{within}", SimilarSources(outputs).find)
        self.similar_uid = tracker.input(f"uid near{within}", lambda name: self._uid_names.nearest(name))

    @cached_property
    def _uid_names(self) -> Candidates:
        return Candidates(sorted(self._uids))
