"""Draw the titles, line numbers and marked lines that the attributes of a `<code>` ask for."""

import re
from html import escape

from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.markup import ANY_ATTRIBUTES, attributes_of

# The tags round a line that each attribute names. Of several, the last wins.
_MARKS = {
    "highlight-lines": ('<mark class="line-highlight">', "</mark>"),
    "data-added-lines": ('<ins class="line-highlight">', "</ins>"),
    "data-removed-lines": ('<del class="line-highlight">', "</del>"),
}
_ATTRIBUTES = (*_MARKS, "data-first-line", "data-title")

_BLOCK = lazy_pattern(
    rf"(?P<start>(?P<pre><pre(?:\s[^>]*)?>)?<code{ANY_ATTRIBUTES}>)(?P<code>.*?)(?P<end></code>(?(pre)(?:</pre>)?))",
    re.S,
)
_LINE_RANGE = lazy_pattern(r"(\d{1,9})\s*(-)?\s*(\d{1,9})?")
_TOKEN_OVER_LINES = lazy_pattern(r'(?P<start_tag><span class="\w+">)(?P<text>[^<]*\n[^<]*)</span>')


def draw_code_blocks(html: str) -> str:
    # Each name has one of these, and most pages have neither.
    if ("-line" not in html and "data-title" not in html) or not any(name in html for name in _ATTRIBUTES):
        return html
    return _BLOCK.sub(_draw, html)


def _draw(block: re.Match[str]) -> str:
    attributes = attributes_of(block)
    code = block["code"]
    if "data-first-line" in attributes or not attributes.keys().isdisjoint(_MARKS):
        code = _draw_lines(code, attributes)
    html = block["start"] + code + block["end"]
    title = attributes.get("data-title")
    if title and block["end"].endswith("</pre>"):
        return f'<figure class="db-listing"><figcaption>{escape(title)}</figcaption>{html}</figure>'
    return html


def _draw_lines(code: str, attributes: dict[str, str]) -> str:
    # A token may span lines, and a marked line must hold whole elements.
    *whole_lines, rest = _TOKEN_OVER_LINES.sub(_one_span_a_line, code).split("\n")
    lines = [f"{line}\n" for line in whole_lines]
    if re.sub("<[^>]*>", "", rest):
        lines.append(rest)
        rest = ""
    first = attributes.get("data-first-line", "")
    if first.isdecimal():
        lines = _numbered(lines, int(first[:9]))
    tags: dict[int, tuple[str, str]] = {}
    for name, pair in _MARKS.items():
        tags |= dict.fromkeys(_line_numbers(attributes.get(name, ""), len(lines)), pair)
    for number, (start_tag, end_tag) in tags.items():
        lines[number - 1] = start_tag + lines[number - 1] + end_tag
    return "".join(lines) + rest


def _numbered(lines: list[str], first: int) -> list[str]:
    """Start each line with its number. That is an attribute, so it is not copied or searched with the code."""
    width = len(str(first + len(lines) - 1))
    return [
        f'<span class="db-line-number" data-line="{number:>{width}}"></span>{line}'
        for number, line in enumerate(lines, first)
    ]


def _one_span_a_line(token: re.Match[str]) -> str:
    return "\n".join(f"{token['start_tag']}{line}</span>" for line in token["text"].split("\n"))


def _line_numbers(ranges: str, line_count: int) -> set[int]:
    """Read ranges such as `1,3-5,8-`."""
    numbers: set[int] = set()
    for first, dash, last in _LINE_RANGE.findall(ranges):
        if not last:
            last = line_count if dash else first
        numbers.update(range(max(int(first), 1), min(int(last), line_count) + 1))
    return numbers
