"""A shortcut for runs that hold only the commonest inline constructs, each in its most ordinary form.

One pattern finds them all. Whatever needs no page around it becomes HTML at once; links, tags and cross references
get the tokens that their rules would make. At the first doubt the whole run is left to the inline parser.
"""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from markdown_it.common.utils import escapeHtml, normalizeReference

from docbuild.formats.fast_path import FastPathMiss
from docbuild.markdown.fast.token import Token
from docbuild.markdown.rules.links import encode_url

References = Mapping[str, Mapping[str, Any]]

# The rules whose work is done here, or whose every start is among `_DOUBTS`.
_COVERED = (
    "newline", "escape", "backticks", "emphasis", "link", "image", "include", "count_brackets", "autolink",
    "html_inline", "xref", "entity", "bare_link", "spaced_link",
)  # fmt: skip
_PUNCTUATION = r"!-/:-@\[-`{-~"
_LABEL = r"\[(?P<label>(?:[^\[\]`\\<]++|`[^`\[\]]++`)++)\]"
_DELIMITER = (
    # Only delimiters that can open and not close, or the reverse. A lone `*` or an `_` within a word is text.
    r"{0}(?:(?<![^ \n]{0}){0}?+(?![\s*_])(?=.)(?P<opens{1}>)"
    r"|(?<=[{2}]{0}){0}?+(?=[^\W_])(?P<opens_word{1}>)"
    r"|(?<=[^\s*_]{0}){0}?+(?![^ \n])(?P<closes{1}>)"
    r"|(?<=[^\W_]{0}){0}?+(?!{0})(?=[{2}])(?P<closes_word{1}>)"
    r"|{3}(?P<text{1}>))"
)
# Each starts with a literal character, so that the search skips other text quickly. An empty group names it.
_CONSTRUCTS = (
    r"`(?P<ticks>`*+)(?P<content>(?:[^`]++|(?!`(?P=ticks)(?!`))`++)++)`(?P=ticks)(?P<code>)",
    _DELIMITER.format(r"\*", "1", _PUNCTUATION, r"(?<= \*)(?= )"),
    _DELIMITER.format("_", "2", _PUNCTUATION, r"(?<=[^\W_]_)(?=[^\W_])"),
    rf"{_LABEL}(?:\((?P<url>[^\x00-\x20\x7f()<\\&]++)\)|\[(?P<reference>[\w .-]++)\])(?P<link>)",
    rf"\\[{_PUNCTUATION}](?P<escape>)",
    r"\\[^\W_](?P<text>)",
    r"<xref:(?P<uid>[^>\n\"']{1,2000}+)>(?P<xref>)",
)
_RAW_TAG = r"""<(?:/[a-z][a-z0-9]*+|[a-z][a-z0-9]*+(?: [A-Za-z][A-Za-z-]*+="[^"]*+")*+ ?/?)>(?P<tag>)"""
# The starts of everything else that those rules would act on. These have no group.
_DOUBTS = (
    "`", r"\*", "_", r"\[", r"!\[", r"\\", "<[^ ]", "&[#A-Za-z][A-Za-z0-9]*+;", "@[A-Za-z\"']",
    "://", r":(?<=mailto:)", r":(?<=tel:)", r"\.(?<=www\.)", "\n(?<= \n)", "\n *+\t",
)  # fmt: skip
_INDENTED_LINE = "\n ++(?P<line>)"
_TEXT = {"text", "text1", "text2"}
_OPENERS = {"opens1", "opens2", "opens_word1", "opens_word2"}
_CLOSERS = {"closes1", "closes2", "closes_word1", "closes_word2"}
_TAGS = {1: "em", 2: "strong"}
# The longest run whose tokens are kept for the next equal one.
_MAX_REMEMBERED = 1000


