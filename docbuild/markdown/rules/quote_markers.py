"""Alerts, `[!div]` and `[!VIDEO]`: a marker line that turns the rest of a quote into something else."""

import re
from html import escape

from markdown_it import MarkdownIt, rules_block
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.markdown.context import ParseEnv, text_of
from docbuild.markdown.media_embeds import embedded_video
from docbuild.markdown.rule_helpers import add_block_rule, add_renderer, match_line, starts
from docbuild.markdown.tokens import Token
from docbuild.system.lazy_regex import lazy_pattern

_MARKER = lazy_pattern(
    r"\[!(?:(?P<div>div(?:\s[^\]]*)?)|video\s+(?P<video>https?://[^\]]+)|(?P<alert>[^\]\s]+))\](?P<rest>.*)", re.I
)
_ALERTS = ("NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION")
# After this many quotes with no empty line between, a quote ends where its `>` marks do.
_MAX_CROWD = 20


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "quote_marker", _marker)
    md.block.ruler.at("blockquote", _quote, {"alt": ["paragraph", "reference", "blockquote", "list"]})
    add_renderer(md, "quote_marker", _render)


@starts(r"\[!")
def _marker(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    start = state.bMarks[line]
    if not state.src.startswith("[!", start) or not state.src.endswith((">", "> "), 0, start):
        return False
    found, text = match_line(state, line, _MARKER), text_of(state.env)
    if not found or (found["alert"] and found["alert"].upper() not in (*_ALERTS, *text.dialect.settings.alerts)):
        return False
    if found["rest"]:
        place = text.at_line(line, found.string, found.start("rest"))
        advice = "move the text to the next line of the quote"
        text.report(
            codes.INVALID_NOTE_SECTION.at(place, "text follows the marker, so this is a plain quote", advice)
        )
        return False
    if not silent:
        token = state.push("quote_marker", "", 0)
        token.content, token.map, token.meta = found.string, [line, line + 1], found.groupdict()
        state.line = line + 1
    return True


@starts(">")
def _quote(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    is_quote = rules_block.blockquote(state, start, end, True)
    if silent or not is_quote:
        return is_quote
    first, last_line = len(state.tokens), state.lineMax
    # markdown-it reads ahead to the next empty line for each quote, in case the lines between belong to it.
    crowds: dict[int, tuple[int, int]] = vars(state).setdefault("crowds_of_quotes", {})
    previous_end, count = crowds.get(state.level, (0, 0))
    count = 0 if any(map(state.isEmpty, range(start - 1, previous_end - 1, -1))) else count + 1
    if count > _MAX_CROWD:
        unmarked = (
            line for line in range(start, end) if not state.src.startswith(">", _first_position(state, line))
        )
        state.lineMax = end = next(unmarked, end)
    rules_block.blockquote(state, start, end, False)
    state.lineMax, crowds[state.level] = last_line, (state.line, count)
    state.tokens[first:] = _split_at_markers(state.tokens[first:])
    return True


def _first_position(state: StateBlock, line: int) -> int:
    return state.bMarks[line] + state.tShift[line]


def _split_at_markers(tokens: list[Token]) -> list[Token]:
    opening, *content, closing = tokens
    parts: list[tuple[Token | None, list[Token]]] = [(None, [])]
    for token in content:
        if token.type == "quote_marker" and token.level == opening.level + 1 and not token.markup:
            token.markup, token.level = "placed", opening.level
            parts += [(token, []), (None, [])] if token.meta["video"] else [(token, [])]
        else:
            parts[-1][1].append(token)
    if len(parts) == 1:
        return tokens
    result = []
    for marker, body in parts:
        if marker:
            result += (
                [marker] if marker.meta["video"] else [marker, *body, closing.copy(type="div_close", tag="div")]
            )
        elif body:
            result += [opening.copy(), *body, closing.copy()]
    return result


def _render(token: Token, text: ParseEnv) -> str:
    if token.meta["video"]:
        return embedded_video(token.meta["video"].strip())
    if not token.markup:
        return f"<p>{escape(token.content)}</p>\n"
    if token.meta["div"]:
        tag = f"<div{token.meta['div'][3:]}>\n" if text.dialect.parser.options["html"] else "<div>\n"
        return text.scanner.scan(tag, lambda offset, length: text.at(token))
    name = token.meta["alert"].upper()
    classes = text.dialect.settings.alerts.get(name, name)
    return f'<div class="{escape(classes)}">\n<h5>{escape(text.dialect.word(name.lower()) or name)}</h5>\n'
