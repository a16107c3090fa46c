"""The way into Markdown. Nothing that parses is imported until there is a text to parse."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING

from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.markdown.context import PageState, Place
from docbuild.markdown.env import ParseEnv, ParserSetup
from docbuild.markdown.text import MarkdownText
from docbuild.project.files import Files
from docbuild.project.model import MarkdownSettings
from docbuild.project.variables import fill_variables

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

# Installs one markdown-it-py plugin in a parser.
MarkdownPlugin = Callable[["MarkdownIt"], None]


class Markdown:
    """Parses the Markdown of a site, with one parser that is made when it is first needed.

    `settings`, `translate` and `plugins` are tracked reads: a page depends on those that it calls.
    """

    def __init__(
        self,
        files: Files,
        settings: Callable[[], MarkdownSettings],
        translate: Callable[[str], str | None],
        plugins: Callable[[], Sequence[Callable[[MarkdownIt], None]]] = tuple,
    ) -> None:
        self._files = files
        self._settings = settings
        self._translate = translate
        self._plugins = plugins

    @cached_property
    def _setup(self) -> ParserSetup:
        from docbuild.markdown.parser_factory import make_parser

        settings = self._settings()
        return ParserSetup(make_parser(settings, self._plugins()), settings, self._files, self._translate)

    def prepare(self) -> None:
        """Make the parser now, and not when the first text needs it."""
        _ = self._setup

    def reading(self, files: Files) -> Markdown:
        """Return the same Markdown with another view of the files, such as a translation's."""
        other = copy(self)
        other._files = files
        vars(other).pop("_setup", None)
        return other

    def fill(self, text: str, report: FindingSink, locate: Callable[[], Location]) -> str:
        """Put the values of variables into a text that is not Markdown, such as a title."""
        if "{{" not in text:
            return text
        return fill_variables(text, self._settings().variables, report, locate())

    def text(self, source: str, file: str, page: PageState, place: Place | None = None) -> MarkdownText:
        """Prepare one text of a page, ready to be parsed or rendered."""
        # Every page that has Markdown depends on these, not only the one that made the parser.
        self._settings()
        self._plugins()
        return MarkdownText(ParseEnv(self._setup, page, source, file, place))
