"""Find where, in a source's text, the outside links of finished pages are written."""

import re
from collections.abc import Container, Iterator
from html import unescape
from itertools import islice
from urllib.parse import unquote

from docbuild.diagnostics.finding import Location
from docbuild.links.rewrite import with_root_url

_START = re.compile(r"""https?://|(?<![\w/.@-])www\.|(?<![^\s("'<])/(?=\w)""", re.I)
_LONGEST = 2048
# Where an address may stop within a word: before a closing mark, with any punctuation in front of it.
_END = re.compile(r"""(?=[.,;:!?*_~]{0,5}(?:[)\]}<>"'`|,\\\u3000-\u303f\uff00-\uff65]|\Z))""")
_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")
_ENTITY = re.compile(r"&#?\w+;")
_FENCE = re.compile(r"[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?=[^`]*$)|~{3,})(.*)")
_CODE_SPAN = re.compile(r"(?<!`)(`{1,3})[^`]+\1(?!`)")
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.S)


def link_key(url: str) -> str:
    """The same for an address as it is written and as a page has it."""
    return unquote(url)


def written_links(text: str, file: str, keys: Container[str], root_url: str) -> Iterator[tuple[str, Location]]:
    """The places of those with one of the `keys`."""
    for number, line in enumerate(text.split("\n"), 1):
        position = 0
        while start := _START.search(line, position):
            position = start.end()
            for written in _readings(line, start.start()):
                plain = _ENTITY.sub(lambda entity: unescape(entity[0]), _ESCAPE.sub(r"\1", written))
                forms = (
                    [f"http://{plain}", f"https://{plain}"]
                    if plain[0] in "wW"
                    else [with_root_url(plain, root_url)]
                )
                if key := next((key for key in map(link_key, forms) if key in keys), None):
                    yield key, Location(file, number, start.start() + 1, len(written))
                    position = start.start() + len(written)
                    break


def _readings(line: str, start: int) -> list[str]:
    """What the address that starts here could be, the longest first."""
    rest = line[start : start + _LONGEST]
    word = rest.split(None, 1)[0]
    readings = [word[: end.start()] for end in islice(_END.finditer(word, 1), 24)][::-1]
    # Within brackets or quotes it may have spaces.
    closer = {"<": ">", '"': '"', "'": "'", "(": ")"}.get(line[start - 1 : start])
    return [rest.partition(closer)[0], *readings] if closer else readings


def without_code(markdown: str) -> str:
    """With blanks for fenced code, code spans and comments, so that every position stays."""

    def blank(found: re.Match[str]) -> str:
        return re.sub(r"[^\n]", " ", found[0])

    lines, fence = [], ""
    for line in markdown.split("\n"):
        mark = _FENCE.match(line)
        lines.append("" if fence or mark else _CODE_SPAN.sub(blank, line))
        if mark and not fence:
            fence = mark[1]
        elif mark and mark[1].startswith(fence) and not mark[2].strip():
            fence = ""
    return _COMMENT.sub(blank, "\n".join(lines))
