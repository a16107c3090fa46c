"""The words of a piece of HTML."""

import re
from html import escape, unescape

from docbuild.links.placeholders import Placeholder, Xref, substitute
from docbuild.links.scan import ATTRIBUTES
from docbuild.system.lazy_regex import lazy_pattern

_TAG = lazy_pattern(rf"<!--.*?(?:-->|\Z)|</?[a-zA-Z]{ATTRIBUTES}>", re.S)


def plain_text(html: str) -> str:
    words = substitute(html, _words)
    return unescape(_TAG.sub("", words) if "<" in words else words).strip()


def _words(link: Placeholder, content: str) -> str:
    if not isinstance(link, Xref):
        return ""
    # The target's name is not known yet. `@name` is more often a word than a uid, so it stays.
    return content or link.options.get("text") or escape(link.written if link.written[:1] == "@" else link.uid)
