"""Alerts, `[!div]` and `[!VIDEO]`: a marker line that turns the rest of a quote into something else."""

import re
from html import escape

from markdown_it import MarkdownIt, rules_block
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token

from docbuild.diagnostics import codes
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.media_embeds import embedded_video
from docbuild.markdown.rule_helpers import add_block_rule, add_renderer, match_line, starts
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
    env = env_of(state)
    found = match_line(state, line, _MARKER)
    if not found or (found["alert"] and found["alert"].upper() not in (*_ALERTS, *env.setup.settings.alerts)):
        return False
    if found["rest"]:
        place = env.locator.on_line(line, found.string, found.start("rest"))
        advice = "move the text to the next line of the quote"
        env.report(
            codes.INVALID_NOTE_SECTION.at(place, "text follows the marker, so this is a plain quote", advice)
        )
        return False
    if not silent:
        token = state.push("quote_marker", "", 0)
        token.content = found.string
        token.map = [line, line + 1]
        token.meta = found.groupdict()
        state.line = line + 1
    return True


@starts(">")
def _quote(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Parse a quote with markdown-it's rule, and split it at its markers."""
    is_quote = rules_block.blockquote(state, start, end, True)
    if silent or not is_quote:
        return is_quote
    first_token = len(state.tokens)
    last_line = state.lineMax
    # markdown-it reads ahead to the next empty line for each quote, in case the lines between belong to it.
    # So for each level, keep where the last quote ended, and how many came with no empty line between them.
    crowds: dict[int, tuple[int, int]] = vars(state).setdefault("crowds_of_quotes", {})
    previous_end, count = crowds.get(state.level, (0, 0))
    follows_empty_line = any(map(state.isEmpty, range(start - 1, previous_end - 1, -1)))
    count = 0 if follows_empty_line else count + 1
    if count > _MAX_CROWD:
        end = _first_unmarked_line(state, start, end)
        state.lineMax = end
    rules_block.blockquote(state, start, end, False)
    state.lineMax = last_line
    crowds[state.level] = (state.line, count)
    state.tokens[first_token:] = _split_at_markers(state.tokens[first_token:])
    return True


def _first_unmarked_line(state: StateBlock, start: int, end: int) -> int:
    for line in range(start, end):
        if not state.src.startswith(">", state.bMarks[line] + state.tShift[line]):
            return line
    return end


def _split_at_markers(tokens: list[Token]) -> list[Token]:
    """Turn the tokens of one quote into those of a row of quotes, alerts and videos."""
    opening, *content, closing = tokens
    parts: list[tuple[Token | None, list[Token]]] = [(None, [])]
    for token in content:
        if token.type == "quote_marker" and token.level == opening.level + 1 and not token.markup:
            token.markup = "placed"
            token.level = opening.level
            parts.append((token, []))
            if token.meta["video"]:
                parts.append((None, []))
        else:
            parts[-1][1].append(token)
    if len(parts) == 1:
        return tokens
    result = []
    for marker, body in parts:
        if marker and marker.meta["video"]:
            result.append(marker)
        elif marker:
            result += [marker, *body, closing.copy(type="div_close", tag="div")]
        elif body:
            result += [opening.copy(), *body, closing.copy()]
    return result


def _render(token: Token, env: ParseEnv) -> str:
    if token.meta["video"]:
        return embedded_video(env.fill(token.meta["video"].strip(), env.locator.in_block(token)))
    if not token.markup:
        return f"<p>{escape(token.content)}</p>\n"
    if token.meta["div"]:
        tag = f"<div{token.meta['div'][3:]}>\n" if env.setup.parser.options["html"] else "<div>\n"
        return env.scanner.scan(tag, lambda offset, length: env.locator.in_block(token))
    name = token.meta["alert"].upper()
    classes = env.setup.settings.alerts.get(name, name)
    return f'<div class="{escape(classes)}">\n<h5>{escape(env.setup.translate(name.lower()) or name)}</h5>\n'
