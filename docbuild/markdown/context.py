"""What the rules know of the text they parse, and what they collect for its page."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, MutableMapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

from msgspec import Struct
from msgspec.structs import replace

from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.front_matter import split_front_matter
from docbuild.links.parse import file_link
from docbuild.links.placeholders import FileLink, strip_markers
from docbuild.links.scan import Scanner
from docbuild.markdown.expansion_budget import ExpansionBudget
from docbuild.markdown.repair import repair
from docbuild.markdown.tokens import Token
from docbuild.project.files import Files
from docbuild.project.model import MarkdownSettings
from docbuild.system.serialization import Html

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

# From a line, column and length in a text to its place in a file.
Place = Callable[[int, int, int], Location]


class Heading(Struct, frozen=True, array_like=True):
    level: int
    id: str
    text: str


@dataclass
class PageState:
    """Shared by every text of one page."""

    report: FindingSink
    # The features that `{{Compat}}` stands for, each with the place that names it.
    features: list[tuple[str, Location]] = field(default_factory=list)
    spec_urls: list[str] = field(default_factory=list)
    anchors: set[str] = field(default_factory=set)
    headings: list[Heading] = field(default_factory=list)
    includes: int = 0
    # The text of each file that was included or quoted, or None if it is missing.
    files: dict[str, str | None] = field(default_factory=dict)
    allowance: ExpansionBudget = field(default_factory=ExpansionBudget)
    # Start tags less end tags in raw HTML. An element may open in one include and close in another.
    open_tags: Counter[str] = field(default_factory=Counter)


@dataclass(frozen=True)
class ParserSetup:
    parser: MarkdownIt
    settings: MarkdownSettings
    files: Files
    # Interface text by its key in `token.json`.
    word: Callable[[str], str | None]


class _Line(Struct):
    """The line of a block's content that was located last. Going on from it keeps a block of many links linear."""

    block: Token
    start: int
    end: int
    number: int
    column: int
    indent: int


class ParseEnv(dict[str, Any]):
    """One text that is parsed by itself: an article, a Markdown value, or an included file.

    It is markdown-it's `env` too, so its items are what the rules define: references, footnotes, abbreviations.
    """

    inline_only = False
    has_sections = False
    # Whether a rule will look through the words of every run.
    needs_words = False
    # The state of the parse: the lines above the block in hand, its containers, and the inline run in hand.
    lines_above = 0
    containers: tuple[str, ...] = ()
    unbalanced = 0
    deep_characters = 0
    deep_lines = 0
    run = Token("inline", "", 0)
    open_brackets = 0
    _line: _Line | None = None

    def __init__(
        self,
        dialect: ParserSetup,
        notes: PageState,
        source: str,
        file: str,
        place: Place | None = None,
        includers: tuple[str, ...] = (),
    ) -> None:
        self.dialect = dialect
        self.notes = notes
        self.report = notes.report
        self.source = strip_markers(source)
        self.file = file
        self.includers = includers
        # Raw HTML starts at the file that the includes began in.
        self.page = includers[0] if includers else file
        self._place = place or partial(Location, file)

    def parse(self) -> list[Token]:
        return self.dialect.parser.parse(self.source, self)

    def parse_run(self, run: Token) -> None:
        parser = self.dialect.parser
        self.run, self.open_brackets = run, 0
        run.children = parser.inline.parse(run.content, parser, self, [])

    def render(self, tokens: list[Token] | None = None) -> Html:
        parser = self.dialect.parser
        try:
            html = parser.renderer.render(self.parse() if tokens is None else tokens, parser.options, self)
        except FindingError as failure:
            place = failure.finding.location or Location(self.file)
            raise FindingError(replace(failure.finding, location=place)) from None
        if not self.includers and any(self.notes.open_tags.values()):
            self.notes.open_tags.clear()
            html = repair(html)
        return Html(html)

    def included(self, source: str, file: str) -> ParseEnv:
        return ParseEnv(
            self.dialect, self.notes, split_front_matter(source)[1], file, None, (*self.includers, self.file)
        )

    def read(self, location: Location, *written: str) -> tuple[str, str | None]:
        """The source path that is named, and that file's text: None if it is missing, empty if it is refused.

        Of several readings, the first that names a file is taken, percent-decoded if need be.
        """
        spellings = dict.fromkeys([*written, *map(unquote, written)])
        paths = [self.dialect.files.resolve(self.file, each) for each in spellings]
        for path in paths:
            if (text := self._read_once(path, location)) is not None:
                return path, text
        return paths[0], None

    def _read_once(self, path: str, location: Location) -> str | None:
        if path not in self.notes.files:
            try:
                self.notes.files[path] = text = self.dialect.files.text(path, self.report, location)
            except FindingError as failure:
                self.report(failure.finding)
                return ""
            self.notes.allowance.add(len(text or ""))
        return self.notes.files[path]

    def link(self, address: str, location: Location | None) -> FileLink | None:
        return file_link(address, self.file, self.page, self.dialect.files.resolve, location)

    @cached_property
    def scanner(self) -> Scanner:
        page, resolve = self.page, self.dialect.files.resolve

        def raw_link(address: str, location: Location | None) -> FileLink | None:
            return file_link(address, page, page, resolve, location)

        return Scanner(raw_link, self.notes.anchors, self.report)

    @cached_property
    def lines(self) -> list[str]:
        return self.source.split("\n")

    def at(self, block: Token, offset: int = 0, length: int = 0) -> Location:
        """The place of an offset in a finished block's `content`, which lacks the marks of its containers."""
        line = self._line
        if line is None or line.block is not block:
            line = self._line = self._line_at(block, offset, 0, block.map[0] if block.map else 0)
        elif not line.start <= offset <= line.end:
            line = self._line = self._line_at(block, offset, line.start, line.number)
        column = line.column + max(offset - line.start - line.indent, 0)
        return self._place(line.number + 1, column, min(length, line.end - offset))

    def at_line(self, number: int, content: str, offset: int = 0, length: int | None = None) -> Location:
        """The place of an offset in the line that a block rule has in hand."""
        number += self.lines_above
        column, indent = self._find(number, content)
        length = min(len(content) if length is None else length, len(content) - offset)
        return self._place(number + 1, column + max(offset - indent, 0), length)

    def _line_at(self, block: Token, offset: int, known_start: int, known_number: int) -> _Line:
        content = block.content
        start, end = content.rfind("\n", 0, offset) + 1, content.find("\n", offset)
        end = end if end >= 0 else len(content)
        number = known_number + content.count("\n", known_start, start) - content.count("\n", start, known_start)
        return _Line(
            block, start, end, number, *self._find(number, content[start:end], block.meta.get("column", 0))
        )

    def _find(self, number: int, content: str, not_before: int = 0) -> tuple[int, int]:
        """The column in the source of the first of a line's words, and the space before them in `content`."""
        words = content.lstrip()
        found = self.lines[number].find(words.rstrip(), not_before) if number < len(self.lines) else 0
        return max(found, 0) + 1, len(content) - len(words)


def text_of(env: MutableMapping[str, Any]) -> ParseEnv:
    return env  # type: ignore[return-value]
