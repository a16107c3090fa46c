"""Code blocks, highlighted at build time."""

import re
from collections.abc import Mapping
from functools import lru_cache
from html import escape
from typing import Any

from docbuild.links.placeholders import strip_markers
from docbuild.markdown.html import attributes
from docbuild.system.lazy_regex import lazy_pattern

# Longer code is generated data, where highlighting helps little and a lexer may take long.
MAX_HIGHLIGHTED = 200_000
_MAX_REMEMBERED = 2000

_ALIASES = {
    "xaml": "xml", "csproj": "xml", "xsd": "xml", "svg": "xml", "plist": "xml", "cshtml": "html", "razor": "html",
    "azurecli": "bash", "azurepowershell": "powershell", "dotnetcli": "bash", "cli": "bash", "cmd": "batch",
    "batchfile": "batch", "vb": "vb.net", "yml": "yaml", "jsonc": "json", "node": "javascript", "ps": "powershell",
    "console": "text", "output": "text",
}  # fmt: skip
_PLAIN = ("", "text", "raw")
# Lines of `key: plain value` at the margin, none of which bears on the colours of the next.
_FLAT_YAML = lazy_pattern(r"(?:(?:\w[\w .-]{0,80}+:(?: ++[\w($][\w .,()\[\]`$/+-]{0,200}+)?+)?+\n)++", re.A)


def code_block(code: str, language: str, extra: Mapping[str, Any] | None = None, *, lexer_hint: str = "") -> str:
    """Write a code block in DocFX's markup, with `extra` as attributes of its `<code>`.

    `lexer_hint` picks the lexer for code that has no language, and so gets no class.
    """
    code = strip_markers(code)
    if not extra and language.isalnum():
        return f'<pre><code class="lang-{language}">{_highlight(code, language.lower())}</code></pre>\n'
    values = dict(extra or {})
    if language.lower().endswith("-interactive"):
        language = language[: -len("-interactive")]
        values["data-interactive"] = language
    classes = values.pop("class", "")
    if language:
        classes = f"{classes} lang-{language}".lstrip()
    body = _highlight(code, (language or lexer_hint).lower())
    return f"<pre><code{attributes({'class': classes or None} | values)}>{body}</code></pre>\n"


def _highlight(code: str, language: str) -> str:
    language = _ALIASES.get(language, language)
    if language in _PLAIN or len(code) > MAX_HIGHLIGHTED:
        return escape(code)
    if language == "yaml" and _FLAT_YAML.fullmatch(code):
        # The lexer for YAML is the slowest of the common ones, and such lines recur in many blocks.
        return "".join([_remembered(line, language) for line in code.splitlines(keepends=True)])
    return _remembered(code, language) if len(code) <= _MAX_REMEMBERED else _run_lexer(code, language)


def _run_lexer(code: str, language: str) -> str:
    # Pygments takes long to import, and many pages have no code to highlight.
    from docbuild.markdown.highlighting.highlighter import highlight

    return highlight(code, language)


_remembered = lru_cache(maxsize=2048)(_run_lexer)
