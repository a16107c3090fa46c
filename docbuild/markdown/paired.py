"""Inline marks that pair as `*` does, such as `==mark==`."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.rules_inline.state_inline import Delimiter
from markdown_it.token import Token

from docbuild.markdown.rule_helpers import starts


def add_paired_marks(md: MarkdownIt, marks: str, tag: str) -> None:
    """Add a rule by which a run of exactly `marks` opens or closes the element `tag`."""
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
        within_links = [meta["delimiters"] for meta in state.tokens_meta if meta]
        for delimiters in (state.delimiters, *within_links):
            for opener in delimiters:
                if opener.marker == kind and opener.end != -1:
                    _make_tag(state.tokens[opener.token], tag, opens=True)
                    _make_tag(state.tokens[delimiters[opener.end].token], tag, opens=False)

    md.inline.add_terminator_char(marks[0])
    md.inline.ruler.before("strikethrough", tag, scan)
    md.inline.ruler2.before("emphasis", tag, pair)


def _make_tag(token: Token, tag: str, *, opens: bool) -> None:
    token.type = f"{tag}_open" if opens else f"{tag}_close"
    token.tag = tag
    token.nesting = 1 if opens else -1
    token.content = ""
