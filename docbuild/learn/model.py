"""What Learn's rules add to the site's index."""

from collections.abc import Iterable
from functools import cached_property

from msgspec import Struct

from docbuild.system.serialization import pack, unpack


class Variant(Struct, frozen=True, array_like=True, gc=False):
    """One of the files that share a URL."""

    group: str
    source: str
    output: str
    url: str
    # The folder, with its slash, that sets it apart from the others. The newest has none.
    folder: str
    is_redirect: bool


class Crumb(Struct, frozen=True, array_like=True):
    """An item of a breadcrumb TOC."""

    name: str
    # The link, and the start of the URLs that the item stands above. Both start at the host's root.
    url: str
    start: str
    items: list["Crumb"]


class LearnIndex(Struct, dict=True):
    """The tables by which links cross the groups of a docset."""

    # The folder of the site that the docset's language has.
    root: str
    prefix: str = ""
    # Every moniker, the newest first.
    monikers: list[str] = []
    # The monikers of each group, the newest first. An unversioned group has none.
    group_monikers: dict[str, list[str]] = {}
    # The URLs that are those of TOCs.
    toc_urls: list[str] = []
    # The files of each URL. The first has the plain address.
    urls: dict[str, list[Variant]] = {}
    packed_uid_groups: bytes = b""
    # The items of each breadcrumb TOC, by its source path.
    breadcrumbs: dict[str, list[Crumb]] = {}

    @cached_property
    def uid_groups(self) -> dict[str, list[str]]:
        """The groups that define each uid."""
        sets, numbers = unpack(self.packed_uid_groups, tuple[list[list[str]], dict[str, int]])
        return {uid: sets[number] for uid, number in numbers.items()}

    def set_uid_groups(self, uid_groups: dict[str, list[str]]) -> None:
        # Most uids are in the same few sets of groups.
        sets: dict[tuple[str, ...], int] = {}
        numbers = {uid: sets.setdefault(tuple(groups), len(sets)) for uid, groups in uid_groups.items()}
        self.packed_uid_groups = pack((list(sets), numbers))


class Preference:
    """Orders the groups by how well they suit a reader who is on a page of the group `own`.

    First come those that share a moniker with it, then the unversioned ones, and then the others. Within each
    kind the newest comes first.
    """

    def __init__(self, own: str, index: LearnIndex) -> None:
        own_monikers = set(index.group_monikers.get(own, ()))
        age = {moniker: rank for rank, moniker in enumerate(index.monikers)}

        def distance(group: str) -> tuple[int, int, bool]:
            monikers = index.group_monikers[group]
            shared = [moniker for moniker in monikers if moniker in own_monikers]
            if shared:
                return 0, age[shared[0]], group != own
            return (2, age[monikers[0]], False) if monikers else (1, 0, group != own)

        self.sharing = {group for group, monikers in index.group_monikers.items() if own_monikers & set(monikers)}
        self.groups = sorted(sorted(index.group_monikers), key=distance)
        self._rank = {group: rank for rank, group in enumerate(self.groups)}

    def best_group(self, groups: Iterable[str]) -> str:
        return min(groups, key=self._rank.__getitem__)

    def best(self, variants: Iterable[Variant]) -> Variant:
        return min(variants, key=lambda variant: self._rank[variant.group])
