"""An overwrite file: sections of a YAML header and a Markdown body, each for one uid."""

from typing import TYPE_CHECKING

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.markdown.context import Heading, PageState
from docbuild.markdown.rules.section_headers import BODY
from docbuild.pages.model import LoadContext

if TYPE_CHECKING:
    from markdown_it.token import Token


class OverwriteSection(Struct):
    """One YAML header of an overwrite file, with the HTML of the Markdown under it."""

    uid: str
    location: Location
    # Kept as text, because how its values are read depends on the schema that it meets.
    header: str
    header_line: int
    body: str
    headings: list[Heading]

    def values(self) -> ParsedFile:
        return _parse_header(self.header, self.location.file, self.header_line, discard_finding)


def load_overwrite_file(path: str, inputs: LoadContext, report: FindingSink) -> list[OverwriteSection]:
    """Read the sections of an overwrite file. A faulty one is reported and left out."""
    state = PageState(report)
    text = inputs.markdown.text(inputs.files.source_text(path, report), path, state)
    text.env.has_sections = True
    sections = []
    for header, tokens in _split_at_headers(text.parse()):
        state.headings = []
        body = str(text.render(tokens))
        line = header.map[0] + 1 if header.map else 1
        try:
            uid, location = _uid_of(_parse_header(header.content, path, line, report))
        except FindingError as failure:
            report(failure.finding)
        else:
            sections.append(OverwriteSection(uid, location, header.content, line, body, state.headings))
    return sections


def _split_at_headers(tokens: "list[Token]") -> "list[tuple[Token, list[Token]]]":
    """Give each header with the tokens of its body. Text before the first header joins the first body."""
    sections: list[tuple[Token, list[Token]]] = []
    body: list[Token] = []
    for token in tokens:
        if token.type != "section_header":
            body.append(token)
            continue
        if sections:
            body = []
        sections.append((token, body))
    return sections


def _uid_of(header: ParsedFile) -> tuple[str, Location]:
    location = header.locate(("uid",))
    has_uid = isinstance(header.value, dict) and "uid" in header.value
    uid = header.raw_scalar(header.value, "uid") if has_uid else None
    if not uid or not isinstance(uid, str):
        advice = "name the object to change, as `uid: …`"
        raise codes.INVALID_OVERWRITE.exception(location, "this section has no `uid`", advice)
    return uid, location


def _parse_header(header: str, file: str, line: int, report: FindingSink) -> ParsedFile:
    return parse_yaml(
        header, file, codes.INVALID_OVERWRITE, report=report, lines_before=line, anchors={BODY[1:]: BODY}
    )
