"""What the theme adds to a page's content. The model keeps DocFX's markup, for the templates of a site."""

import re
from collections.abc import Callable, Mapping
from html import escape, unescape
from typing import Any

from docbuild.system.lazy_regex import lazy_pattern

_MATH = lazy_pattern(
    r'<(?P<tag>span|div) class="math">\s*\\[(\[](?P<formula>[^<]*)\\[)\]]\s*</(?P=tag)>'
    r'|<pre><code class="lang-math">(?P<fenced>[^<]*)</code></pre>'
)
_MARKED_CODE = lazy_pattern(r'(<code [^>]*?\bhighlight-lines="([^"]*)"[^>]*>)(.*?)(?=</code>)', re.S)
_RANGE = lazy_pattern(r"(\d{1,9})\s*(-)?\s*(\d{1,9})?")
_SPAN_OF_LINES = lazy_pattern(r'(<span class="\w+">)([^<]*\n[^<]*)</span>')
_ALERT = lazy_pattern(r'(<div class="[^"]*">\n<h5>)(Note|Tip|Important|Warning|Caution)(?=</h5>)')
_UNNAMED_FRAME = lazy_pattern(r"<iframe(?![^>]*\b(?:title|aria-label)=)(?=[\s>])")
_TASK = lazy_pattern(r'<input disabled="disabled" type="checkbox"(?: checked="checked")?(?=>)')


def finish(html: str, words: Mapping[str, Any], on_bad_formula: Callable[[str, str], None]) -> str:
    """Most pages have none of these constructs, and pay only for looking."""
    if 'math">' in html:
        html = _MATH.sub(lambda found: _math(found, on_bad_formula), html)
    if 'highlight-lines="' in html:
        html = _MARKED_CODE.sub(lambda found: found[1] + _mark_lines(found[3], found[2]), html)
    if words.get("note") != "Note" or words.get("warning") != "Warning":
        html = _ALERT.sub(lambda found: found[1] + escape(str(words.get(found[2].lower()) or found[2])), html)
    if "<iframe" in html:
        html = _UNNAMED_FRAME.sub(lambda _: f'<iframe title="{escape(str(words.get("embedded", "")))}"', html)
    if "task-list-item" in html:
        html = _TASK.sub(lambda found: f'{found[0]} aria-label="{escape(str(words.get("task", "")))}"', html)
    return html


def _math(found: re.Match[str], on_bad_formula: Callable[[str, str], None]) -> str:
    from docbuild.theme.mathml import BadFormula, mathml

    tag, formula = found["tag"] or "div", unescape(found["formula"] or found["fenced"] or "").strip()
    try:
        return f'<{tag} class="math">{mathml(formula, "block" if tag == "div" else "inline")}</{tag}>'
    except BadFormula as fault:
        on_bad_formula(formula, str(fault))
        return found[0]


def _mark_lines(code: str, ranges: str) -> str:
    # A token may span lines, and a marked line must hold whole elements.
    code = _SPAN_OF_LINES.sub(
        lambda span: "\n".join(f"{span[1]}{line}</span>" for line in span[2].split("\n")), code
    )
    lines = code.split("\n")
    count = len(lines) - (re.sub("<[^>]*>", "", lines[-1]) == "")
    marked: set[int] = set()
    for first, dash, last in _RANGE.findall(ranges):
        marked.update(range(int(first), min(int(last or (count if dash else first)), count) + 1))
    ends = ["\n"] * (len(lines) - 1) + [""]
    return "".join(
        f'<mark class="line-highlight">{line}{end}</mark>' if number in marked else line + end
        for number, (line, end) in enumerate(zip(lines, ends, strict=True), 1)
    )
