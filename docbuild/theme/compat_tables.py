"""Draw the compatibility tables, overviews, badges and lists of specifications of one page."""

from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace

from docbuild.compat.library import CompatLibrary
from docbuild.compat.specifications import specifications
from docbuild.compat.usage import FeaturePage
from docbuild.compat.view import Table
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.links.embeds import (
    EVERY_FEATURE,
    CompatBadge,
    CompatOverview,
    CompatTable,
    Embed,
    SpecificationList,
    lacks_feature,
)
from docbuild.links.uids import anchor_of
from docbuild.links.urls import href_between
from docbuild.system.serialization import digest
from docbuild.templates.jinja_engine import Jinja
from docbuild.theme.compat_cells import CellWriter
from docbuild.theme.compat_layout import headings_of, row_groups
from docbuild.theme.compat_page import TableIds, link_assets


class Embeds:
    """Turns the compatibility placeholders of one page into HTML, and keeps the anchors that it gives them."""

    def __init__(
        self,
        library: CompatLibrary,
        jinja: Jinja,
        words: Callable[[], dict[str, Any]],
        source: str,
        output_path: str,
        feature_pages: Callable[[], list[FeaturePage]],
        report: FindingSink,
    ):
        self._library = library
        self._jinja = jinja
        self._words = words
        self._page = Location(source)
        self._output_path = output_path
        self._feature_pages = feature_pages
        self._report = report
        # A model is resolved once for each form that templates get it in.
        self._drawn: dict[str, str] = {}
        self.ids = TableIds()
        self._has_overview = False

    @property
    def anchors(self) -> set[str]:
        return self.ids.all

    def __call__(self, embed: Embed) -> str:
        key = digest(embed)
        if key not in self._drawn:
            self._drawn[key] = self._draw(embed, embed.location or self._page)
        return self._drawn[key]

    def finish(self, html: str) -> str:
        """Make the ids in the finished page unique, and have it load what its tables and badges need."""
        if not self._drawn:
            return html
        return link_assets(self.ids.renumber_repeats(html), with_script=self._has_overview)

    def _draw(self, embed: Embed, location: Location) -> str:
        if lacks_feature(embed):
            return self._macro_as_text(embed, location)
        match embed:
            case CompatTable():
                return self._render("compat", self._table(embed, location))
            case CompatOverview():
                return self._render("compat-overview", self._overview(embed, location))
            case CompatBadge():
                return self._render("compat-badge", self._badge(embed, location)).strip()
            case SpecificationList():
                return self._render("specifications", self._specifications(embed))

    def _render(self, partial: str, model: dict[str, Any]) -> str:
        return self._jinja.render(f"partials/{partial}.jinja", model | {"__global": self._words()})

    def _macro_as_text(self, embed: Embed, location: Location) -> str:
        advice = 'add `browser-compat: ID` to the front matter or the document, or give the macro `("ID")`'
        self._report(codes.COMPAT_FEATURE_NOT_FOUND.at(location, "this page names no feature", advice))
        if isinstance(embed, CompatBadge):
            return "{{CompatBadge}}"
        return "<p>{{Specifications}}</p>" if isinstance(embed, SpecificationList) else "<p>{{Compat}}</p>"

    def _table(self, request: CompatTable, location: Location) -> dict[str, Any]:
        table = self._load_table(request.feature, request.depth, request.columns, location)
        model = self._matrix(table, request.feature, self.ids.new(anchor_of(request.feature)), is_brief=False)
        return model | {"groups": row_groups(table.rows) if table else []}

    def _overview(self, request: CompatOverview, location: Location) -> dict[str, Any]:
        from docbuild.compat.overview_links import link_rows, named_features

        self._has_overview = True
        is_whole = request.feature == EVERY_FEATURE
        prefix = "" if is_whole else request.feature
        pages = self._feature_pages()
        only = named_features(pages, prefix, request.depth) if request.lists_pages else None
        table = None
        try:
            self._report_data_findings()
            table = self._library.overview(prefix, request.depth, request.columns, only)
            self._check_columns(request.columns, location)
            if table is None and only is None:
                self._report_unknown_feature(request.feature, location)
            elif table is None:
                message = "no page names a feature of the data" + (f" under `{prefix}`" if prefix else "")
                advice = "add `browser-compat: ID` to the pages that the overview is to list"
                self._report(codes.COMPAT_FEATURE_NOT_FOUND.at(location, message, advice))
        except FindingError as failure:
            self._report_failure(failure, location)
        if table:
            rows = link_rows(table.rows, pages, self._link_to, row_for_each_page=request.lists_pages)
            table = replace(table, rows=rows)
        table_id = self.ids.new("overview" if is_whole else f"overview-{anchor_of(prefix)}")
        return self._matrix(table, request.feature, table_id, is_brief=True)

    def _link_to(self, output_path: str) -> str:
        return href_between(self._output_path, output_path)

    def _matrix(self, table: Table | None, feature: str, table_id: str, *, is_brief: bool) -> dict[str, Any]:
        """Make the variables that the templates of a table and of an overview share."""
        model: dict[str, Any] = {"table": table, "feature": feature, "id": table_id, "cells": None}
        if table:
            model["headings"] = headings = headings_of(table.columns, self._words())
            model["cells"] = CellWriter(headings, table_id, self._words(), is_brief=is_brief)
        return model

    def _badge(self, request: CompatBadge, location: Location) -> dict[str, Any]:
        table = self._load_table(request.feature, 0, (), location)
        available = []
        if table and table.baseline:
            available.append("baseline")
        if table and table.targets:
            available.append("targets")
        if table and request.status and request.status not in available:
            if request.status == "baseline":
                message = f"`{request.feature}` has no Baseline status"
                advice = "only today's web features have one, and only while `docbuild.compat.baseline` is on"
            else:
                message = f"no target applies to `{request.feature}`"
                advice = "name its platforms under `docbuild.compat.targets`"
            self._report(codes.COMPAT_STATUS_MISSING.at(location, message, advice))
        status = request.status if request.status in available else next(iter(available), "platforms")
        return {"table": table, "feature": request.feature, "status": status, "supporting": _supporting(table)}

    def _load_table(
        self, feature: str, depth: int | None, columns: Sequence[str], location: Location
    ) -> Table | None:
        """Give the feature's table, or report why there is none."""
        try:
            self._report_data_findings()
            table = self._library.table(feature, depth, columns)
            if table is None:
                self._report_unknown_feature(feature, location)
            self._check_columns(columns, location)
        except FindingError as failure:
            self._report_failure(failure, location)
            return None
        return table

    def _specifications(self, request: SpecificationList) -> dict[str, Any]:
        urls = list(request.urls)
        for feature, location in request.features:
            try:
                self._report_data_findings()
                found = self._library.spec_urls(feature)
                if found is None:
                    self._report_unknown_feature(feature, location or self._page)
                urls += found or []
            except FindingError as failure:
                self._report_failure(failure, location or self._page)
        return {"specifications": specifications(urls, self._specification_title)}

    def _specification_title(self, url: str) -> str:
        try:
            return self._library.specification_title(url)
        except FindingError as failure:
            self._report(failure.finding)
            return ""

    def _check_columns(self, columns: Sequence[str], location: Location) -> None:
        for column in columns:
            if advice := self._library.column_advice(column):
                self._report(codes.UNKNOWN_BROWSER.at(location, f"the data has no browser `{column}`", advice))

    def _report_data_findings(self) -> None:
        for finding in self._library.findings():
            self._report(finding)

    def _report_failure(self, failure: FindingError, location: Location) -> None:
        self._report(replace(failure.finding, location=failure.finding.location or location))

    def _report_unknown_feature(self, feature: str, location: Location) -> None:
        nearest = " or ".join(f"`{candidate}`" for candidate in self._library.nearest(feature))
        advice = f"did you mean {nearest}?" if nearest else "`docbuild compat show WORD` finds features"
        message = f"the compatibility data has no feature `{feature}`"
        self._report(codes.COMPAT_FEATURE_NOT_FOUND.at(location, message, advice))


def _supporting(table: Table | None) -> list[str]:
    """Name the platforms that fully support every row."""
    if table is None:
        return []
    names = []
    for index, column in enumerate(table.columns):
        if all(row.cells[index].shown.support == "yes" for row in table.rows):
            names.append(column.name)
    return names
