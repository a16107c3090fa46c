"""The words of a piece of HTML."""

import re
from html import escape, unescape

from docbuild.links.placeholders import Placeholder, Xref, substitute
from docbuild.links.scan import ATTRIBUTES
from docbuild.system.lazy_regex import lazy_pattern

_TAG = lazy_pattern(rf"<!--.*?(?:-->|\Z)|</?[a-zA-Z]{ATTRIBUTES}>", re.S)


def plain_text(html: str) -> str:
    """Return the text of HTML, without its tags, comments and placeholders."""
    text = substitute(html, _words)
    if "<" in text:
        text = _TAG.sub("", text)
    return unescape(text).strip()


def _words(link: Placeholder, content: str) -> str:
    if not isinstance(link, Xref):
        return ""
    # The target's name is not known yet. `@name` is more often a word than a uid, so it stays.
    fallback = link.written if link.written.startswith("@") else link.uid
    return content or link.options.get("text") or escape(fallback)
