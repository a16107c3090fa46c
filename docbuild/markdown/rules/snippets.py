"""`[!code-LANG[name](path?query#part "title")]`: code from another file."""

import re
from collections.abc import Iterable

from markdown_it import MarkdownIt

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.markdown.code_selection import dedent, extension_of, main_name, select_ranges, select_tag, split_lines
from docbuild.markdown.context import ParseEnv
from docbuild.markdown.highlight import code_block
from docbuild.markdown.snippet_line import Snippet, add_snippet_rule
from docbuild.system.lazy_regex import lazy_pattern

_LINES = lazy_pattern(r"L(\d+)(?:(-)(?:L(\d+))?)?", re.I)


def install(md: MarkdownIt) -> None:
    add_snippet_rule(md, "code", _render)


def _render(snippet: Snippet, source: str, text: ParseEnv) -> str:
    whole, query = split_lines(source), snippet.query
    lines: Iterable[str] = whole
    numbered = _LINES.fullmatch(snippet.part)
    if tag := (snippet.part if not numbered else "") or query.get("name"):
        language = snippet.language.removesuffix("-interactive") or extension_of(snippet.path)
        lines = _tagged(source, tag, language, snippet.path, snippet.location, text)
    elif numbered:
        lines = select_ranges(whole, "".join(numbered.groups("")))
    elif "start" in query or "end" in query:
        lines = select_ranges(whole, f"{query.get('start', '')}-{query.get('end') or query['start']}")
    elif "range" in query:
        lines = select_ranges(whole, query["range"])
    amount = query.get("dedent", "")
    code = dedent(
        text.notes.allowance.take(lines, snippet.location), int(amount[:9]) if amount.isdecimal() else None
    )
    return code_block(code, snippet.language, snippet.attributes, lexer_hint=extension_of(snippet.path))


def _tagged(source: str, tag: str, language: str, path: str, location: Location, text: ParseEnv) -> list[str]:
    if not main_name(language):
        message = f"the comment style of `{language}` is not known, so every style is tried"
        text.report(codes.UNKNOWN_LANGUAGE_CODE.at(location, message))
    tagged = select_tag(source, tag, language)
    if tagged.lines is None:
        message = f"`{path}` has no tag or region `{tag}`"
        text.report(codes.CODESNIPPET_NOT_FOUND.at(location, message, did_you_mean(tag, tagged.tags)))
    return tagged.lines or []
