"""Fenced code."""

from markdown_it import MarkdownIt
from markdown_it.common.utils import unescapeAll
from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError
from docbuild.markdown.context import ParseEnv
from docbuild.markdown.highlight import code_block
from docbuild.markdown.rule_helpers import add_renderer
from docbuild.markdown.tokens import Token


def install(md: MarkdownIt) -> None:
    add_renderer(md, "fence", _render)


def _render(token: Token, text: ParseEnv) -> str:
    language = token.info if token.info.isalnum() else next(iter(unescapeAll(token.info).split()), "")
    if language.lower() == "plantuml" and token.map:
        message = "a PlantUML diagram is shown as its source, because drawing it would send it to a server"
        text.report(codes.IGNORED_SETTING.at(text.at_line(token.map[0], token.markup + token.info), message))
    try:
        return code_block(token.content, language, token.attrs)
    except FindingError as failure:
        place = text.at_line(token.map[0] if token.map else 0, token.markup + token.info)
        raise FindingError(replace(failure.finding, location=place)) from None
