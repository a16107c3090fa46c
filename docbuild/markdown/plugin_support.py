"""Let any markdown-it-py plugin work beside our rules, though it knows nothing of pages or placeholders."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, cast

from markdown_it import MarkdownIt
from markdown_it.renderer import RendererHTML
from markdown_it.ruler import Rule, Ruler
from markdown_it.token import Token
from markdown_it.utils import EnvType, OptionsDict

from docbuild.links.scan import Scanner
from docbuild.markdown.engine import MarkdownPlugin
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.renderer import Renderer
from docbuild.markdown.rules.headings import claim_id, render_heading_content

# Rules of stock plugins, each with our rule for the same construct. A rule with the name of ours replaces it too.
_REPLACES = {"math_inline": "math", "math_block": "math", "github-tasklists": "task_lists", "deflist": "definition"}
# A start tag that one of our rules wrote, whose URL is a placeholder already.
_FINISHED_TAG = re.compile("(<[^<>\ufdd0]*+\ufdd0[^<>]*+>)")
_SCANNER = "docbuild_plugin_scanner"

_RenderRule = Callable[[Sequence[Token], int, OptionsDict, EnvType], str]
_current_env: ContextVar[ParseEnv] = ContextVar("current_env")


@contextmanager
def _using(env: ParseEnv) -> Iterator[None]:
    before = _current_env.set(env)
    try:
        yield
    finally:
        _current_env.reset(before)


def _env_for(source: str, given: EnvType | None) -> ParseEnv:
    """Give the env of a text. One that a plugin parses by itself counts as a part of the text it came from."""
    if isinstance(given, ParseEnv) and given.source is source:
        return given
    outer = given if isinstance(given, ParseEnv) else _current_env.get()
    place = outer.locator.place_of_part(source)
    env = ParseEnv(outer.setup, outer.page, source, outer.file, place, outer.includers)
    env["references"] = outer.setdefault("references", {})
    return env


class PluginRenderer(Renderer):
    """A renderer that also notes the ids which plugins give to tokens."""

    def render(self, tokens: Sequence[Token], options: OptionsDict, env: EnvType) -> str:
        own_env = env if isinstance(env, ParseEnv) else _current_env.get()
        for block in tokens:
            for token in (block, *(block.children or ())):
                if "id" in token.attrs and token.type != "heading_open":
                    own_env.page.anchors.add(str(token.attrs["id"]))
        with _using(own_env):
            return super().render(tokens, options, own_env)


class PluginParser(MarkdownIt):
    """A parser whose methods a plugin may call from within a rule, with any `env` or none."""

    def parse(self, src: str, env: EnvType | None = None) -> list[Token]:
        own_env = _env_for(src, env)
        with _using(own_env):
            return super().parse(own_env.source, own_env)

    def parseInline(self, src: str, env: EnvType | None = None) -> list[Token]:
        own_env = _env_for(src, env)
        with _using(own_env):
            return super().parseInline(own_env.source, own_env)

    def render(self, src: str, env: EnvType | None = None) -> Any:
        own_env = _env_for(src, env)
        return super().render(own_env.source, own_env)

    def renderInline(self, src: str, env: EnvType | None = None) -> Any:
        own_env = _env_for(src, env)
        return super().renderInline(own_env.source, own_env)


def install_plugins(md: MarkdownIt, plugins: Sequence[MarkdownPlugin]) -> None:
    """Install plugins in a parser that has all of our rules."""
    renderer = cast(RendererHTML, md.renderer)
    rulers: list[Ruler[Any]] = [md.core.ruler, md.block.ruler, md.inline.ruler, md.inline.ruler2]
    own_rules = [list(ruler.__rules__) for ruler in rulers]
    own_render_rules = dict(renderer.rules)
    for install in plugins:
        install(md)
    for ruler, rules in zip(rulers, own_rules, strict=True):
        _disable_replaced(ruler, rules)
    if md.options.highlight and renderer.rules["fence"] is own_render_rules["fence"]:
        renderer.rules["fence"] = renderer.fence  # type: ignore[assignment]
    for kind, rule in renderer.rules.items():
        # A plugin that writes a link's start tag may leave the end tag to us, and an xref needs both.
        if rule is not own_render_rules.get(kind) or kind == "link_close":
            renderer.rules[kind] = _adapted(renderer, rule)  # type: ignore[assignment]


def _disable_replaced(ruler: Ruler[Any], own_rules: list[Rule[Any]]) -> None:
    added = {rule.name for rule in ruler.__rules__ if not any(rule is own for own in own_rules)}
    replaced = added | {_REPLACES[name] for name in added if name in _REPLACES}
    for rule in own_rules:
        if rule.name in replaced:
            rule.enabled = False
    ruler.__cache__ = None


def _adapted(renderer: RendererHTML, rule: _RenderRule) -> _RenderRule:
    """Wrap a plugin's render rule, so that its links are resolved and checked, and its headings are outlined."""

    def render(tokens: Sequence[Token], index: int, options: OptionsDict, env: EnvType) -> str:
        own_env = cast(ParseEnv, env)
        token = tokens[index]
        if token.type == "heading_open":
            claim_id(token, own_env)
        html = _with_placeholders(rule(tokens, index, options, env), token, own_env)
        # Our own rule, which the plugin's may have called, takes the heading's content.
        if token.type == "heading_open" and tokens[index + 1].children is not None:
            html += render_heading_content(renderer, tokens, index, options, own_env)
        return html

    return render


def _with_placeholders(html: str, token: Token, env: ParseEnv) -> str:
    if _SCANNER not in env:
        env[_SCANNER] = Scanner(env.link, env.page.anchors, env.report)
    scanner: Scanner = env[_SCANNER]
    location = env.locator.in_block(token) if token.block else env.locator.in_run(*token.meta.get("span", ()))
    pieces = _FINISHED_TAG.split(html)
    pieces[::2] = [scanner.scan(piece, lambda offset, length: location) for piece in pieces[::2]]
    return "".join(pieces)
