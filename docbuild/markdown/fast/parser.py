"""Give a finished parser the quicker machinery."""

from functools import lru_cache

from markdown_it import MarkdownIt, rules_core
from markdown_it.rules_core import StateCore
from markdown_it.utils import EnvType

from docbuild.markdown.context import text_of
from docbuild.markdown.fast.blocks import BlockParser
from docbuild.markdown.fast.inlines import InlineParser
from docbuild.markdown.fast.runs import CommonRuns
from docbuild.markdown.tokens import Token

_MAX_REMEMBERED = 1000


def install_fast_parser(md: MarkdownIt) -> None:
    """No rule can be added afterwards."""
    md.block = blocks = BlockParser(md.block.ruler)
    md.inline = inlines = InlineParser(md.inline)
    runs = CommonRuns(inlines.starts, raw_html=md.options["html"], hard_breaks=md.options["breaks"])
    parse_in_full = md.parse

    def parse_runs(state: StateCore) -> None:
        text, references = text_of(state.env), state.env.get("references")
        parsed: list[Token] = []
        before = ""
        for token in state.tokens:
            if token.type == "inline":
                content = token.content
                # The shortcut keeps no words, which a heading needs for its id.
                if before != "heading_open" and not text.needs_words:
                    token.children = runs.children(content, references)
                else:
                    token.children = [Token("text", "", 0, content=content)] if runs.is_plain(content) else None
                if token.children is None:
                    text.parse_run(token)
                    parsed.append(token)
            before = token.type
        if parsed:
            rules_core.text_join(StateCore("", md, state.env, parsed))

    @lru_cache(maxsize=8192)
    def lone_paragraph(source: str) -> list[Token] | None:
        """Most of the short values in a YAML document are one plain paragraph, and many are repeated."""
        content = source.rstrip(" \t\n")
        if (
            "|" in content
            or "\r" in content
            or "\0" in content
            or not all(map(blocks.is_prose, content.split("\n")))
        ):
            return None
        children, lines = runs.children(content, None), [0, content.count("\n") + 1]
        return children and [
            Token("paragraph_open", "p", 1, {}, lines, block=True),
            Token("inline", "", 0, {}, lines, 1, children, content, block=True),
            Token("paragraph_close", "p", -1, block=True),
        ]

    def parse(source: str, env: EnvType) -> list[Token]:
        is_short = len(source) <= _MAX_REMEMBERED and not text_of(env).inline_only
        return (is_short and lone_paragraph(source)) or parse_in_full(source, env)

    md.core.ruler.at("inline", parse_runs)
    md.core.ruler.disable("text_join")
    vars(md)["parse"] = parse
