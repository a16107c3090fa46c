"""The line `[!KEYWORD-LANG[name](path?query#part "title")]`, which snippets and notebook cells share."""

import re
from collections.abc import Callable
from html import escape
from urllib.parse import parse_qsl

from markdown_it import MarkdownIt
from markdown_it.common.utils import unescapeAll
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.markdown.context import ParseEnv, text_of
from docbuild.markdown.paths import readings
from docbuild.markdown.rule_helpers import add_block_rule, match_line, push_markup, starts
from docbuild.system.lazy_regex import lazy_pattern


def _pattern(keyword: str) -> re.Pattern[str]:
    return lazy_pattern(
        rf"\[!{keyword}(?:-(?P<language>[^\s\[]*))?\s*\[(?P<name>(?:[^\]\\]|\\.)*)\]\s*"
        r"""\(\s*+(?P<address>[^"]*+)(?:"(?P<title>.*)"\s*\)\s*\]|(?<=\]))""",
        re.I,
    )


def _ways_to_split(address: str) -> list[tuple[str, str]]:
    """Into a path and a part. A `#` may belong to the path, as in `C#/Program.cs#main`."""
    if "#" not in address:
        return [(address, "")]
    return [address.partition("#")[::2], address.rpartition("#")[::2], (address, "")]


class Snippet:
    """The parts of a line that names code in another file."""

    def __init__(self, found: re.Match[str], text: ParseEnv, line: int) -> None:
        address = found["address"] if found["title"] is not None else re.sub(r"\)\s*\]$", "", found["address"])
        self.location = text.at_line(line, found.string, found.start("address"), len(address.rstrip()))
        address = address.strip().removeprefix("<").removesuffix(">")
        ways = _ways_to_split(address)
        # If none names a file, the first is the one to report.
        for rest, part in (*ways, ways[0]):
            path, _, query = rest.partition("?")
            self.part = part
            self.path, self.source = text.read(self.location, *readings(path.strip()))
            if self.source is not None:
                break
        self.query = {name.lower(): value for name, value in parse_qsl(query)}
        self.language = found["language"] or ""
        self.attributes = {
            "name": unescapeAll(found["name"]) or None,
            "title": found["title"] or None,
            "highlight-lines": self.query.get("highlight"),
        }

    def missing(self, text: ParseEnv) -> str:
        """Report that there is no such file, and give what stands in the page."""
        advice = text.dialect.files.suggest(self.path)
        text.report(codes.CODESNIPPET_NOT_FOUND.at(self.location, f"there is no file `{self.path}`", advice))
        title, notice = (escape(text.dialect.word(key) or "") for key in ("warning", "codeIncludeNotFound"))
        return f'<div class="WARNING">\n{title}\n<p>{notice}</p>\n</div>\n'


def add_snippet_rule(md: MarkdownIt, keyword: str, render: Callable[[Snippet, str, ParseEnv], str]) -> None:
    """`render` is given the file's text, if there is such a file."""
    pattern = _pattern(keyword)

    @starts(r"\[!")
    def rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
        found = match_line(state, line, pattern)
        if found and not silent:
            text = text_of(state.env)
            snippet = Snippet(found, text, line)
            push_markup(
                state, snippet.missing(text) if snippet.source is None else render(snippet, snippet.source, text)
            )
            state.line = line + 1
        return found is not None

    add_block_rule(md, f"{keyword}_snippet", rule)
