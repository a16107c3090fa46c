"""`*[ABC]: Text` makes each `ABC` an `<abbr>`."""

import re
from html import escape

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore

from docbuild.markdown.context import text_of
from docbuild.markdown.expansion_budget import LONG_VALUE
from docbuild.markdown.rule_helpers import add_block_rule, inline_runs, match_line, starts
from docbuild.system.lazy_regex import lazy_pattern

# Each is looked for at every word. Further definitions stay text.
MAX_ABBREVIATIONS = 1000

_DEFINITION = lazy_pattern(r"\*\[([^\]]+)\]:\s*(.*)")


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "abbreviation", _define)
    md.core.ruler.push("abbreviations", _mark)


@starts(r"\*\[")
def _define(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _DEFINITION)
    if found and len(state.env.get("abbreviations", ())) >= MAX_ABBREVIATIONS:
        return False
    if found and not silent:
        state.env.setdefault("abbreviations", {})[found[1]] = found[2]
        text_of(state.env).needs_words = True
        state.line = line + 1
    return found is not None


def _mark(state: StateCore) -> None:
    text, meanings = text_of(state.env), state.env.get("abbreviations")
    if not meanings:
        return
    words = re.compile(
        rf"(?<!\S)({'|'.join(map(re.escape, sorted(meanings, key=len, reverse=True)))})(?=[^\w\s]*(?:\s|$))"
    )
    for index, children in inline_runs(state.tokens):
        for token in children:
            if token.type == "text" and len(pieces := words.split(token.content)) > 1:
                if size := sum(len(meanings[word]) for word in pieces[1::2] if len(meanings[word]) > LONG_VALUE):
                    text.notes.allowance.spend(size, text.at(state.tokens[index]))
                token.type = "markup"
                token.content = "".join(
                    f'<abbr title="{escape(meanings[piece])}">{escape(piece)}</abbr>'
                    if number % 2
                    else escape(piece)
                    for number, piece in enumerate(pieces)
                )
