"""Refuse blocks that are nested too deeply, which markdown-it would leave out in silence."""

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import line_text

MAX_LEVEL = 60
# A grid table opens four levels before its content, and nothing opens more.
PARSER_LIMIT = MAX_LEVEL + 5


def install(md: MarkdownIt) -> None:
    md.block.ruler.before("code", "nesting", _rule)


def _rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    if state.level > MAX_LEVEL:
        raise too_deep(env_of(state).locator.on_line(line, line_text(state, line)))
    return False


def too_deep(place: Location) -> FindingError:
    return codes.TOO_DEEP.exception(place, f"blocks are nested more than {MAX_LEVEL} levels deep")
