"""The compatibility data of a project, as its pages see it."""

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
    from docbuild.compat.spec_titles import SpecificationTitles
    from docbuild.compat.stack import SourceStack
    from docbuild.compat.view import Table


class CompatLibrary:
    """Gives pages their tables, overviews and specifications, each as a tracked dependency.

    The data is read when a page first asks for it. Every read raises a FindingError if there is none.
    """

    def __init__(self, project: Project, tracker: DependencyTracker, memo: "Memo") -> None:
        self._project = project
        self._settings = project.compat
        self._memo = memo
        self._table = tracker.input("compat table", self._make_table, memoize=False)
        self._overview = tracker.input("compat overview", self._make_overview, memoize=False)
        self.specification_title = tracker.input("title of the specification", self._specification_title)
        self.spec_urls = tracker.input("specifications of", self._spec_urls)
        self.nearest = tracker.input("compat feature near", self._nearest)
        self.findings = tracker.value("faults of the compat data", self._findings)
        self.column_advice = tracker.input("compat column", self._advice_on_column)

    def table(self, feature_id: str, depth: int | None, columns: Sequence[str]) -> "Table | None":
        """Make the feature's table. Without a `depth` or `columns`, the site's settings apply."""
        # Messages about a dependency show only what follows the NUL.
        options = msgspec.json.encode([depth, columns]).decode()
        return self._table(f"{options}\0{feature_id}")

    def overview(
        self, prefix: str, depth: int | None, columns: Sequence[str], only: Sequence[str] | None
    ) -> "Table | None":
        """Make the overview of the features under `prefix`, or of just those with the ids `only`."""
        options = msgspec.json.encode([depth, columns, only]).decode()
        return self._overview(f"{options}\0{prefix}")

    @cached_property
    def _stack_or_error(self) -> "SourceStack | FindingError":
        from docbuild.compat.package import find_sources
        from docbuild.compat.stack import SourceStack

        try:
            return SourceStack(self._project.root, find_sources(self._project.root, self._settings), self._memo)
        except FindingError as failure:
            return failure

    @property
    def _stack(self) -> "SourceStack":
        if isinstance(self._stack_or_error, FindingError):
            raise FindingError(self._stack_or_error.finding)
        return self._stack_or_error

    @cached_property
    def _ids(self) -> list[str]:
        return list(self._stack.ids())

    def _make_table(self, key: str) -> "Table | None":
        from docbuild.compat.table import make_table

        options, _, feature_id = key.partition("\0")
        depth, columns = msgspec.json.decode(options)
        settings = self._settings
        if depth is not None:
            settings = replace(settings, depth=depth)
        if columns:
            settings = replace(settings, columns=columns)
        feature = self._stack.find(feature_id)
        return make_table(feature, self._stack, settings) if feature else None

    def _make_overview(self, key: str) -> "Table | None":
        from docbuild.compat.overview import make_overview

        options, _, prefix = key.partition("\0")
        depth, columns, only = msgspec.json.decode(options)
        # The site's `depth` is meant for the tables of single features.
        settings = replace(self._settings, depth=depth, columns=columns or self._settings.columns)
        return make_overview(prefix, only, self._stack, settings)

    @cached_property
    def _titles(self) -> "SpecificationTitles":
        from docbuild.compat.spec_titles import SpecificationTitles

        return SpecificationTitles(self._project.root)

    def _specification_title(self, url: str) -> str:
        return self._titles.title_of(url)

    def _nearest(self, feature_id: str) -> list[str]:
        from docbuild.compat.search import nearest_ids

        return nearest_ids(feature_id, self._ids)

    def _spec_urls(self, feature_id: str) -> list[str] | None:
        from docbuild.compat.specifications import spec_urls

        feature = self._stack.find(feature_id)
        return spec_urls(feature, self._stack) if feature else None

    def _advice_on_column(self, name: str) -> str | None:
        """Suggest what to write for `name`. None if it is a browser's id or a type of browser."""
        browsers = self._stack.browsers
        types = {self._stack.platform(browser).browser.type for browser in browsers}
        known = sorted({*browsers, *types} - {""})
        if name in known or self._stack.platform(name).browser.type or not known:
            return None
        return did_you_mean(name, known) or f"use one of {', '.join(known)}"

    def _findings(self) -> list[Finding]:
        findings = [finding for source in self._stack.sources for finding in source.findings]
        for name in self._settings.browser_names:
            if advice := self._advice_on_column(name.value):
                message = f"the data has no browser `{name.value}`"
                findings.append(codes.UNKNOWN_BROWSER.at(name.location, message, advice))
        return findings
