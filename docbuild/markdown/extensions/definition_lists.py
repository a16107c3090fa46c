"""Lines of terms, then lines that start with `:` and three spaces."""

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.markdown.rule_helpers import container_lines, line_text, match_line, push_blocks, push_run, starts
from docbuild.markdown.tokens import hide_paragraphs
from docbuild.system.lazy_regex import lazy_pattern

_DEFINITION = lazy_pattern(r"[:~](?: {3}|\t)(.*)")


def install(md: MarkdownIt) -> None:
    md.block.ruler.before("lheading", "definition", _rule, {"alt": ["paragraph"]})


@starts(":", "~")
def _rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    found = match_line(state, start, _DEFINITION)
    if not found or silent:
        return found is not None
    if not _open_list(state):
        return False
    lines = [found[1], *_continuation(state, start + 1, end)]
    state.push("dd_open", "dd", 1)
    first = len(state.tokens)
    push_blocks(state, lines, start)
    if len(state.tokens) == first + 3:
        hide_paragraphs(state.tokens[first:], state.level)
    state.push("dd_close", "dd", -1)
    state.push("dl_close", "dl", -1)
    state.line = start + len(lines)
    return True


def _open_list(state: StateBlock) -> bool:
    """Make terms of the paragraph above, in a new list or the one just before. False if there is neither."""

    def ends_with(kind: str) -> bool:
        return bool(state.tokens) and state.tokens[-1].type == kind and state.tokens[-1].level == state.level

    terms = None
    if ends_with("paragraph_close"):
        terms = state.tokens[-2]
        del state.tokens[-3:]
    if ends_with("dl_close"):
        state.tokens.pop()
        state.level += 1
    elif terms:
        state.push("dl_open", "dl", 1)
    else:
        return False
    if terms and terms.map:
        for line, term in enumerate(terms.content.split("\n"), terms.map[0]):
            state.push("dt_open", "dt", 1)
            push_run(state, term.strip(), line)
            state.push("dt_close", "dt", -1)
    return True


def _continuation(state: StateBlock, start: int, end: int) -> list[str]:
    """Give the indented lines of a definition, and those that carry on its text without indentation."""
    lines: list[str] = []
    for number, line in enumerate(container_lines(state, start, end), start):
        if not line.strip() or line.startswith(("    ", "\t")):
            lines.append(line.expandtabs(4)[4:])
        elif _DEFINITION.match(line) or (lines and not lines[-1].strip()) or _is_term(state, number, end):
            break
        else:
            lines.append(line)
    while lines and not lines[-1].strip():
        lines.pop()
    return lines


def _is_term(state: StateBlock, line: int, end: int) -> bool:
    return line + 1 < end and _DEFINITION.match(line_text(state, line + 1)) is not None
