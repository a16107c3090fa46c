"""Curl paired quotation marks, and join dashes."""

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from docbuild.markdown.rule_helpers import starts
from docbuild.markdown.tokens import inline_runs
from docbuild.system.lazy_regex import lazy_pattern

_CURLED = {'"': "“”", "'": "‘’", "<<": "«»", ">>": "«»"}
_MARK = lazy_pattern(r"""---?|<<|>>|["']""")


def install(md: MarkdownIt) -> None:
    md.inline.add_terminator_char('"')
    md.inline.add_terminator_char("'")
    md.inline.ruler.before("autolink", "typography", _scan)
    md.core.ruler.after("heading_ids", "typography", _pair)


@starts("--", "<<", ">>", '"', "'")
def _scan(state: StateInline, silent: bool) -> bool:
    found = None if silent else _MARK.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    before = state.src[state.pos - 1 : state.pos]
    after = state.src[found.end() : found.end() + 1]
    token = state.push("typography", "", 0)
    token.content = found[0]
    token.meta = {
        "opens": found[0] != ">>" and not before.isalnum() and after.strip() != "",
        "closes": found[0] != "<<" and not after.isalnum() and before.strip() != "",
    }
    state.pos = found.end()
    return True


def _pair(state: StateCore) -> None:
    for _, children in inline_runs(state.tokens):
        opened: dict[str, Token] = {}
        for token in children:
            if token.type != "typography":
                continue
            token.type = "text"
            curled = _CURLED.get(token.content)
            if not curled:
                token.content = "–" if token.content == "--" else "—"
            elif token.meta["closes"] and curled in opened:
                opened.pop(curled).content = curled[0]
                token.content = curled[1]
            elif token.meta["opens"]:
                opened[curled] = token
