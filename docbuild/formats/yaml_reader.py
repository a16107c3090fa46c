"""YAML to JSON-like values. Scalars follow YAML 1.2, and keys are text."""

from collections.abc import Mapping
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import Finding, FindingSink, discard_finding
from docbuild.formats.fast_path import FastPathMiss
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.yaml_as_json import read_json_line
from docbuild.formats.yaml_entry_cache import EntryReader
from docbuild.formats.yaml_fast import read_lines

# From this many characters on, a text may have entries that are worth remembering.
_LONG = 8_000


def parse_yaml(
    text: str,
    file: str,
    code: Code = codes.INVALID_YAML_FILE,
    *,
    report: FindingSink = discard_finding,
    lines_before: int = 0,
    anchors: Mapping[str, Any] | None = None,
) -> ParsedFile:
    """Parse YAML. Raises FindingError with `code`.

    `lines_before` places a block within its file. `anchors` are defined before the text starts.
    """
    data = ParsedFile(None, text, file, lines_before, spellings={})
    fast_readers = (read_by_entries, read_lines) if len(text) > _LONG else (read_lines,)
    for read in (read_json_line, *fast_readers):
        try:
            data.value = read(text)
            return data
        except FastPathMiss:
            pass
    from docbuild.formats.yaml_events import read_events

    repeats: list[Finding] = []
    data.value = read_events(data, code, repeats.append, anchors or {})
    data.repeats = tuple(dict.fromkeys(repeats))
    data.report_repeats(report)
    return data


def _read_piece(text: str) -> Any:
    try:
        return read_lines(text)
    except FastPathMiss:
        from docbuild.formats.yaml_events import read_self_contained

        return read_self_contained(text)


read_by_entries = EntryReader(_read_piece)
