"""Parse and render one Markdown text."""

from __future__ import annotations

from typing import TYPE_CHECKING

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.repair import repair
from docbuild.system.serialization import Html

if TYPE_CHECKING:
    from markdown_it.token import Token


class MarkdownText:
    """A text that is parsed by itself: an article, a Markdown value, or an included file."""

    def __init__(self, env: ParseEnv) -> None:
        self.env = env

    def parse(self) -> list[Token]:
        return self.env.setup.parser.parse(self.env.source, self.env)

    def render(self, tokens: list[Token] | None = None) -> Html:
        """Give the HTML of the whole text, or of some of its tokens. Its links are placeholders."""
        env = self.env
        parser = env.setup.parser
        try:
            html = parser.renderer.render(self.parse() if tokens is None else tokens, parser.options, env)
        except FindingError as failure:
            location = failure.finding.location or Location(env.file)
            raise FindingError(replace(failure.finding, location=location)) from None
        if not env.includers and any(env.page.open_tags.values()):
            html = self._repaired(html)
        return Html(html)

    def _repaired(self, html: str) -> str:
        page = self.env.page
        page.open_tags.clear()
        html, closed = repair(html)
        for name in sorted(closed & page.hiding_tags.keys()):
            message = f"this `<{name}>` has no end tag, so it hides the text after it"
            advice = f"close it with `</{name}>`, or put it in backticks to show it"
            for location in page.hiding_tags.pop(name):
                page.report(codes.UNCLOSED_MARKUP.suggestion(location, message, advice))
        return html
