"""The compatibility data of a project, read when a page first asks for it. Every answer is a recorded read."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import msgspec
from msgspec.structs import replace

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.project.model import Project

# The readers of the data are imported where they are used, since most sites have none.
if TYPE_CHECKING:
    from docbuild.compat.source import Memo
    from docbuild.compat.stack import Stack
    from docbuild.compat.view import Table


class CompatLibrary:
    """Every read raises a FindingError if there is no data."""

    def __init__(self, project: Project, tracker: DependencyTracker, memo: "Memo") -> None:
        self._project = project
        self._settings = project.compat
        self._memo = memo
        self._table = tracker.input("compat table", self._make_table, memoize=False)
        self.spec_urls = tracker.input("specifications of", self._spec_urls)
        self.nearest = tracker.input("compat feature near", self._nearest)
        self.findings = tracker.input("faults of the compat data", lambda _: self._findings())
        self.column_advice = tracker.input("compat column", self._advice_on_column)

    def table(self, feature_id: str, depth: int | None, columns: Sequence[str]) -> "Table | None":
        return self._table(f"{msgspec.json.encode([depth, columns]).decode()}\0{feature_id}")

    @cached_property
    def _loaded(self) -> "Stack | FindingError":
        from docbuild.compat.package import find_sources
        from docbuild.compat.stack import Stack

        try:
            return Stack(self._project.root, find_sources(self._project.root, self._settings), self._memo)
        except FindingError as failure:
            return failure

    @property
    def _stack(self) -> "Stack":
        if isinstance(self._loaded, FindingError):
            raise FindingError(self._loaded.finding)
        return self._loaded

    @cached_property
    def _ids(self) -> list[str]:
        return list(self._stack.ids())

    def _make_table(self, question: str) -> "Table | None":
        from docbuild.compat.table import make_table

        options, _, feature_id = question.partition("\0")
        depth, columns = msgspec.json.decode(options)
        own = self._settings
        settings = replace(own, depth=own.depth if depth is None else depth, columns=columns or own.columns)
        feature = self._stack.find(feature_id)
        return make_table(feature, self._stack, settings) if feature else None

    def _nearest(self, feature_id: str) -> list[str]:
        from docbuild.compat.search import nearest_ids

        return nearest_ids(feature_id, self._ids)

    def _spec_urls(self, feature_id: str) -> list[str] | None:
        from docbuild.compat.specifications import spec_urls

        feature = self._stack.find(feature_id)
        return spec_urls(feature, self._stack) if feature else None

    def _advice_on_column(self, name: str) -> str | None:
        """None if the name is that of a browser, or of a type of browser."""
        browsers = self._stack.browsers
        known = sorted({*browsers, *(self._stack.platform(each).browser.type for each in browsers)} - {""})
        if name in known or self._stack.platform(name).browser.type or not known:
            return None
        return did_you_mean(name, known) or f"use one of {', '.join(known)}"

    def _findings(self) -> list[Finding]:
        findings = [finding for source in self._stack.sources for finding in source.findings]
        for name in self._settings.browser_names:
            if advice := self._advice_on_column(name.value):
                findings.append(
                    codes.UNKNOWN_BROWSER.at(name.location, f"the data has no browser `{name.value}`", advice)
                )
        return findings
