"""An overwrite file: sections of a YAML header and a Markdown body, each for one uid."""

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.markdown.context import Heading, PageState
from docbuild.markdown.rules.section_headers import BODY
from docbuild.markdown.tokens import Token
from docbuild.pages.model import LoadContext


class OverwriteSection(Struct):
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
    notes = PageState(report)
    text = inputs.markdown.text(inputs.files.source_text(path, report), path, notes)
    text.has_sections = True
    headers: list[Token] = []
    bodies: list[list[Token]] = [[]]
    for token in text.parse():
        if token.type != "section_header":
            bodies[-1].append(token)
            continue
        # Text before the first header joins the first body.
        bodies += [[]] if headers else []
        headers.append(token)
    sections = []
    for header, tokens in zip(headers, bodies, strict=False):
        notes.headings = []
        body, line = text.render(tokens), header.map[0] + 1 if header.map else 1
        try:
            data = _parse_header(header.content, path, line, report)
            uid = (
                data.raw_scalar(data.value, "uid") if isinstance(data.value, dict) and "uid" in data.value else None
            )
            if not uid or not isinstance(uid, str):
                advice = "name the object to change, as `uid: …`"
                raise codes.INVALID_OVERWRITE.exception(data.locate(("uid",)), "this section has no `uid`", advice)
        except FindingError as failure:
            report(failure.finding)
            continue
        sections.append(
            OverwriteSection(uid, data.locate(("uid",)), header.content, line, str(body), notes.headings)
        )
    return sections


def _parse_header(header: str, file: str, line: int, report: FindingSink) -> ParsedFile:
    return parse_yaml(
        header, file, codes.INVALID_OVERWRITE, report=report, lines_before=line, anchors={BODY[1:]: BODY}
    )
