"""Put the parser together."""

from collections.abc import Sequence
from importlib import import_module

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore

from docbuild.markdown.context import text_of
from docbuild.markdown.engine import MarkdownPlugin
from docbuild.markdown.fast.parser import install_fast_parser
from docbuild.markdown.renderer import Renderer
from docbuild.markdown.rule_helpers import add_renderer
from docbuild.markdown.rules import (
    bare_links,
    colon_code,
    colon_containers,
    colon_image,
    colon_no_loc,
    colon_video,
    compat_macro,
    emoji,
    fences,
    headings,
    includes,
    links,
    math,
    nesting,
    notebooks,
    quote_markers,
    raw_html,
    section_headers,
    snippets,
    strikethrough,
    tables,
    tabs,
    xrefs,
)
from docbuild.project.model import MarkdownSettings

_RULES = (
    links, raw_html, fences, headings, tabs, tables, strikethrough, bare_links, xrefs, math, quote_markers,
    includes, snippets, notebooks, colon_containers, colon_code, colon_image, colon_video, colon_no_loc, emoji,
    compat_macro, section_headers, nesting,
)  # fmt: skip
# In the order in which their rules must be installed. Other names only set an option of a rule above.
_EXTENSIONS = {
    "abbreviations": "abbreviations",
    "attributes": "attributes",
    "autoidentifiers": "auto_identifiers",
    "bootstrap": "bootstrap",
    "citations": "citations",
    "customcontainers": "custom_containers",
    "definitionlists": "definition_lists",
    "emojis": "smileys",
    "emphasisextras": "emphasis_extras",
    "figures": "figures",
    "footers": "footers",
    "footnotes": "footnotes",
    "gridtables": "grid_tables",
    "listextras": "list_extras",
    "smartypants": "smarty_pants",
    "tasklists": "task_lists",
}


def make_parser(settings: MarkdownSettings, plugins: Sequence[MarkdownPlugin] = ()) -> MarkdownIt:
    """Make the parser of a site. The fast machinery knows only our own rules, so a plugin turns it off."""
    md = make_plain_parser(settings, plugins)
    if not plugins:
        install_fast_parser(md)
    return md


def make_plain_parser(settings: MarkdownSettings, plugins: Sequence[MarkdownPlugin] = ()) -> MarkdownIt:
    """The rules on markdown-it's own machinery, which defines what the quicker one must give."""
    on = settings.extensions
    options = {"html": "nohtml" not in on, "breaks": "hardlinebreak" in on, "xhtmlOut": False}
    md = MarkdownIt("commonmark", {**options, "maxNesting": nesting.PARSER_LIMIT}, renderer_cls=Renderer)
    md.core.ruler.at("inline", _parse_inline_runs)
    add_renderer(md, "markup", lambda token, text: token.content)
    # markdown-it's own version only adds the boxes of its task lists, which are not used.
    del vars(md.renderer)["rules"]["list_item_open"]
    for rule in _RULES:
        rule.install(md)
    for name, module in _EXTENSIONS.items():
        if name in on:
            import_module(f"docbuild.markdown.extensions.{module}").install(md)
    for install_plugin in plugins:
        install_plugin(md)
    bare_links.stop_text_at_addresses(md)
    return md


def _parse_inline_runs(state: StateCore) -> None:
    """As the stock rule, but the run in hand is known, so that inline rules can say where they are."""
    text = text_of(state.env)
    for token in state.tokens:
        if token.type == "inline":
            text.parse_run(token)
