"""`~~text~~`, which DocFX writes as `<del>`."""

from markdown_it import MarkdownIt

from docbuild.markdown.html import attributes
from docbuild.markdown.rule_helpers import add_renderer


def install(md: MarkdownIt) -> None:
    md.enable("strikethrough")
    add_renderer(md, "s_open", lambda token, env: f"<del{attributes(token.attrs)}>")
    add_renderer(md, "s_close", lambda token, env: "</del>")
