"""Code blocks, highlighted at build time."""

from collections.abc import Mapping
from functools import cache, lru_cache
from html import escape
from itertools import groupby
from typing import Any

from pygments.lexer import Lexer
from pygments.lexers import find_lexer_class_by_name, get_all_lexers
from pygments.token import STANDARD_TYPES

from docbuild.links.symbolic import scrub
from docbuild.markdown.toolkit import attributes

# Longer code is generated data, where colour helps little and a lexer may take long.
MAX_HIGHLIGHTED = 200_000

_ALIASES = {
    "xaml": "xml", "csproj": "xml", "xsd": "xml", "svg": "xml", "plist": "xml", "cshtml": "html", "razor": "html",
    "azurecli": "bash", "azurepowershell": "powershell", "dotnetcli": "bash", "cli": "bash", "cmd": "batch",
    "batchfile": "batch", "vb": "vb.net", "yml": "yaml", "jsonc": "json", "node": "javascript", "ps": "powershell",
    "console": "text", "output": "text",
}  # fmt: skip
_UNCOLOURED = ("", "w", "n", "p", "x", "err", "go")


def code_block(code: str, language: str, extra: Mapping[str, Any] | None = None, *, lexer_hint: str = "") -> str:
    """DocFX's markup. `lexer_hint` colours code that has no language, and so no class."""
    values = dict(extra or {})
    if language.lower().endswith("-interactive"):
        language = values["data-interactive"] = language[: -len("-interactive")]
    classes = " ".join(filter(None, (values.pop("class", None), language and f"lang-{language}")))
    body = _highlight(scrub(code), (language or lexer_hint).lower())
    return f"<pre><code{attributes({'class': classes or None} | values)}>{body}</code></pre>\n"


@lru_cache(maxsize=2048)
def _highlight(code: str, language: str) -> str:
    lexer = _lexer(_ALIASES.get(language, language)) if len(code) <= MAX_HIGHLIGHTED else None
    tokens = list(lexer.get_tokens_unprocessed(code)) if lexer else []
    # A few lexers drop text that they do not expect.
    if "".join(text for _, _, text in tokens) != code:
        return escape(code)
    pieces = []
    for style, run in groupby(tokens, key=lambda token: _style(token[1])):
        text = escape("".join(token[2] for token in run))
        pieces.append(f'<span class="{style}">{text}</span>' if style and text else text)
    return "".join(pieces)


@cache
def _style(kind: Any) -> str:
    while kind not in STANDARD_TYPES:
        kind = kind.parent
    return "" if STANDARD_TYPES[kind] in _UNCOLOURED else STANDARD_TYPES[kind]


@cache
def _lexer(language: str) -> Lexer | None:
    # Asking Pygments for a name that it lacks would search every installed package.
    return find_lexer_class_by_name(language)() if language in _languages() else None


@cache
def _languages() -> frozenset[str]:
    return frozenset(alias for _, aliases, _, _ in get_all_lexers(plugins=False) for alias in aliases) - {
        "text",
        "raw",
    }
