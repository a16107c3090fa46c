"""`::: name` … `:::` is a `<div>` of that class, and `::text::` a `<span>`."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.markdown.paired import add_paired_marks
from docbuild.markdown.rule_helpers import (
    add_block_rule,
    container_lines,
    match_line,
    push_blocks,
    starts,
    with_fences,
)
from docbuild.system.lazy_regex import lazy_pattern

_OWN_FORMS = r"(?:image|code|video|no-loc|row|column|zone|moniker)(?:-end)?(?![\w-])"
_OPENING = lazy_pattern(rf"(:{{3,}}+)\s*+(?!{_OWN_FORMS})([^\s:]*+)(?!.*:::).*", re.I)


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "custom_container", _rule)
    add_paired_marks(md, "::", "span")


@starts(":::")
def _rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    found = match_line(state, start, _OPENING)
    if not found or silent:
        return found is not None
    lines: list[str] = []
    state.line = start + 1
    for line, fence in with_fences(container_lines(state, start + 1, end)):
        state.line += 1
        if fence is None and found[1] in line and not line.strip().strip(":"):
            break
        lines.append(line)
    state.push("container_open", "div", 1).attrs = {"class": found[2]} if found[2] else {}
    push_blocks(state, lines, start + 1)
    state.push("container_close", "div", -1)
    return True
