"""Turn the inline Markdown of source data into the HTML of the published form."""

import re
from functools import cache

from markdown_it import MarkdownIt


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("gfm-like", {"xhtmlOut": False})
    assert parser.linkify is not None
    parser.linkify.set({"fuzzy_link": False, "fuzzy_email": False})
    return parser


@cache
def to_html(text: str) -> str:
    """Render a note or description, with quotes and entities as MDN publishes them."""
    html = _parser().renderInline(text).replace("&#39;", "'").replace("&quot;", '"')
    return re.sub(r"&amp;(#?\w+;)", r"&\1", html)
