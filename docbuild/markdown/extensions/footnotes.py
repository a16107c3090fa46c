"""Footnotes, parsed by mdit-py-plugins and written in DocFX's markup."""

from itertools import accumulate

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

from docbuild.markdown.env import ParseEnv
from docbuild.markdown.rule_helpers import add_renderer


def install(md: MarkdownIt) -> None:
    footnote_plugin(md, inline=False)
    add_renderer(md, "footnote_ref", _reference)
    add_renderer(md, "footnote_block_open", lambda token, env: '<div class="footnotes">\n<hr>\n<ol>\n')
    add_renderer(md, "footnote_block_close", lambda token, env: "</ol>\n</div>\n")
    add_renderer(md, "footnote_open", lambda token, env: f'<li id="{_anchor(f"fn:{_number(token)}", env)}">\n')
    add_renderer(md, "footnote_anchor", _back_reference)


def _number(token: Token) -> int:
    return int(token.meta["id"]) + 1


def _use(token: Token, env: ParseEnv) -> str:
    """Give the id of one use of a note. The uses of the first note are counted first, then those of the second."""
    if "footnote_starts" not in env:
        counts = (note["count"] for note in env["footnotes"]["list"].values())
        env["footnote_starts"] = list(accumulate(counts, initial=1))
    return f"fnref:{env['footnote_starts'][token.meta['id']] + token.meta['subId']}"


def _anchor(name: str, env: ParseEnv) -> str:
    env.page.anchors.add(name)
    return name


def _reference(token: Token, env: ParseEnv) -> str:
    number = _number(token)
    use = _anchor(_use(token, env), env)
    return f'<a id="{use}" href="#fn:{number}" class="footnote-ref"><sup>{number}</sup></a>'


def _back_reference(token: Token, env: ParseEnv) -> str:
    return f'<a href="#{_use(token, env)}" class="footnote-back-ref">&#8617;</a>'
