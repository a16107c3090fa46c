"""`[!code-LANG[name](path?query#part "title")]`: code from another file."""

import re
from collections.abc import Iterable

from markdown_it import MarkdownIt

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.markdown.code_selection import dedent, extension_of, main_name, select_ranges, select_tag, split_lines
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.snippet_line import Snippet, add_snippet_rule
from docbuild.system.lazy_regex import lazy_pattern

_LINES = lazy_pattern(r"L(\d+)(?:(-)(?:L(\d+))?)?", re.I)


def install(md: MarkdownIt) -> None:
    add_snippet_rule(md, "code", _render)


def _render(snippet: Snippet, source: str, env: ParseEnv) -> str:
    lines = env.page.budget.consume_lines(_select(snippet, source, env), snippet.location)
    amount = snippet.query.get("dedent", "")
    code = dedent(lines, int(amount[:9]) if amount.isdecimal() else None)
    return snippet.code_block(code, env, lexer_hint=extension_of(snippet.path))


def _select(snippet: Snippet, source: str, env: ParseEnv) -> Iterable[str]:
    lines = split_lines(source)
    query = snippet.query
    numbered = _LINES.fullmatch(snippet.part)
    tag = query.get("name") if numbered or not snippet.part else snippet.part
    if tag:
        language = snippet.language.removesuffix("-interactive") or extension_of(snippet.path)
        return _tagged(source, tag, language, snippet.path, snippet.location, env)
    if numbered:
        return select_ranges(lines, "".join(numbered.groups("")))
    if "start" in query or "end" in query:
        return select_ranges(lines, f"{query.get('start', '')}-{query.get('end') or query['start']}")
    if "range" in query:
        return select_ranges(lines, query["range"])
    return lines


def _tagged(source: str, tag: str, language: str, path: str, location: Location, env: ParseEnv) -> list[str]:
    if not main_name(language):
        message = f"the comment style of `{language}` is not known, so every style is tried"
        env.report(codes.UNKNOWN_LANGUAGE_CODE.at(location, message))
    tagged = select_tag(source, tag, language)
    if tagged.lines is None:
        message = f"`{path}` has no tag or region `{tag}`"
        env.report(codes.CODESNIPPET_NOT_FOUND.at(location, message, did_you_mean(tag, tagged.tags)))
    return tagged.lines or []
