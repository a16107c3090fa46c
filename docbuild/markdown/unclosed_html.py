"""Keep raw HTML that lacks its end, such as a comment with no `-->`, from swallowing the rest of a page."""

import re
from collections.abc import Sequence

from markdown_it import rules_block
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token

from docbuild.diagnostics import codes
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.repair import REST_OF_TAG
from docbuild.markdown.rule_helpers import next_empty_line, starts
from docbuild.system.lazy_regex import lazy_pattern

# The kinds of block that go on past empty lines, and what ends each.
_LONG_BLOCK = lazy_pattern(
    r"<(?:(?P<raw>script|pre|style|textarea)(?=[\s>]|$)|(?P<comment>!--)|(?P<instruction>\?)|(?P<data>!\[CDATA\[))",
    re.I,
)
_ENDS = {
    "raw": lazy_pattern(r"</(?:script|pre|style|textarea)>", re.I),
    "comment": lazy_pattern("-->"),
    "instruction": lazy_pattern(r"\?>"),
    "data": lazy_pattern(r"\]\]>"),
}
# Each piece of markup. The groups `comment` and `tag` are the start of one that has no end.
_MARKUP = lazy_pattern(
    r"<(?:!--(?:-?>|.*?--!?>)|(?P<comment>!--)"
    r"|(?P<raw>script|style|textarea)(?=[\s>])[^>]*+>.*?(?:</(?P=raw)|\Z)"
    rf"|[a-z]{REST_OF_TAG}>|[?!/][^>]*+>|(?P<tag>[a-z?!/]))",
    re.S | re.I,
)
_COMMENT_MARK = lazy_pattern("<!--|-->")


@starts("<")
def html_block(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Do as markdown-it's rule, but end a block whose end mark never comes at its first empty line."""
    opening = _LONG_BLOCK.match(state.src, state.bMarks[start] + state.tShift[start], state.eMarks[start])
    if silent or not opening:
        return rules_block.html_block(state, start, end, silent)
    kind = opening.lastgroup or ""
    # For each kind, the line up to which its end mark is known to be missing.
    missing_until: dict[str, int] = vars(state).setdefault("end_marks_missing_until", {})
    if start >= missing_until.get(kind, 0):
        if not rules_block.html_block(state, start, end, False):
            return False
        if _ENDS[kind].search(state.tokens[-1].content):
            return True
        missing_until[kind] = state.line
        state.tokens.pop()
    rules_block.html_block(state, start, next_empty_line(state, start, end), False)
    # Any other element is closed before the next block, when the page's HTML is repaired.
    if (opening["raw"] or "").lower() == "pre":
        state.tokens[-1].content += "</pre>\n"
    return True


def with_an_end(tokens: Sequence[Token], index: int, env: ParseEnv) -> str:
    """Give the HTML of a block. A comment that it leaves open is closed, and an unfinished tag becomes text."""
    block = tokens[index]
    html = block.content
    unclosed = next((found for found in _MARKUP.finditer(html) if found["comment"] or found["tag"]), None)
    if unclosed is None or (unclosed["comment"] and _comment_ends_later(tokens, index)):
        return html
    start = unclosed.start()
    location = env.locator.in_block(block, start, len(unclosed[0]))
    if unclosed["comment"]:
        message = "this comment has no end, so it is taken to end with its paragraph"
        env.report(codes.UNCLOSED_MARKUP.at(location, message, "close it with `-->`"))
        return f"{html}-->\n"
    message = "this tag has no end, so it is shown as text"
    env.report(codes.UNCLOSED_MARKUP.at(location, message, "add the `>` or the quotation mark that it lacks"))
    return html[:start] + html[start:].replace("<", "&lt;")


def _comment_ends_later(tokens: Sequence[Token], index: int) -> bool:
    """Tell whether a later block of raw HTML has a `-->` before any `<!--`. Elsewhere, a `-->` is escaped."""
    for later in range(index + 1, len(tokens)):
        if tokens[later].type == "html_block" and (mark := _COMMENT_MARK.search(tokens[later].content)):
            return mark[0] == "-->"
    return False
