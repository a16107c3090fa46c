"""The short forms of a cross reference: `@uid`, `@"uid"` and `<xref:uid>`."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from docbuild.links import parse
from docbuild.links.placeholders import WORDS_ONLY, encode_placeholder
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.rule_helpers import add_renderer, starts
from docbuild.system.lazy_regex import lazy_pattern

_STOP = r"""\s"'<>\[\]|"""
_PUNCTUATION = ".,;:!?~"
_FORMS = {
    "@": lazy_pattern(
        rf"""@(?:"([^"\n]+)"|'([^'\n]+)'"""
        rf"""|([A-Za-z](?:[^{_STOP}{_PUNCTUATION}]|[{_PUNCTUATION}](?=[^{_STOP}{_PUNCTUATION}]))*))"""
    ),
    "<": lazy_pattern(r"""<xref:(?:"([^"\n]+)"|'([^'\n]+)'|([^>\n]{1,2000}+))>""", re.I),
}


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("autolink", "xref", _rule)
    add_renderer(md, "xref", _render)


@starts("@", "<")
def _rule(state: StateInline, silent: bool) -> bool:
    form = _FORMS.get(state.src[state.pos])
    found = form and form.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    if not silent:
        token = state.push("xref", "", 0)
        token.info = found[1] or found[2] or found[3]
        token.markup = found[0]
        token.meta = {"offset": state.pos, "in_link": state.linkLevel > 0}
    state.pos = found.end()
    return True


def _render(token: Token, env: ParseEnv) -> str:
    written = token.markup
    options = {WORDS_ONLY: "true"} if token.meta["in_link"] else {}
    location = env.locator.in_run(token.meta["offset"], len(written))
    required = written[0] == "<"
    return encode_placeholder(
        parse.xref(
            "text",
            env.fill(token.info, location),
            options=options,
            written=written,
            required=required,
            location=location,
        )
    )
