"""Make the HTML of a note safe. Other tags are shown as text, since `<track>` is often just a word."""

import re
from functools import lru_cache
from html import escape, unescape

from docbuild.links.placeholders import strip_markers
from docbuild.system.serialization import Html

_ALLOWED_TAG = re.compile(r"<(/?)(code|kbd|em|strong|a)(\s[^<>]*)?(/?)>", re.I)
_HREF = re.compile(r"""\bhref\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))""", re.I)
_BUG = re.compile(r"https://(?:crbug\.com|bugzil\.la|webkit\.org/b)/(\d+)")
_SAFE_URL = re.compile(r"https?://|[^:]*(?:[/?#]|$)", re.I)


@lru_cache(maxsize=8192)
def sanitise(note: str) -> Html:
    """Keep the five allowed elements and a safe `href`, escape the rest, and close what is left open."""
    note = strip_markers(note)
    pieces: list[str] = []
    opened: list[str] = []
    position = 0
    for tag in _ALLOWED_TAG.finditer(note):
        pieces.append(escape(unescape(note[position : tag.start()])))
        position = tag.end()
        leading_slash, name, attributes, trailing_slash = tag.groups("")
        name = name.lower()
        # The data has `<code/>` for `</code>`.
        if leading_slash or trailing_slash:
            while name in opened:
                pieces.append(f"</{opened.pop()}>")
        else:
            opened.append(name)
            pieces.append(f"<a{_href(attributes)}>" if name == "a" else f"<{name}>")
    pieces.append(escape(unescape(note[position:])))
    pieces.extend(f"</{name}>" for name in reversed(opened))
    return Html("".join(pieces))


def bug_link(url: str) -> str:
    """Write an `impl_url` as a note."""
    bug = _BUG.match(url)
    text = f"bug {bug[1]}" if bug else url
    return f'<a href="{escape(url)}">{escape(text)}</a>'


def is_safe_url(url: str) -> bool:
    """Tell whether the URL is relative or uses HTTP, and so can run no script."""
    return _SAFE_URL.match(url) is not None


def _href(attributes: str) -> str:
    found = _HREF.search(attributes)
    if not found:
        return ""
    url = unescape(found[1] or found[2] or found[3] or "")
    return f' href="{escape(url)}"' if url and is_safe_url(url) else ""
