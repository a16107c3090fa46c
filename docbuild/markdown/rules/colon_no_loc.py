"""`:::no-loc text="…":::`: words that are not to be translated, nor read as Markdown."""

import re
from html import escape

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from docbuild.markdown.rule_helpers import match_inline, push_markup, starts
from docbuild.system.lazy_regex import lazy_pattern

_NO_LOC = lazy_pattern(r':::no-loc\s+text="((?:(?!:::no-loc)[^\n])*?)" ?:::', re.I)


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("link", "colon_no_loc", _rule)


@starts(":::")
def _rule(state: StateInline, silent: bool) -> bool:
    found = match_inline(state, ":", _NO_LOC)
    if not found:
        return False
    if not silent:
        push_markup(state, escape(found[1])).markup = found[1]
    state.pos = found.end()
    return True
