"""The block parser: a line is offered only to the rules that can start with its first character."""

import re
from collections.abc import Sequence
from functools import partial

from markdown_it import MarkdownIt, rules_block
from markdown_it.parser_block import ParserBlock
from markdown_it.ruler import Ruler
from markdown_it.rules_block import StateBlock
from markdown_it.utils import EnvType

from docbuild.markdown.env import env_of
from docbuild.markdown.fast.common_blocks import fence, heading, reference
from docbuild.markdown.fast.dispatch import Dispatch
from docbuild.markdown.fast.flat_lists import flat_list_rule
from docbuild.markdown.fast.lines import Lines
from docbuild.markdown.fast.token import Token
from docbuild.markdown.rule_helpers import BlockRule
from docbuild.markdown.rules.nesting import MAX_LEVEL
from docbuild.markdown.rules.tables import find_table

# Where markdown-it's own block rules can start.
_STARTS = {
    "fence": ("```", "~~~"),
    "hr": tuple(rf"{mark}(?:[ \t]*+{mark}){{2}}" for mark in (r"\*", "-", "_")),
    "reference": (r"\[(?:[^\]\\\n]|\\.)*+(?!\][^:])",),
    "heading": ("#",),
    "footnote_def": (r"\[\^",),
    # These act only where the whole chain is tried anyway, or when no other rule does.
    **dict.fromkeys(("nesting", "code", "not_a_heading", "lheading", "paragraph"), ()),
}
_UNDERLINE = re.compile(r"(?:-++|=++)[ \t]*+")


class BlockParser(ParserBlock):
    """Gives the tokens that markdown-it's block parser gives with the same rules."""

    def __init__(self, ruler: Ruler[BlockRule]) -> None:
        self.ruler = ruler
        faster_rules = {
            "heading": heading,
            "fence": fence,
            "reference": reference,
            "list": flat_list_rule(self.is_prose),
        }
        self._openers = Dispatch(ruler, _STARTS, replacements=faster_rules)
        self._interrupters = Dispatch(ruler, _STARTS, "paragraph")
        self._whole_chain = ruler.getRules("")
        # markdown-it's rules for lists, quotes and references try these chains on each line that they meet.
        chains = {
            name: [partial(_starts_block, Dispatch(ruler, _STARTS, name))]
            for name in ("paragraph", "reference", "blockquote", "list")
        }
        vars(ruler)["getRules"] = (chains | {"": self._whole_chain}).__getitem__

    def is_prose(self, line: str) -> bool:
        """Tell whether nothing but a paragraph can start with this line, or go on with it."""
        first = line[:1]
        if first in " \t=-":
            return False
        return not (first in self._openers.rules and self._openers.pattern.match(line))

    def parse(self, src: str, md: MarkdownIt, env: EnvType, outTokens: list[Token]) -> list[Token]:
        state = Lines(src, md, env, outTokens)
        self.tokenize(state, 0, state.lineMax)
        return outTokens

    def tokenize(self, state: StateBlock, startLine: int, endLine: int) -> None:
        # This loop runs for every block of a site, so it keeps what it uses in locals.
        src = state.src
        starts = state.bMarks
        ends = state.eMarks
        shifts = state.tShift
        indents = state.sCount
        margin = state.blkIndent
        openers = self._openers.rules
        may_open = self._openers.pattern.match
        needs_whole_chain = state.level > MAX_LEVEL or env_of(state).has_sections
        has_empty_lines = False
        line = startLine
        while line < endLine:
            while line < state.lineMax and starts[line] + shifts[line] >= ends[line]:
                line += 1
            state.line = line
            if line >= endLine or indents[line] < margin:
                break
            position = starts[line] + shifts[line]
            rules: Sequence[BlockRule] = ()
            if needs_whole_chain or indents[line] - margin >= 4:
                rules = self._whole_chain
            elif src[position] in openers and may_open(src, position):
                rules = openers[src[position]]
            for rule in rules:
                if rule(state, line, endLine, False):
                    break
            else:
                self._paragraph(state, line, endLine)
            state.tight = not has_empty_lines
            line = state.line
            if line <= endLine and starts[line - 1] + shifts[line - 1] >= ends[line - 1]:
                has_empty_lines = True
            if line < endLine and starts[line] + shifts[line] >= ends[line]:
                has_empty_lines = True
                line += 1
                state.line = line

    def _paragraph(self, state: StateBlock, start: int, end: int) -> None:
        """Parse a paragraph, or the heading or table that it turns out to be, in one pass over its lines."""
        src = state.src
        starts = state.bMarks
        ends = state.eMarks
        shifts = state.tShift
        margin = state.blkIndent
        last = state.lineMax
        interrupters = self._interrupters.rules
        may_interrupt = self._interrupters.pattern.match
        parent = state.parentType
        state.parentType = "paragraph"
        line = start + 1
        while line < last and (position := starts[line] + shifts[line]) < ends[line]:
            first = src[position]
            may_end = first in "-=" or (first in interrupters and may_interrupt(src, position))
            if may_end and 0 <= state.sCount[line] < margin + 4:
                if line < end and state.sCount[line] >= margin and _UNDERLINE.fullmatch(src, position, ends[line]):
                    state.parentType = parent
                    rules_block.lheading(state, start, end, False)
                    return
                if _starts_block(self._interrupters, state, line, last, True):
                    break
            line += 1
        level = state.level
        if line == start + 1 or not level:
            content = src[starts[start] + shifts[start] : ends[line - 1]].rstrip(" \t")
        else:
            content = state.getLines(start, line, margin, False).strip(" \t")
        state.line = line
        state.tokens += (
            Token("paragraph_open", "p", 1, {}, [start, line], level, block=True),
            Token("inline", "", 0, {}, [start, line], level + 1, [], content, block=True),
            Token("paragraph_close", "p", -1, {}, None, level, block=True),
        )
        if "|" in content:
            find_table(state, start)


def _starts_block(chain: Dispatch[BlockRule], state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Tell whether some rule of the chain would start a block at this line."""
    found = chain.pattern.match(state.src, state.bMarks[line] + state.tShift[line])
    return found is not None and any(rule(state, line, end, True) for rule in chain.rules[found[0][0]])
