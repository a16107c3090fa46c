"""Make the HTML of a note safe. Other tags are shown as text, since `<track>` is often just a word."""

import re
from functools import lru_cache
from html import escape, unescape

from docbuild.links.placeholders import strip_markers
from docbuild.system.serialization import Html

_ALLOWED_TAG = re.compile(r"<(/?)(code|kbd|em|strong|a)(\s[^<>]*)?(/?)>", re.I)
_HREF = re.compile(r"""\bhref\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))""", re.I)
_BUG = re.compile(r"https://(?:crbug\.com|bugzil\.la|webkit\.org/b)/(\d+)")
_SAFE_ADDRESS = re.compile(r"https?://|[^:]*(?:[/?#]|$)", re.I)


@lru_cache(maxsize=8192)
def sanitise(note: str) -> Html:
    note = strip_markers(note)
    pieces: list[str] = []
    opened: list[str] = []
    position = 0
    for tag in _ALLOWED_TAG.finditer(note):
        pieces.append(escape(unescape(note[position : tag.start()])))
        position, name = tag.end(), tag[2].lower()
        # The data has `<code/>` for `</code>`.
        if tag[1] or tag[4]:
            while name in opened:
                pieces.append(f"</{opened.pop()}>")
        else:
            opened.append(name)
            pieces.append(f"<a{_href(tag[3] or '')}>" if name == "a" else f"<{name}>")
    closers = (f"</{name}>" for name in reversed(opened))
    return Html("".join([*pieces, escape(unescape(note[position:])), *closers]))


def bug_link(url: str) -> str:
    """The note that an `impl_url` stands for."""
    bug = _BUG.match(url)
    return f'<a href="{escape(url)}">{f"bug {bug[1]}" if bug else escape(url)}</a>'


def is_safe_address(address: str) -> bool:
    return _SAFE_ADDRESS.match(address) is not None


def _href(attributes: str) -> str:
    found = _HREF.search(attributes)
    address = unescape(found[1] or found[2] or found[3] or "") if found else ""
    return f' href="{escape(address)}"' if address and is_safe_address(address) else ""
