"""What the theme adds to a page's content. The model keeps DocFX's markup, for the templates of a site."""

import re
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.code_blocks import draw_code_blocks
from docbuild.theme.markup import ANY_ATTRIBUTES, attributes_of, classes_of, has_class

# Is told a formula that cannot be drawn, and why.
BadFormulaHandler = Callable[[str, str], None]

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
    if has_class(html, "math") or "lang-math" in html:
        from docbuild.theme.formulas import draw_formulas

        html = draw_formulas(html, on_bad_formula)
    html = draw_code_blocks(html)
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
