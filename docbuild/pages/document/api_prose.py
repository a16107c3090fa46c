"""What is special about the prose in API files, which a tool has made from comments."""

import re
from html import unescape
from typing import NamedTuple

from docbuild.links.placeholders import strip_markers
from docbuild.markdown.highlight import code_block
from docbuild.system.serialization import Html

_PLAIN_CODE_BLOCK = re.compile(r'<pre><code class="lang-(\w+)">([^<]*)</code></pre>')


class ApiProse(NamedTuple):
    # Whether the file has `shouldSkipMarkup`, so that its prose is HTML and not Markdown.
    skips_markup: bool


def as_html_block(html: str) -> str:
    """Wrap HTML so that Markdown leaves all of it alone. A blank line would end the block."""
    return "<div>" + re.sub(r"\n(?=[ \t]*\n)", "&#10;", html.strip()) + "</div>"


def with_highlighted_code(html: Html) -> Html:
    """Highlight the code of `<code>` tags, which reaches the file as HTML and not as a fence."""
    if "<pre>" not in html:
        return html

    def highlighted(block: re.Match[str]) -> str:
        has_links = strip_markers(block[2]) != block[2]
        return block[0] if has_links else code_block(unescape(block[2]), block[1]).rstrip()

    return Html(_PLAIN_CODE_BLOCK.sub(highlighted, html))
