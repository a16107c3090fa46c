"""Find where, in a source's text, the external links of finished pages are written."""

import re
from collections.abc import Container, Iterator
from html import unescape
from itertools import islice
from urllib.parse import unquote

from docbuild.diagnostics.finding import Location
from docbuild.links.rewrite import with_root_url

_URL_START = re.compile(r"""https?://|(?<![\w/.@-])www\.|(?<![^\s("'<])/(?=\w)""", re.I)
_MAX_URL_LENGTH = 2048
_MAX_CANDIDATES = 24
_CLOSING_MARKS = {"<": ">", '"': '"', "'": "'", "(": ")"}
# Where a URL may stop within a word: before a closing mark, with any punctuation in front of it.
_URL_END = re.compile(r"""(?=[.,;:!?*_~]{0,5}(?:[)\]}<>"'`|,\\\u3000-\u303f\uff00-\uff65]|\Z))""")
_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")
_ENTITY = re.compile(r"&#?\w+;")
_FENCE = re.compile(r"[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?=[^`]*$)|~{3,})(.*)")
_CODE_SPAN = re.compile(r"(?<!`)(`{1,3})[^`]+\1(?!`)")
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.S)


def link_key(url: str) -> str:
    """Give a key that is the same for a URL as a source spells it and as a page has it."""
    return unquote(url)


def written_links(text: str, file: str, keys: Container[str], root_url: str) -> Iterator[tuple[str, Location]]:
    """Find the links in `text` that have one of the `keys`, and give each key with its location."""
    for line_number, line in enumerate(text.split("\n"), 1):
        position = 0
        while start := _URL_START.search(line, position):
            position = start.end()
            for written in _candidate_urls(line, start.start()):
                known_keys = [key for key in _possible_keys(written, root_url) if key in keys]
                if known_keys:
                    yield known_keys[0], Location(file, line_number, start.start() + 1, len(written))
                    position = start.start() + len(written)
                    break


def _candidate_urls(line: str, start: int) -> list[str]:
    """List what the URL that starts at `start` could be, the longest first."""
    rest = line[start : start + _MAX_URL_LENGTH]
    word = rest.split(None, 1)[0]
    candidates = [word[: end.start()] for end in islice(_URL_END.finditer(word, 1), _MAX_CANDIDATES)]
    # Within brackets or quotes a URL may have spaces.
    closing_mark = _CLOSING_MARKS.get(line[start - 1 : start])
    if closing_mark:
        candidates.append(rest.partition(closing_mark)[0])
    candidates.reverse()
    return candidates


def _possible_keys(written: str, root_url: str) -> list[str]:
    """List the keys of the links that a page may have made of this text."""
    url = _ESCAPE.sub(r"\1", written)
    url = _ENTITY.sub(lambda entity: unescape(entity[0]), url)
    if url.lower().startswith("www."):
        return [link_key(f"http://{url}"), link_key(f"https://{url}")]
    return [link_key(with_root_url(url, root_url))]


def without_code(markdown: str) -> str:
    """Blank out fenced code, code spans and comments, leaving all other text at its line and column."""
    lines = []
    open_fence = ""
    for line in markdown.split("\n"):
        fence = _FENCE.match(line)
        if open_fence:
            lines.append("")
            if fence and fence[1].startswith(open_fence) and not fence[2].strip():
                open_fence = ""
        elif fence:
            lines.append("")
            open_fence = fence[1]
        else:
            lines.append(_CODE_SPAN.sub(_blank, line))
    return _COMMENT.sub(_blank, "\n".join(lines))


def _blank(found: re.Match[str]) -> str:
    return re.sub(r"[^\n]", " ", found[0])
