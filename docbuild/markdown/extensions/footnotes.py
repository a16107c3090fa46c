"""Footnotes, parsed by mdit-py-plugins and written in DocFX's markup."""

from itertools import accumulate

from markdown_it import MarkdownIt
from mdit_py_plugins.footnote import footnote_plugin

from docbuild.markdown.context import ParseEnv
from docbuild.markdown.rule_helpers import add_renderer
from docbuild.markdown.tokens import Token


def install(md: MarkdownIt) -> None:
    footnote_plugin(md, inline=False)
    add_renderer(md, "footnote_ref", _reference)
    add_renderer(md, "footnote_block_open", lambda token, text: '<div class="footnotes">\n<hr>\n<ol>\n')
    add_renderer(md, "footnote_block_close", lambda token, text: "</ol>\n</div>\n")
    add_renderer(md, "footnote_open", lambda token, text: f'<li id="{_anchor(f"fn:{_number(token)}", text)}">\n')
    add_renderer(md, "footnote_anchor", _back_reference)


def _number(token: Token) -> int:
    return int(token.meta["id"]) + 1


def _use(token: Token, text: ParseEnv) -> str:
    """Uses are counted through all those of the first note, then of the second."""
    if "footnote_starts" not in text:
        counts = (note["count"] for note in text["footnotes"]["list"].values())
        text["footnote_starts"] = list(accumulate(counts, initial=1))
    return f"fnref:{text['footnote_starts'][token.meta['id']] + token.meta['subId']}"


def _anchor(name: str, text: ParseEnv) -> str:
    text.notes.anchors.add(name)
    return name


def _reference(token: Token, text: ParseEnv) -> str:
    number, use = _number(token), _anchor(_use(token, text), text)
    return f'<a id="{use}" href="#fn:{number}" class="footnote-ref"><sup>{number}</sup></a>'


def _back_reference(token: Token, text: ParseEnv) -> str:
    return f'<a href="#{_use(token, text)}" class="footnote-back-ref">&#8617;</a>'
