"""What the theme adds to a page's content. The model keeps DocFX's markup, for the templates of a site."""

import re
from collections.abc import Callable, Mapping
from html import escape, unescape
from typing import Any

from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.markup import ANY_ATTRIBUTES, attributes_of, classes_of, has_class

# Is told a formula that cannot be drawn, and why.
BadFormulaHandler = Callable[[str, str], None]

_DELIMITED_MATH = lazy_pattern(
    rf"<(?P<tag>span|div){ANY_ATTRIBUTES}>\s*\\[(\[](?P<formula>[^<]*)\\[)\]]\s*</(?P=tag)>"
)
_CODE_BLOCK_OF_TEXT = lazy_pattern(rf"<pre(?:\s[^>]*)?><code{ANY_ATTRIBUTES}>(?P<formula>[^<]*)</code></pre>")
_CODE = lazy_pattern(rf"(?P<start_tag><code{ANY_ATTRIBUTES}>)(?P<code>.*?)(?=</code>)", re.S)
_LINE_RANGE = lazy_pattern(r"(\d{1,9})\s*(-)?\s*(\d{1,9})?")
_TOKEN_OVER_LINES = lazy_pattern(r'(?P<start_tag><span class="\w+">)(?P<text>[^<]*\n[^<]*)</span>')
_ALERT_TITLE = lazy_pattern(
    rf"(?P<start_tags><div{ANY_ATTRIBUTES}>\s*<h5(?:\s[^>]*)?>)(?P<title>Note|Tip|Important|Warning|Caution)(?=</h5>)"
)
_ALIGNED_CELL = lazy_pattern(r'<(t[hd])((?:\s[^<>]*?)?) style="text-align: (left|center|right);"')
_FRAME = lazy_pattern(rf"<iframe{ANY_ATTRIBUTES}>")
_INPUT = lazy_pattern(rf"<input{ANY_ATTRIBUTES}>")


def finish(html: str, words: Mapping[str, Any], on_bad_formula: BadFormulaHandler) -> str:
    """Draw formulas, mark highlighted lines, translate alert titles, and name things for screen readers.

    Most pages have none of these, so each step comes after a quick test.
    """
    if has_class(html, "math"):
        html = _DELIMITED_MATH.sub(lambda element: _draw_delimited_math(element, on_bad_formula), html)
    if "lang-math" in html:
        html = _CODE_BLOCK_OF_TEXT.sub(lambda element: _draw_fenced_math(element, on_bad_formula), html)
    if "highlight-lines" in html:
        html = _CODE.sub(_mark_highlighted_lines, html)
    if words.get("note") != "Note" or words.get("warning") != "Warning":
        html = _ALERT_TITLE.sub(lambda alert: _translate_alert_title(alert, words), html)
    if "text-align" in html:
        # A strict Content Security Policy forbids the `style` attribute.
        html = _ALIGNED_CELL.sub(r'<\1\2 data-align="\3"', html)
    if "<iframe" in html:
        html = _FRAME.sub(lambda tag: _name_frame(tag, str(words.get("embedded", ""))), html)
    if "task-list-item" in html:
        html = _INPUT.sub(lambda tag: _name_task_checkbox(tag, str(words.get("task", ""))), html)
    return html


def _draw_delimited_math(element: re.Match[str], on_bad_formula: BadFormulaHandler) -> str:
    if "math" not in classes_of(element):
        return element[0]
    tag = element["tag"]
    drawn = _to_mathml(element["formula"], "block" if tag == "div" else "inline", on_bad_formula)
    return f"<{tag}{element['attributes']}>{drawn}</{tag}>" if drawn else element[0]


def _draw_fenced_math(element: re.Match[str], on_bad_formula: BadFormulaHandler) -> str:
    if "lang-math" not in classes_of(element):
        return element[0]
    drawn = _to_mathml(element["formula"], "block", on_bad_formula)
    return f'<div class="math">{drawn}</div>' if drawn else element[0]


def _to_mathml(escaped_formula: str, display: str, on_bad_formula: BadFormulaHandler) -> str | None:
    from docbuild.theme.mathml import BadFormula, mathml

    formula = unescape(escaped_formula).strip()
    try:
        return mathml(formula, display)
    except BadFormula as fault:
        on_bad_formula(formula, str(fault))
        return None


def _mark_highlighted_lines(element: re.Match[str]) -> str:
    ranges = attributes_of(element).get("highlight-lines")
    if ranges is None:
        return element[0]
    # A token may span lines, and a marked line must hold whole elements.
    lines = _TOKEN_OVER_LINES.sub(_one_span_a_line, element["code"]).split("\n")
    last_line_is_empty = re.sub("<[^>]*>", "", lines[-1]) == ""
    marked = _line_numbers(ranges, len(lines) - 1 if last_line_is_empty else len(lines))
    pieces = [element["start_tag"]]
    for number, line in enumerate(lines, 1):
        if number < len(lines):
            line += "\n"
        pieces.append(f'<mark class="line-highlight">{line}</mark>' if number in marked else line)
    return "".join(pieces)


def _one_span_a_line(token: re.Match[str]) -> str:
    return "\n".join(f"{token['start_tag']}{line}</span>" for line in token["text"].split("\n"))


def _line_numbers(ranges: str, line_count: int) -> set[int]:
    """Read ranges such as `1,3-5,8-`."""
    numbers: set[int] = set()
    for first, dash, last in _LINE_RANGE.findall(ranges):
        if not last:
            last = line_count if dash else first
        numbers.update(range(int(first), min(int(last), line_count) + 1))
    return numbers


def _translate_alert_title(alert: re.Match[str], words: Mapping[str, Any]) -> str:
    if not classes_of(alert):
        return alert[0]
    title = words.get(alert["title"].lower()) or alert["title"]
    return alert["start_tags"] + escape(str(title))


def _name_frame(tag: re.Match[str], name: str) -> str:
    attributes = attributes_of(tag)
    if "title" in attributes or "aria-label" in attributes:
        return tag[0]
    return f'<iframe title="{escape(name)}"{tag["attributes"]}>'


def _name_task_checkbox(tag: re.Match[str], name: str) -> str:
    attributes = attributes_of(tag)
    is_task = attributes.get("type") == "checkbox" and "disabled" in attributes
    if not is_task or "aria-label" in attributes:
        return tag[0]
    return f'<input{tag["attributes"].removesuffix("/")} aria-label="{escape(name)}">'
