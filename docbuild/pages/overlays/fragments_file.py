"""Split a fragments file at its headings of code."""

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.markdown.context import PageState
from docbuild.markdown.engine import Markdown
from docbuild.markdown.tokens import Token
from docbuild.pages.overlays.fragment import PROSE_PATH, Fragment, Prose

_CODE = codes.INVALID_MARKDOWN_FRAGMENTS


def read_fragments(source: str, file: str, markdown: Markdown, report: FindingSink) -> list[Fragment]:
    """A file of the wrong shape is reported and gives nothing."""
    try:
        return _Reader(source, file, report).read(markdown.text(source, file, PageState(discard_finding)).parse())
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
                fragments[-1].prose.append(Prose(name, place, span[1], "\n".join(self._lines[span[1] : end])))
        return fragments

    def _first_text(self, start: int, end: int) -> int | None:
        return next((line for line in range(start, end) if self._lines[line].strip()), None)

    def _expect_nothing(self, start: int, end: int) -> None:
        if (line := self._first_text(start, end)) is not None:
            message = "this text is under no path, so the whole file is left out"
            raise _CODE.exception(
                Location(self._file, line + 1, 1), message, "start with # `uid`, then ## `property`"
            )

    def _block(self, fences: dict[int, Token], start: int, end: int) -> ParsedFile:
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
    children = (
        tokens[index + 1].children if tokens[index].type == "heading_open" and not tokens[index].level else None
    )
    return children[0].content if children and [child.type for child in children] == ["code_inline"] else None
