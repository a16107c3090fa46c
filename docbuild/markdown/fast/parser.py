"""Give a finished parser the fast machinery."""

from functools import lru_cache, partial
from typing import cast

from markdown_it import MarkdownIt, rules_core
from markdown_it.renderer import RendererHTML
from markdown_it.rules_core import StateCore

from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.fast.blocks import BlockParser
from docbuild.markdown.fast.inlines import InlineParser
from docbuild.markdown.fast.renderer import FastRenderer
from docbuild.markdown.fast.runs import CommonRuns
from docbuild.markdown.fast.token import Token
from docbuild.markdown.inline_runs import parse_run, trim_paragraph

# The longest text whose tokens are kept for the next equal one.
_MAX_REMEMBERED = 1000


def install_fast_parser(md: MarkdownIt) -> None:
    """Replace the parser's block parser, inline parser and renderer. No rule can be added afterwards."""
    md.block = blocks = BlockParser(md.block.ruler)
    md.inline = inlines = InlineParser(md.inline)
    md.renderer = FastRenderer(cast(RendererHTML, md.renderer))
    runs = CommonRuns(inlines.starts, raw_html=md.options["html"], hard_breaks=md.options["breaks"])
    md.core.ruler.at("inline", partial(_parse_runs, runs))
    md.core.ruler.disable("text_join")

    parse_in_full = md.parse
    lone_paragraph = lru_cache(maxsize=8192)(partial(_lone_paragraph, blocks, runs))

    def parse(source: str, env: ParseEnv) -> list[Token]:
        if len(source) > _MAX_REMEMBERED or env.inline_only:
            return parse_in_full(source, env)
        return lone_paragraph(source) or parse_in_full(source, env)

    vars(md)["parse"] = parse


def _parse_runs(runs: CommonRuns, state: StateCore) -> None:
    """Parse each inline run by the shortcut for common runs, or else by the inline parser."""
    env = env_of(state)
    references = env.get("references")
    parsed_in_full: list[Token] = []
    previous_type = ""
    for token in state.tokens:
        if token.type == "inline":
            content = token.content
            if previous_type == "paragraph_open" and not content.isascii():
                content = token.content = trim_paragraph(content)
            # The shortcut keeps no words, which a heading needs for its id.
            if previous_type != "heading_open" and not env.needs_words:
                token.children = runs.children(content, references)
            elif runs.is_plain(content):
                token.children = [Token("text", "", 0, content=content)]
            else:
                token.children = None
            if token.children is None:
                parse_run(token, env)
                parsed_in_full.append(token)
        previous_type = token.type
    if parsed_in_full:
        rules_core.text_join(StateCore("", state.md, env, parsed_in_full))


def _lone_paragraph(blocks: BlockParser, runs: CommonRuns, source: str) -> list[Token] | None:
    """Parse a text that is one plain paragraph, as most values in a YAML document are. None for any other."""
    content = source.rstrip(" \t\n")
    if "|" in content or "\r" in content or "\0" in content:
        return None
    if not all(map(blocks.is_prose, content.split("\n"))):
        return None
    content = trim_paragraph(content)
    children = runs.children(content, None)
    if not children:
        return None
    lines = [0, content.count("\n") + 1]
    return [
        Token("paragraph_open", "p", 1, {}, lines, block=True),
        Token("inline", "", 0, {}, lines, 1, children, content, block=True),
        Token("paragraph_close", "p", -1, block=True),
    ]