class CommonRuns:
    """Parses the common runs. `starts` has the patterns at which each inline rule can start, by the rule's name."""

    def __init__(self, starts: Mapping[str, Sequence[str]], *, raw_html: bool, hard_breaks: bool) -> None:
        # The first choice that matches wins, so whatever another rule might take is a doubt.
        choices = [pattern for name, patterns in starts.items() if name not in _COVERED for pattern in patterns]
        if hard_breaks:
            choices.append("\n")
        choices += _CONSTRUCTS
        if raw_html:
            choices.append(_RAW_TAG)
        choices += [*_DOUBTS, _INDENTED_LINE]
        self._pattern = re.compile("|".join(dict.fromkeys(choices)))
        self._remembered = lru_cache(maxsize=4096)(self._parse)

    def is_plain(self, content: str) -> bool:
        """Tell whether the run is one line with no construct in it."""
        return "\n" not in content and not self._pattern.search(content)

    def children(self, content: str, references: References | None) -> list[Token] | None:
        """Give the run's tokens, which equal runs share. None if it needs the inline parser."""
        if len(content) > _MAX_REMEMBERED or (references and "][" in content):
            return self._parse(content, references)
        return self._remembered(content)

    def _parse(self, content: str, references: References | None = None) -> list[Token] | None:
        tokens: list[Token] = []
        try:
            self._scan(content, 0, len(content), tokens, references or {})
        except FastPathMiss:
            return None
        return tokens

    def _scan(self, content: str, position: int, end: int, tokens: list[Token], references: References) -> None:
        """Add the tokens of `content[position:end]`. Raises FastPathMiss."""
        html: list[str] = []
        opened: list[str] = []
        raw_links = 0
        part = content[position:end]
        escape = escapeHtml if "&" in part or "<" in part or ">" in part or '"' in part else str
        for found in self._pattern.finditer(content, position, end):
            kind = found.lastgroup
            if kind is None:
                raise FastPathMiss
            if kind in _TEXT:
                continue
            start = found.start()
            html.append(escape(content[position:start]))
            position = found.end()
            if kind == "code":
                html.append(f"<code>{escape(_code(found['content']))}</code>")
            elif kind in _OPENERS:
                opened.append(found[0])
                html.append(f"<{_TAGS[position - start]}>")
            elif kind in _CLOSERS:
                if not opened or opened.pop() != found[0]:
                    raise FastPathMiss
                html.append(f"</{_TAGS[position - start]}>")
            elif kind == "line":
                html.append("\n")
            elif kind == "escape":
                html.append(escape(found[0][1]))
            else:
                tokens.append(_markup(html))
                html = []
                if kind == "link":
                    tokens.append(_link(found, references))
                    self._scan(content, start + 1, found.end("label"), tokens, references)
                    tokens.append(Token("link_close", "a", -1))
                elif kind == "tag":
                    if found[0].startswith(("<a ", "<a>")):
                        raw_links += 1
                    elif found[0] == "</a>":
                        raw_links -= 1
                    tokens.append(Token("html_inline", "", 0, content=found[0], meta={"offset": start}))
                else:
                    meta = {"offset": start, "in_link": raw_links > 0}
                    tokens.append(Token("xref", "", 0, info=found["uid"], markup=found[0], meta=meta))
        if opened:
            raise FastPathMiss
        html.append(escape(content[position:end]))
        tokens.append(_markup(html))


def _markup(html: list[str]) -> Token:
    return Token("markup", "", 0, {}, None, 0, None, "".join(html))


def _code(content: str) -> str:
    content = content.replace("\n", " ")
    is_padded = content[0] == " " and content[-1] == " " and content.strip(" ")
    return content[1:-1] if is_padded else content


def _link(found: re.Match[str], references: References) -> Token:
    if found["url"]:
        start, end = found.span("url")
        return Token("link_open", "a", 1, {"href": encode_url(found["url"])}, meta={"span": (start, end - start)})
    definition = references.get(normalizeReference(found["reference"]))
    if not definition:
        raise FastPathMiss
    values = {"href": definition["href"]}
    if definition["title"]:
        values["title"] = definition["title"]
    return Token("link_open", "a", 1, values, meta={"span": (found.start(), len(found[0]))})
