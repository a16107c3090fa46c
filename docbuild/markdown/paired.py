"""Inline marks that pair as `*` does, such as `==mark==`."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.rules_inline.state_inline import Delimiter

from docbuild.markdown.rule_helpers import starts


def add_paired_marks(md: MarkdownIt, marks: str, tag: str) -> None:
    """A run of exactly `marks` opens or closes `tag`."""
    # Any number that is no character keeps these apart from other runs of the same character.
    kind = -(ord(marks[0]) * 4 + len(marks))

    @starts(re.escape(marks))
    def scan(state: StateInline, silent: bool) -> bool:
        start = state.pos
        if silent or state.src[start] != marks[0] or state.src[start - 1 : start] == marks[0]:
            return False
        run = state.scanDelims(start, True)
        if run.length != len(marks):
            return False
        state.push("text", "", 0).content = marks
        state.delimiters.append(Delimiter(kind, 0, len(state.tokens) - 1, -1, run.can_open, run.can_close))
        state.pos += run.length
        return True

    def pair(state: StateInline) -> None:
        for delimiters in (state.delimiters, *(meta["delimiters"] for meta in state.tokens_meta if meta)):
            for opener in delimiters:
                if opener.marker == kind and opener.end != -1:
                    first, last = state.tokens[opener.token], state.tokens[delimiters[opener.end].token]
                    first.type, first.tag, first.nesting, first.content = f"{tag}_open", tag, 1, ""
                    last.type, last.tag, last.nesting, last.content = f"{tag}_close", tag, -1, ""

    md.inline.add_terminator_char(marks[0])
    md.inline.ruler.before("strikethrough", tag, scan)
    md.inline.ruler2.before("emphasis", tag, pair)
