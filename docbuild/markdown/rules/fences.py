"""Fenced code."""

from markdown_it import MarkdownIt
from markdown_it.token import Token
from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.markdown.code_options import code_block_with_options, read_fence_info, report_misspelt_options
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.highlight import code_block
from docbuild.markdown.rule_helpers import add_renderer


def install(md: MarkdownIt) -> None:
    add_renderer(md, "fence", _render)


def _render(token: Token, env: ParseEnv) -> str:
    language, options = read_fence_info(token.info)
    if language.lower() == "plantuml":
        message = "a PlantUML diagram is shown as its source, because drawing it would send it to a server"
        env.report(codes.IGNORED_SETTING.at(_location(token, env), message))
    if _swallows_a_heading(token):
        message = "this code block has no end, so the headings below it are shown as code"
        env.report(
            codes.UNCLOSED_MARKUP.suggestion(_location(token, env), message, f"close it with {token.markup}")
        )
    try:
        if not options:
            return code_block(token.content, language, token.attrs)
        location = _location(token, env)
        report_misspelt_options(options, location, env)
        return code_block_with_options(token.content, language, token.attrs, options, location, env)
    except FindingError as failure:
        raise FindingError(replace(failure.finding, location=_location(token, env))) from None


def _swallows_a_heading(fence: Token) -> bool:
    if "\n\n##" not in fence.content or not fence.map:
        return False
    # A closed block is two lines longer than its code.
    return fence.map[1] - fence.map[0] < len(fence.content.removesuffix("\n").split("\n")) + 2


def _location(fence: Token, env: ParseEnv) -> Location:
    return env.locator.on_line(fence.map[0] if fence.map else 0, fence.markup + fence.info)
