"""`*[ABC]: Text` makes each `ABC` an `<abbr>`."""

import re
from html import escape

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore

from docbuild.markdown.env import env_of
from docbuild.markdown.expansion_budget import LONG_VALUE
from docbuild.markdown.rule_helpers import add_block_rule, match_line, starts
from docbuild.markdown.tokens import inline_runs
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
        env_of(state).needs_words = True
        state.line = line + 1
    return found is not None


def _mark(state: StateCore) -> None:
    env = env_of(state)
    meanings = env.get("abbreviations")
    if not meanings:
        return
    longest_first = sorted(meanings, key=len, reverse=True)
    pattern = re.compile(rf"(?<!\S)({'|'.join(map(re.escape, longest_first))})(?=[^\w\s]*(?:\s|$))")
    for index, children in inline_runs(state.tokens):
        for token in children:
            # Every second piece is an abbreviation.
            pieces = pattern.split(token.content) if token.type == "text" else []
            if len(pieces) < 2:
                continue
            if size := sum(len(meanings[word]) for word in pieces[1::2] if len(meanings[word]) > LONG_VALUE):
                env.page.budget.consume(size, env.locator.in_block(state.tokens[index]))
            html = [escape(piece) for piece in pieces]
            html[1::2] = [f'<abbr title="{escape(meanings[word])}">{escape(word)}</abbr>' for word in pieces[1::2]]
            token.type = "markup"
            token.content = "".join(html)
