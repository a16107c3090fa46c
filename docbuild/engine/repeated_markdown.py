"""Render a short Markdown value only once, for a site whose versions repeat most of them."""

import re
from typing import TYPE_CHECKING, Any, NamedTuple

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics.finding import Finding, FindingError
from docbuild.links.placeholders import has_placeholder
from docbuild.markdown.context import Heading, PageState, Place
from docbuild.markdown.engine import Markdown
from docbuild.markdown.text import MarkdownText
from docbuild.system.serialization import Html

if TYPE_CHECKING:
    from markdown_it.token import Token

_MAX_LENGTH = 8_000
_MAX_VALUES = 10_000
# Includes, snippets and macros read files or the metadata of their page, and a cross reference has its place in it.
_NEEDS_ITS_PAGE = re.compile(r"\[!(?!NOTE|TIP|IMPORTANT|WARNING|CAUTION)|:::|\{\{|xref")


class _Rendered(NamedTuple):
    html: Html
    headings: list[Heading]
    anchors: set[str]


class RepeatedMarkdown(Markdown):
    """Keeps the HTML of the values that come out the same in any file."""

    def __init__(self, tracker: DependencyTracker, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._rendered = tracker.cached(self._render_alone, limit=_MAX_VALUES)

    def text(self, source: str, file: str, page: PageState, place: Place | None = None) -> MarkdownText:
        text = super().text(source, file, page, place)
        if place is None or len(source) > _MAX_LENGTH or _NEEDS_ITS_PAGE.search(source):
            return text
        rendered = self._rendered(source)
        return _RenderedText(text, rendered) if rendered else text

    def _render_alone(self, source: str) -> _Rendered | None:
        """Return None for a text with a fault or a link to resolve, since those have their place in them."""
        findings: list[Finding] = []
        state = PageState(findings.append)
        try:
            html = super().text(source, "", state).render()
        except FindingError:
            return None
        # The cells of tables count towards a limit of the page.
        if findings or has_placeholder(html) or state.cell_count:
            return None
        return _Rendered(html, state.headings, state.anchors)


class _RenderedText(MarkdownText):
    def __init__(self, text: MarkdownText, rendered: _Rendered) -> None:
        super().__init__(text.env)
        self._known = rendered

    def render(self, tokens: "list[Token] | None" = None) -> Html:
        if tokens is not None:
            return super().render(tokens)
        self.env.page.headings += self._known.headings
        self.env.page.anchors |= self._known.anchors
        return self._known.html
