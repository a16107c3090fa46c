"""Put the parser together."""

from collections.abc import Sequence
from importlib import import_module

from markdown_it import MarkdownIt

from docbuild.markdown.engine import MarkdownPlugin
from docbuild.markdown.fast.parser import install_fast_parser
from docbuild.markdown.inline_runs import parse_inline_runs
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
    spaced_links,
    strikethrough,
    tables,
    tabs,
    variables,
    xrefs,
)
from docbuild.project.model import MarkdownSettings

_RULES = (
    links, raw_html, fences, headings, tabs, tables, strikethrough, bare_links, xrefs, math, quote_markers,
    includes, snippets, notebooks, colon_containers, colon_code, colon_image, colon_video, colon_no_loc, emoji,
    compat_macro, section_headers, nesting, spaced_links,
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
    "github": "github",
    "gridtables": "grid_tables",
    "listextras": "list_extras",
    "smartypants": "smarty_pants",
    "tasklists": "task_lists",
}


def make_parser(settings: MarkdownSettings, plugins: Sequence[MarkdownPlugin] = ()) -> MarkdownIt:
    """Make the parser of a site. The fast machinery knows only our own rules, so a plugin turns it off."""
    if plugins:
        return _make_plugin_parser(settings, plugins)
    md = make_plain_parser(settings)
    install_fast_parser(md)
    return md


def make_plain_parser(settings: MarkdownSettings) -> MarkdownIt:
    """Put our rules on markdown-it's own machinery. Its results are those that the fast parser must give."""
    md = MarkdownIt("commonmark", _options(settings), renderer_cls=Renderer)
    _install_rules(md, settings)
    bare_links.stop_text_at_urls(md)
    return md


def _make_plugin_parser(settings: MarkdownSettings, plugins: Sequence[MarkdownPlugin]) -> MarkdownIt:
    from docbuild.markdown.plugin_support import PluginParser, PluginRenderer, install_plugins

    md = PluginParser("commonmark", _options(settings), renderer_cls=PluginRenderer)
    _install_rules(md, settings)
    install_plugins(md, plugins)
    bare_links.stop_text_at_urls(md)
    return md


def _options(settings: MarkdownSettings) -> dict[str, bool | int]:
    return {
        "html": "nohtml" not in settings.extensions,
        "breaks": "hardlinebreak" in settings.extensions,
        "xhtmlOut": False,
        "maxNesting": nesting.PARSER_LIMIT,
    }


def _install_rules(md: MarkdownIt, settings: MarkdownSettings) -> None:
    md.core.ruler.at("inline", parse_inline_runs)
    add_renderer(md, "markup", lambda token, env: token.content)
    for rule in _RULES:
        rule.install(md)
    if settings.variables:
        variables.install(md)
        links.allow_variables(md, settings.variables)
    for name, module in _EXTENSIONS.items():
        if name in settings.extensions:
            import_module(f"docbuild.markdown.extensions.{module}").install(md)
