"""Code blocks, highlighted at build time."""

from collections.abc import Mapping
from functools import lru_cache
from html import escape
from typing import Any

from docbuild.links.placeholders import strip_markers
from docbuild.markdown.rule_helpers import attributes

# Longer code is generated data, where colour helps little and a lexer may take long.
MAX_HIGHLIGHTED = 200_000
_MAX_REMEMBERED = 2000

_ALIASES = {
    "xaml": "xml", "csproj": "xml", "xsd": "xml", "svg": "xml", "plist": "xml", "cshtml": "html", "razor": "html",
    "azurecli": "bash", "azurepowershell": "powershell", "dotnetcli": "bash", "cli": "bash", "cmd": "batch",
    "batchfile": "batch", "vb": "vb.net", "yml": "yaml", "jsonc": "json", "node": "javascript", "ps": "powershell",
    "console": "text", "output": "text",
}  # fmt: skip
_PLAIN = ("", "text", "raw")


def code_block(code: str, language: str, extra: Mapping[str, Any] | None = None, *, lexer_hint: str = "") -> str:
    """DocFX's markup. `lexer_hint` colours code that has no language, and so no class."""
    if not extra and language.isalnum():
        return (
            f'<pre><code class="lang-{language}">{_highlight(strip_markers(code), language.lower())}</code></pre>\n'
        )
    values = dict(extra or {})
    if language.lower().endswith("-interactive"):
        language = values["data-interactive"] = language[: -len("-interactive")]
    classes = " ".join(filter(None, (values.pop("class", None), language and f"lang-{language}")))
    body = _highlight(strip_markers(code), (language or lexer_hint).lower())
    return f"<pre><code{attributes({'class': classes or None} | values)}>{body}</code></pre>\n"


def _highlight(code: str, language: str) -> str:
    language = _ALIASES.get(language, language)
    if language in _PLAIN or len(code) > MAX_HIGHLIGHTED:
        return escape(code)
    return _remembered(code, language) if len(code) <= _MAX_REMEMBERED else _colour(code, language)


def _colour(code: str, language: str) -> str:
    # Pygments takes long to import, and many pages have no code to colour.
    from docbuild.markdown.highlighting.highlighter import colour

    return colour(code, language)


_remembered = lru_cache(maxsize=2048)(_colour)
