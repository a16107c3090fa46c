"""Draw the compatibility tables and lists of specifications of one page."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from docbuild.compat.library import CompatLibrary
from docbuild.compat.specifications import specifications
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.links.placeholders import CompatTable, Embed, SpecificationList
from docbuild.links.uids import anchor_of
from docbuild.system.serialization import digest
from docbuild.templates.jinja_engine import Jinja
from docbuild.theme.compat_cells import CellWriter


class Embeds:
    """Turns the compatibility placeholders of one page into HTML, and keeps the anchors that it gives them."""

    def __init__(
        self,
        library: CompatLibrary,
        jinja: Jinja,
        words: Callable[[], dict[str, Any]],
        page: str,
        report: FindingSink,
    ):
        self._library = library
        self._jinja = jinja
        self._words = words
        self._page = Location(page)
        self._report = report
        # A model is resolved once for each form that templates get it in.
        self._drawn: dict[str, str] = {}
        self._uses: Counter[str] = Counter()
        self.anchors: set[str] = set()

    def __call__(self, embed: Embed) -> str:
        key = digest(embed)
        if key not in self._drawn:
            if isinstance(embed, CompatTable):
                template = "partials/compat.jinja"
                model = self._table(embed)
            else:
                template = "partials/specifications.jinja"
                model = self._specifications(embed)
            self._drawn[key] = self._jinja.render(template, model | {"__global": self._words()})
        return self._drawn[key]

    def _table(self, request: CompatTable) -> dict[str, Any]:
        name = f"compat-{anchor_of(request.feature)}"
        self._uses[name] += 1
        if self._uses[name] > 1:
            name += f"-{self._uses[name]}"
        self.anchors.add(name)
        place = request.location or self._page
        table = None
        try:
            self._report_data_findings()
            table = self._library.table(request.feature, request.depth, request.columns)
            if table is None:
                self._not_found(request.feature, place)
            for column in request.columns:
                if advice := self._library.column_advice(column):
                    self._report(codes.UNKNOWN_BROWSER.at(place, f"the data has no browser `{column}`", advice))
        except FindingError as failure:
            self._report_failure(failure, place)
        cells = CellWriter(table, name, self._words()) if table else None
        return {"table": table, "feature": request.feature, "id": name, "cells": cells}

    def _specifications(self, request: SpecificationList) -> dict[str, Any]:
        urls = list(request.urls)
        for feature, place in request.features:
            try:
                self._report_data_findings()
                found = self._library.spec_urls(feature)
                if found is None:
                    self._not_found(feature, place)
                urls += found or []
            except FindingError as failure:
                self._report_failure(failure, place)
        return {"specifications": specifications(urls)}

    def _report_data_findings(self) -> None:
        for finding in self._library.findings(""):
            self._report(finding)

    def _report_failure(self, failure: FindingError, place: Location) -> None:
        self._report(replace(failure.finding, location=failure.finding.location or place))

    def _not_found(self, feature: str, place: Location) -> None:
        nearest = " or ".join(f"`{candidate}`" for candidate in self._library.nearest(feature))
        advice = f"did you mean {nearest}?" if nearest else "`docbuild compat show WORD` finds features"
        self._report(
            codes.COMPAT_FEATURE_NOT_FOUND.at(place, f"the compatibility data has no feature `{feature}`", advice)
        )
