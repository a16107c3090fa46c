"""The site-wide tables of a docset, as tracked inputs."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics.many_candidates import ManyCandidates
from docbuild.index.model import Group
from docbuild.learn.model import LearnIndex, Variant
from docbuild.learn.monikers import Monikers
from docbuild.links.similar_sources import SimilarSources
from docbuild.links.uid_table import UidTable
from docbuild.links.uids import Uid
from docbuild.project.config.learn_settings import LearnSettings
from docbuild.project.files import folded
from docbuild.project.languages import split_group
from docbuild.project.model import Project
from docbuild.system.serialization import digest

_MARKS_IN_UIDS = str.maketrans("!.#:", "----")


def language_root(group: str, project: Project) -> str:
    """Return the folder of the site that a group's language has. That of the original is empty."""
    language, _ = split_group(group, project.languages)
    return language.output_prefix if language else ""


class GroupUids:
    """The uids of one group. A rebuild does not check them while the group's table is the same."""

    def __init__(self, tracker: DependencyTracker, group: str, table: UidTable) -> None:
        with tracker.versioned_by(digest(table)):
            self.by_name = tracker.input(f"own uid of group {group}", table.get)
            self.of_page = tracker.input(f"own uids of group {group} in", table.of_page, memoize=False)


class Docset:
    """What the links in any of the `groups` of one language can lead to."""

    def __init__(
        self,
        tracker: DependencyTracker,
        settings: LearnSettings,
        index: LearnIndex,
        groups: Mapping[str, Group],
        external: Callable[[str], Uid | None],
    ) -> None:
        self.index = index
        self.prefix = index.prefix
        self.root_url = settings.root_url
        self.absent_repositories = settings.absent_repositories
        self.groups = groups
        self.external_uid = external
        self.toc_urls = [index.urls[url] for url in index.toc_urls]
        self.uids = {name: GroupUids(tracker, name, group.uids) for name, group in groups.items()}

        within = f" in {index.root}" if index.root else ""
        # A page reads this once, and its lookups then use these values untracked.
        self.outline = tracker.setting(f"docset{within}", [index.prefix, index.monikers, index.group_monikers])
        self.crumbs_of = tracker.input(f"breadcrumbs{within} of", lambda source: index.breadcrumbs.get(source, []))
        self.at_url = tracker.input(f"files{within} at the URL", lambda url: index.urls.get(url, []))
        self.of_source = tracker.input(f"versions{within} of", lambda path: self._by_source.get(folded(path), []))
        self.similar_source = tracker.input(
            f"link target{within} near", lambda path: self._similar_sources.find(path)
        )
        with tracker.versioned_by(digest(index.packed_uid_groups)):
            self.groups_with_uid = tracker.input(
                f"groups{within} with uid", lambda uid: index.uid_groups.get(uid, [])
            )
            self.groups_with_anchor = tracker.input(
                f"groups{within} with anchor", lambda name: self._by_anchor.get(name, [])
            )
            self.similar_uid = tracker.input(f"uid{within} near", lambda name: self._uid_names.nearest(name))

    @cached_property
    def monikers(self) -> Monikers:
        return Monikers(self.index.monikers)

    @cached_property
    def picker_order(self) -> list[str]:
        """The monikers by product, and within each the newest first. The newest of all stays the first."""
        products = self.monikers.products
        place = {
            product: number for number, product in enumerate(dict.fromkeys(map(products.get, self.index.monikers)))
        }
        return sorted(self.index.monikers, key=lambda name: place[products[name]])

    @cached_property
    def plain_outputs(self) -> list[str]:
        return [variants[0].output for variants in self.index.urls.values() if not variants[0].is_redirect]

    @cached_property
    def by_output(self) -> dict[str, Variant]:
        return {variant.output: variant for variants in self.index.urls.values() for variant in variants}

    @cached_property
    def _by_source(self) -> dict[str, list[Variant]]:
        table = defaultdict(list)
        for variants in self.index.urls.values():
            for variant in variants:
                table[folded(variant.source)].append(variant)
        if self.index.root:
            # A translation's page is also known by the path of its original.
            for group in self.groups.values():
                for path, output in group.outputs.items():
                    if output in self.by_output and self.by_output[output].source != path:
                        table[folded(path)].append(self.by_output[output])
        return dict(table)

    @cached_property
    def _by_anchor(self) -> dict[str, list[str]]:
        """The groups by Learn's anchor of each TypeScript uid."""
        uids = self.index.uid_groups.items()
        return {uid.lower().translate(_MARKS_IN_UIDS): groups for uid, groups in uids if "!" in uid}

    @cached_property
    def _similar_sources(self) -> SimilarSources:
        return SimilarSources({variant.source for variant in self.by_output.values()})

    @cached_property
    def _uid_names(self) -> ManyCandidates:
        return ManyCandidates(sorted(self.index.uid_groups))
