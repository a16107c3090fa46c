"""`:)` and its kin."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from docbuild.markdown.rule_helpers import starts
from docbuild.system.lazy_regex import lazy_pattern

_FACES = {
    "😃": ":) :-)", "😉": ";) ;-)", "😄": ":D :-D", "😦": ":( :-(", "😛": ":P :-P :p :-p", "😮": ":O :-O :o :-o",
    "😢": ":'( :'-(", "😐": ":| :-|", "😕": ":-/", "😗": ":-*", "❤️": "<3", "💔": "</3",
}  # fmt: skip
_BY_SPELLING = {spelling: face for face, spellings in _FACES.items() for spelling in spellings.split()}
_SMILEY = lazy_pattern(rf"(?<![^\W_])(?:{'|'.join(map(re.escape, _BY_SPELLING))})(?![^\W_])")


def install(md: MarkdownIt) -> None:
    md.inline.add_terminator_char(";")
    md.inline.ruler.after("emoji", "smiley", _rule)


@starts(*map(re.escape, _BY_SPELLING))
def _rule(state: StateInline, silent: bool) -> bool:
    found = None if silent else _SMILEY.match(state.src, state.pos, state.posMax)
    if found:
        state.append_pending(_BY_SPELLING[found[0]])
        state.pos = found.end()
    return found is not None
