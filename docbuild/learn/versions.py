"""Give each file its monikers, and put the files of each set of monikers in a group."""

from collections.abc import Iterable

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, discard_finding
from docbuild.formats.text_search import TextSearch
from docbuild.index.model import Facts
from docbuild.learn.facts import EXCLUDE, MONIKERS, PARTS, RANGE, REPLACE
from docbuild.learn.monikers import BadRange, Monikers, names_in
from docbuild.project.config.learn_settings import LearnSettings
from docbuild.project.discovery import Source
from docbuild.project.files import Files
from docbuild.system.serialization import digest

_GRAMMAR = "write it like `>=net-8.0 <net-10.0 || mono-6`"


class Versions:
    """Decides the versions of a docset's files. `all_facts` are those of every file, which name the monikers."""

    def __init__(self, settings: LearnSettings, all_facts: Iterable[Facts], files: Files, report: FindingSink):
        self._files = files
        self._report = report
        ranges = [*settings.listed_ranges, *(stated.value for stated in settings.group_ranges.values())]
        for facts in all_facts:
            for key in (REPLACE, RANGE, MONIKERS, EXCLUDE, PARTS):
                ranges += facts.get(key, ())
        self.monikers = Monikers(names_in(ranges))
        # The monikers of each group, the newest first.
        self.groups: dict[str, list[str]] = {}
        for group, stated in settings.group_ranges.items():
            try:
                self.groups[group] = self.monikers.in_range(stated.value)
            except BadRange as fault:
                report(codes.UNUSABLE_MONIKERS.at(stated.location, str(fault), _GRAMMAR))
                continue
            if not self.groups[group]:
                report(codes.UNUSABLE_MONIKERS.at(stated.location, f"no moniker is in the range `{stated.value}`"))

    def of(self, group: str) -> list[str]:
        return self.groups.setdefault(group, [])

    def group_for(self, source: Source, facts: Facts) -> str:
        """Return the group of a file: its mapping's, unless its metadata narrows the monikers."""
        configured = self.of(source.group)
        if not configured:
            self._check_unversioned(source.path, facts)
            return source.group
        for text in facts.get(PARTS, ()):
            self._in_ranges([text], source.path)
        key = next((key for key in (REPLACE, RANGE, MONIKERS) if key in facts), None)
        if key is None and EXCLUDE not in facts:
            return source.group
        wanted = self._in_ranges(facts[key], source.path) if key else None
        excluded = self._in_ranges(facts.get(EXCLUDE, []), source.path) or set()
        monikers = [name for name in configured if (wanted is None or name in wanted) and name not in excluded]
        if not monikers:
            message = f"`{key or EXCLUDE}` leaves this file none of its versions, so it keeps them all"
            advice = f"the config gives it {', '.join(configured)}"
            self._report(codes.UNUSABLE_MONIKERS.at(self._place(source.path, key or EXCLUDE), message, advice))
            return source.group
        return self.narrowed(source.group, monikers)

    def narrowed(self, group: str, monikers: list[str]) -> str:
        """Return the group for those files of `group` that have only these of its monikers."""
        if monikers != self.of(group):
            group = f"{group}-{digest(monikers)[:8]}"
            self.groups[group] = monikers
        return group

    def overlap(self, group: str, other: str) -> bool:
        """Tell whether files of two groups are shown in one version. An unversioned file is in all."""
        monikers = self.of(group)
        other_monikers = self.of(other)
        return not monikers or not other_monikers or not set(monikers).isdisjoint(other_monikers)

    def _in_ranges(self, ranges: list[str], path: str) -> set[str] | None:
        """Return the monikers in any of the ranges, or None if one cannot be read, which is reported."""
        monikers: set[str] = set()
        for text in ranges:
            try:
                monikers.update(self.monikers.in_range(text))
            except BadRange as fault:
                self._report(codes.UNUSABLE_MONIKERS.at(self._place(path, text), str(fault), _GRAMMAR))
                return None
        return monikers

    def _check_unversioned(self, path: str, facts: Facts) -> None:
        for key in (RANGE, PARTS):
            if key in facts:
                message = f"this file has `{key}`, but the config gives it no versions"
                advice = "put it in a group that has a `moniker_range`"
                self._report(codes.UNUSABLE_MONIKERS.at(self._place(path, facts[key][0]), message, advice))
                return

    def _place(self, path: str, text: str) -> Location:
        return TextSearch(self._files.text(path, discard_finding) or "", path).place_of(text)
