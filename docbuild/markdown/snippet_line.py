"""The line `[!KEYWORD-LANG[name](path?query#part "title")]`, which snippets and notebook cells share."""

import re
from collections.abc import Callable
from html import escape
from urllib.parse import parse_qsl

from markdown_it import MarkdownIt
from markdown_it.common.utils import unescapeAll
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.markdown.code_options import code_block_with_options
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.paths import readings
from docbuild.markdown.rule_helpers import add_block_rule, match_line, push_markup, starts
from docbuild.system.lazy_regex import lazy_pattern


def _pattern(keyword: str) -> re.Pattern[str]:
    return lazy_pattern(
        rf"\[!{keyword}(?:-(?P<language>[^\s\[]*))?\s*\[(?P<name>(?:[^\]\\]|\\.)*)\]\s*"
        r"""\(\s*+(?P<url>[^"]*+)(?:"(?P<title>.*)"\s*\)\s*\]|(?<=\]))""",
        re.I,
    )


def _ways_to_split(url: str) -> list[tuple[str, str]]:
    """Give each way to split a URL into a path and a part. A `#` may belong to the path, as in `C#/A.cs#main`."""
    if "#" not in url:
        return [(url, "")]
    return [url.partition("#")[::2], url.rpartition("#")[::2], (url, "")]


class Snippet:
    """The parts of a line that names code in another file."""

    def __init__(self, found: re.Match[str], env: ParseEnv, line: int) -> None:
        url = found["url"]
        if found["title"] is None:
            url = re.sub(r"\)\s*\]$", "", url)
        self.location = env.locator.on_line(line, found.string, found.start("url"), len(url.rstrip()))
        url = url.strip().removeprefix("<").removesuffix(">")
        ways = _ways_to_split(url)
        # If none names a file, the first is the one to report.
        for rest, part in (*ways, ways[0]):
            path, _, query = rest.partition("?")
            self.part = part
            self.path, self.source = env.files.read(self.location, *readings(path.strip()))
            if self.source is not None:
                break
        self.query = {name.lower(): value for name, value in parse_qsl(query)}
        self.language = found["language"] or ""
        self.attributes = {
            "name": unescapeAll(found["name"]) or None,
            "title": found["title"] or None,
            "highlight-lines": self.query.get("highlight"),
        }

    def code_block(self, code: str, env: ParseEnv, lexer_hint: str = "") -> str:
        """Write the code that was selected, with the options of the query."""
        return code_block_with_options(
            code, self.language, self.attributes, self.query, self.location, env, lexer_hint
        )

    def missing(self, env: ParseEnv) -> str:
        """Report that there is no such file, and give what stands in the page."""
        advice = env.files.suggest(self.path)
        env.report(codes.CODESNIPPET_NOT_FOUND.at(self.location, f"there is no file `{self.path}`", advice))
        title = escape(env.setup.translate("warning") or "")
        notice = escape(env.setup.translate("codeIncludeNotFound") or "")
        return f'<div class="WARNING">\n{title}\n<p>{notice}</p>\n</div>\n'


def add_snippet_rule(md: MarkdownIt, keyword: str, render: Callable[[Snippet, str, ParseEnv], str]) -> None:
    """Add the rule for `[!KEYWORD…]` lines. `render` is called with the text of the file, if there is one."""
    pattern = _pattern(keyword)

    @starts(r"\[!")
    def rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
        found = match_line(state, line, pattern)
        if found and not silent:
            env = env_of(state)
            snippet = Snippet(found, env, line)
            if snippet.source is None:
                push_markup(state, snippet.missing(env))
            else:
                push_markup(state, render(snippet, snippet.source, env))
            state.line = line + 1
        return found is not None

    add_block_rule(md, f"{keyword}_snippet", rule)
