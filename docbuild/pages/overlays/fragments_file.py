"""Split a fragments file at its headings of code."""

from __future__ import annotations

from typing import TYPE_CHECKING

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.markdown.context import PageState
from docbuild.markdown.engine import Markdown
from docbuild.pages.overlays.fragment import PROSE_PATH, Fragment, FragmentText

if TYPE_CHECKING:
    from markdown_it.token import Token

_CODE = codes.INVALID_MARKDOWN_FRAGMENTS


def read_fragments(source: str, file: str, markdown: Markdown, report: FindingSink) -> list[Fragment]:
    """Read the fragments of a file. A file of the wrong shape is reported and gives none."""
    try:
        # Faults in the Markdown are reported when its pieces are rendered.
        tokens = markdown.text(source, file, PageState(discard_finding)).parse()
        return _Reader(source, file, report).read(tokens)
    except FindingError as failure:
        report(failure.finding)
        return []


class _Reader:
    def __init__(self, source: str, file: str, report: FindingSink) -> None:
        self._lines = source.split("\n")
        self._file = file
        self._report = report

    def read(self, tokens: list[Token]) -> list[Fragment]:
        headings = [(token, name) for index, token in enumerate(tokens) if (name := _code_heading(tokens, index))]
        fences = {token.map[0]: token for token in tokens if token.type == "fence" and token.map}
        spans = [token.map or [0, 0] for token, _ in headings]
        starts = [span[0] for span in spans] + [len(self._lines)]
        self._expect_nothing(0, starts[0])
        fragments: list[Fragment] = []
        for (token, name), span, end in zip(headings, spans, starts[1:], strict=True):
            place = Location(self._file, span[0] + 1, max(self._lines[span[0]].find(name), 0) + 1, len(name))
            if token.tag == "h1":
                fragments.append(Fragment(name, place, self._block(fences, span[1], end), []))
            elif token.tag != "h2" or not fragments:
                raise _CODE.exception(
                    place, "a heading of code must be a uid at level 1, or a path at level 2 under one"
                )
            elif not PROSE_PATH.fullmatch(name):
                raise _CODE.exception(place, f"`{name}` is not a path", 'write it like `parts[id="lid"]/summary`')
            else:
                fragments[-1].prose.append(
                    FragmentText(name, place, span[1], "\n".join(self._lines[span[1] : end]))
                )
        return fragments

    def _first_text(self, start: int, end: int) -> int | None:
        return next((line for line in range(start, end) if self._lines[line].strip()), None)

    def _expect_nothing(self, start: int, end: int) -> None:
        line = self._first_text(start, end)
        if line is not None:
            message = "this text is under no path, so the whole file is left out"
            advice = "start with # `uid`, then ## `property`"
            raise _CODE.exception(Location(self._file, line + 1, 1), message, advice)

    def _block(self, fences: dict[int, Token], start: int, end: int) -> ParsedFile:
        """Parse the YAML block that may follow a uid's heading, between the lines `start` and `end`."""
        first = self._first_text(start, end)
        fence = fences.get(first) if first is not None else None
        self._expect_nothing(fence.map[1] if fence and fence.map else start, end)
        if fence is None or first is None:
            return ParsedFile({}, "", self._file, start)
        if fence.info.strip().lower() not in ("yaml", "yml"):
            place = Location(self._file, first + 1, 1)
            self._report(codes.INVALID_YAML_CODE_BLOCK_LANGUAGE.at(place, "this block should be marked `yaml`"))
        data = parse_yaml(fence.content, self._file, _CODE, report=self._report, lines_before=first + 1)
        if not isinstance(data.value, dict | None):
            raise _CODE.exception(data.locate(()), "this block must be a mapping")
        data.value = data.value or {}
        return data


def _code_heading(tokens: list[Token], index: int) -> str | None:
    """Give the code of a top-level heading at `index` that holds nothing else."""
    if tokens[index].type != "heading_open" or tokens[index].level:
        return None
    children = tokens[index + 1].children or []
    return children[0].content if [child.type for child in children] == ["code_inline"] else None
