"""The YAML headers that start the sections of an overwrite file."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from docbuild.diagnostics.finding import FindingError
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import add_block_rule, starts
from docbuild.system.lazy_regex import lazy_pattern

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_block import StateBlock

BODY = "*content"

_HEADER = lazy_pattern(r"---[ \t]*\n((?:.*\n)+?)---[ \t]*(?:\n|\Z)")
_UID_LINE = lazy_pattern(r"^uid\s*:", re.M)


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "section_header", _rule)
    md.block.ruler.before("lheading", "not_a_heading", _paragraph_before_header)


def _header_at(state: StateBlock, line: int) -> str | None:
    """Give the YAML of the header that starts at this line, if one does."""
    start = state.bMarks[line]
    if not env_of(state).has_sections or (start and state.src[start - 1] != "\n"):
        return None
    found = _HEADER.match(state.src, start)
    if not found:
        return None
    try:
        is_mapping = isinstance(parse_yaml(found[1], "", anchors={BODY[1:]: BODY}).value, dict)
    except FindingError:
        is_mapping = False
    # Prose between two rules can parse as a mapping too, but a header starts right under its dashes.
    # One with a uid is a header even if it is faulty, so that the fault is reported.
    return found[1] if _UID_LINE.search(found[1]) or (is_mapping and found[1][0] != "\n") else None


@starts("---")
def _rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    header = _header_at(state, start) if silent or not state.level else None
    if header is not None and not silent:
        token = state.push("section_header", "", 0)
        state.line = start + header.count("\n") + 2
        token.content = header
        token.map = [start, state.line]
    return header is not None


def _paragraph_before_header(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Take text that a header follows directly for a paragraph, and not for a heading that its dashes underline."""
    if state.level or not env_of(state).has_sections:
        return False
    chains = state.md.block.ruler
    parent = state.parentType
    state.parentType = "paragraph"
    line = start + 1
    while line < end and not state.isEmpty(line) and not state.src.startswith(("---", "==="), state.bMarks[line]):
        if any(rule(state, line, end, True) for rule in chains.getRules("paragraph")):
            break
        line += 1
    state.parentType = parent
    if line >= end or _header_at(state, line) is None:
        return False
    paragraph_rule = chains.getRules("")[-1]
    return paragraph_rule(state, start, end, silent)
