"""Fenced code."""

from markdown_it import MarkdownIt
from markdown_it.common.utils import unescapeAll
from markdown_it.token import Token
from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.highlight import code_block
from docbuild.markdown.rule_helpers import add_renderer


def install(md: MarkdownIt) -> None:
    add_renderer(md, "fence", _render)


def _render(token: Token, env: ParseEnv) -> str:
    language = _language(token.info)
    if language.lower() == "plantuml":
        message = "a PlantUML diagram is shown as its source, because drawing it would send it to a server"
        env.report(codes.IGNORED_SETTING.at(_location(token, env), message))
    try:
        return code_block(token.content, language, token.attrs)
    except FindingError as failure:
        raise FindingError(replace(failure.finding, location=_location(token, env))) from None


def _language(info: str) -> str:
    if info.isalnum():
        return info
    words = unescapeAll(info).split()
    return words[0] if words else ""


def _location(fence: Token, env: ParseEnv) -> Location:
    return env.locator.on_line(fence.map[0] if fence.map else 0, fence.markup + fence.info)
