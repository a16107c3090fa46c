"""The way into Markdown. Nothing that parses is imported until there is a text to parse."""

from collections.abc import Callable
from functools import cached_property

from docbuild.markdown.context import PageState, ParseEnv, ParserSetup, Place
from docbuild.project.files import Files
from docbuild.project.model import MarkdownSettings


class Markdown:
    """`settings` and `word` are recorded reads."""

    def __init__(self, files: Files, settings: Callable[[], MarkdownSettings], word: Callable[[str], str | None]):
        self._files = files
        self._settings = settings
        self._word = word

    @cached_property
    def _dialect(self) -> ParserSetup:
        from docbuild.markdown.parser_factory import make_parser

        return ParserSetup(make_parser(self._settings()), self._settings(), self._files, self._word)

    def text(self, source: str, file: str, notes: PageState, place: Place | None = None) -> ParseEnv:
        # Every page that has Markdown depends on the settings, not only the one that made the parser.
        self._settings()
        return ParseEnv(self._dialect, notes, source, file, place)
