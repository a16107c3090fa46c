"""The state of a block parse, with its table of lines made in bulk."""

from itertools import accumulate, repeat
from operator import add, sub
from typing import Literal

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.utils import EnvType

from docbuild.markdown.fast.token import Token


class Lines(StateBlock):
    """markdown-it's block state, which is quicker to set up and makes the light tokens."""

    def __init__(self, src: str, md: MarkdownIt, env: EnvType, tokens: list[Token]) -> None:
        super().__init__("", md, env, tokens)
        lines = src.split("\n")
        if not lines[-1].strip(" \t"):
            lines.pop()
        # With `map`, no Python code runs for each line.
        lengths = list(map(len, lines))
        starts = list(accumulate(map(add, lengths, repeat(1)), initial=0))
        starts[-1] = len(src)
        self.src = src
        self.lineMax = len(lines)
        self.bMarks = starts
        self.eMarks = [*map(add, starts, lengths), len(src)]
        self.tShift = [*map(sub, lengths, map(len, map(str.lstrip, lines, repeat(" \t")))), 0]
        self.sCount = self.tShift.copy()
        self.bsCount = [0] * len(starts)
        self._has_tabs = "\t" in src
        if self._has_tabs:
            self.sCount[:-1] = [
                len(line[:shift].expandtabs(4)) for line, shift in zip(lines, self.tShift, strict=False)
            ]

    def push(self, ttype: str, tag: str, nesting: Literal[-1, 0, 1]) -> Token:
        level = self.level
        self.level = level + nesting
        token = Token(ttype, tag, nesting, level=level - 1 if nesting < 0 else level, block=True)
        self.tokens.append(token)
        return token

    def getLines(self, begin: int, end: int, indent: int, keepLastLF: bool) -> str:
        if self._has_tabs or indent < 0:
            return super().getLines(begin, end, indent, keepLastLF)
        src = self.src
        starts = self.bMarks
        ends = self.eMarks
        shifts = self.tShift
        lines = [src[starts[line] + min(indent, shifts[line]) : ends[line]] for line in range(begin, end)]
        if keepLastLF and lines and ends[end - 1] < len(src):
            lines.append("")
        return "\n".join(lines)
