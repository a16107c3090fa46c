"""`[!code-LANG[name](path?query#part "title")]`: code from another file."""

import re
from html import escape
from urllib.parse import parse_qsl

from markdown_it import MarkdownIt
from markdown_it.common.utils import unescapeAll
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.markdown.code_selection import dedent, extension_of, main_name, select_ranges, select_tag, split_lines
from docbuild.markdown.context import Text, text_of
from docbuild.markdown.highlight import code_block
from docbuild.markdown.toolkit import add_block_rule, match_line, push_markup

_LINES = re.compile(r"L(\d+)(?:(-)(?:L(\d+))?)?", re.I)


def snippet_pattern(keyword: str) -> re.Pattern[str]:
    return re.compile(
        rf"\[!{keyword}(?:-(?P<language>[^\s\[]*))?\s*\[(?P<name>(?:[^\]\\]|\\.)*)\]\s*"
        r"""\(\s*+(?P<address>[^"]*+)(?:"(?P<title>.*)"\s*\)\s*\]|(?<=\]))""",
        re.I,
    )


_SNIPPET = snippet_pattern("code")


class Snippet:
    """The parts of a line that `snippet_pattern` matched."""

    def __init__(self, found: re.Match[str], text: Text, line: int) -> None:
        address = found["address"] if found["title"] is not None else re.sub(r"\)\s*\]$", "", found["address"])
        self.location = text.at_line(line, found.string, found.start("address"), len(address.rstrip()))
        rest, _, part = address.strip().removeprefix("<").removesuffix(">").partition("#")
        self.part: str = part
        path, _, query = rest.partition("?")
        self.query = {name.lower(): value for name, value in parse_qsl(query)}
        self.language = found["language"] or ""
        self.attributes = {
            "name": unescapeAll(found["name"]) or None,
            "title": found["title"] or None,
            "highlight-lines": self.query.get("highlight"),
        }
        self.path, self.source = text.read(unescapeAll(path.strip()), self.location)

    def missing(self, text: Text) -> str:
        """Report that there is no such file, and give what stands in the page."""
        advice = text.dialect.files.suggest(self.path)
        text.report(codes.CODESNIPPET_NOT_FOUND.at(self.location, f"there is no file `{self.path}`", advice))
        title, notice = (escape(text.dialect.word(key) or "") for key in ("warning", "codeIncludeNotFound"))
        return f'<div class="WARNING">\n{title}\n<p>{notice}</p>\n</div>\n'


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "snippet", _rule)


def _rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _SNIPPET)
    if found and not silent:
        text = text_of(state.env)
        push_markup(state, _render(Snippet(found, text, line), text))
        state.line = line + 1
    return found is not None


def _render(snippet: Snippet, text: Text) -> str:
    if snippet.source is None:
        return snippet.missing(text)
    lines, query = split_lines(snippet.source), snippet.query
    numbered = _LINES.fullmatch(snippet.part)
    if tag := (snippet.part if not numbered else "") or query.get("name"):
        language = snippet.language.removesuffix("-interactive") or extension_of(snippet.path)
        lines = _tagged(lines, tag, language, snippet.path, snippet.location, text)
    elif numbered:
        lines = select_ranges(lines, "".join(numbered.groups("")))
    elif "start" in query or "end" in query:
        lines = select_ranges(lines, f"{query.get('start', '')}-{query.get('end') or query['start']}")
    elif "range" in query:
        lines = select_ranges(lines, query["range"])
    amount = query.get("dedent", "")
    code = dedent(lines, int(amount[:9]) if amount.isdecimal() else None)
    return code_block(code, snippet.language, snippet.attributes, lexer_hint=extension_of(snippet.path))


def _tagged(lines: list[str], tag: str, language: str, path: str, location: Location, text: Text) -> list[str]:
    if not main_name(language):
        message = f"the comment style of `{language}` is not known, so every style is tried"
        text.report(codes.UNKNOWN_LANGUAGE_CODE.at(location, message))
    tagged = select_tag(lines, tag, language)
    if tagged.lines is None:
        message = f"`{path}` has no tag or region `{tag}`"
        text.report(codes.CODESNIPPET_NOT_FOUND.at(location, message, did_you_mean(tag, tagged.tags)))
    return tagged.lines or []
