"""What a rule can reach while one text is parsed and rendered."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from msgspec import Struct

from docbuild.diagnostics.finding import Location
from docbuild.links.parse import file_link
from docbuild.links.placeholders import FileLink, strip_markers
from docbuild.links.scan import Scanner
from docbuild.markdown.context import PageState, Place
from docbuild.markdown.locator import Locator
from docbuild.markdown.named_files import NamedFiles
from docbuild.project.files import Files
from docbuild.project.model import MarkdownSettings
from docbuild.project.variables import fill_variables

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.ruler import StateBase


class ParserSetup(Struct, frozen=True):
    """The parser of a site, and what its rules need from the project."""

    parser: MarkdownIt
    settings: MarkdownSettings
    files: Files
    # Gives interface text by its key in `token.json`.
    translate: Callable[[str], str | None]


class Nesting(Struct):
    """The `:::` containers that are open, and the counts that limit what nested blocks may cost."""

    containers: tuple[str, ...] = ()
    # How many containers had start and end lines that did not balance.
    unbalanced: int = 0
    deep_characters: int = 0
    deep_lines: int = 0


class ParseEnv(dict[str, Any]):
    """markdown-it's `env` for one text: an article, a Markdown value, or an included file.

    Its items are what markdown-it's rules and plugins keep there, such as link definitions and footnotes. Its
    attributes are what our own rules use.
    """

    # Whether the text is included within a line, so that it has no blocks.
    inline_only = False
    # Whether the text is an overwrite file, in which YAML headers start sections.
    has_sections = False
    # Whether a rule will look through the words of every inline run.
    needs_words = False
    # How many `[` of the inline run that is being parsed are still open. A bare URL within them is no link.
    open_brackets = 0

    def __init__(
        self,
        setup: ParserSetup,
        page: PageState,
        source: str,
        file: str,
        place: Place | None = None,
        includers: tuple[str, ...] = (),
    ) -> None:
        self.setup = setup
        self.page = page
        self.report = page.report
        self.source = strip_markers(source)
        self.file = file
        # The files whose includes led to this one, outermost first.
        self.includers = includers
        self.page_file = includers[0] if includers else file
        self.locator = Locator(self.source, place or partial(Location, file))

    def fill(self, text: str, location: Location | None = None, encode: Callable[[str], str] = str) -> str:
        """Put the values of variables into a text that is not parsed, such as a URL. A near miss is reported."""
        variables = self.setup.settings.variables
        if not variables:
            return text
        return fill_variables(text, variables, self.report, location, lambda value: encode(strip_markers(value)))

    def link(self, url: str, location: Location | None) -> FileLink | None:
        """Make the placeholder of a URL that is written in this text. None if it names no file of the site."""
        return file_link(url, self.file, self.page_file, self.setup.files.resolve, location)

    @cached_property
    def scanner(self) -> Scanner:
        """Finds the links in raw HTML. As in DocFX, those start at the page's file even within an include."""
        page_file = self.page_file
        resolve = self.setup.files.resolve

        def raw_link(url: str, location: Location | None) -> FileLink | None:
            return file_link(url, page_file, page_file, resolve, location)

        return Scanner(raw_link, self.page.anchors, self.report)

    @cached_property
    def files(self) -> NamedFiles:
        return NamedFiles(self.setup.files, self.page, self.file, self.setup.settings.variables)

    @cached_property
    def nesting(self) -> Nesting:
        return Nesting()


def env_of(state: StateBase) -> ParseEnv:
    """Give a rule's `state.env` its real type."""
    return state.env  # type: ignore[return-value]
