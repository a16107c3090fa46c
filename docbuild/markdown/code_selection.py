"""Pick lines out of a source file: by tag, region or number."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from msgspec import Struct

from docbuild.system.lazy_regex import lazy_pattern


class _Style(Struct, frozen=True):
    """The lines that open and close a tagged part of a file. The group of each pattern is the tag."""

    opening: re.Pattern[str]
    closing: re.Pattern[str]
    # Whether a closing line has no name, and ends the last part that was opened.
    nests: bool = False


def _comment(start: str, end: str = "") -> _Style:
    def marker(slash: str) -> re.Pattern[str]:
        return lazy_pattern(rf"{re.escape(start)}\s*+<\s*+{slash}\s*+([\w.-]+)\s*+>\s*+{re.escape(end)}", re.I)

    return _Style(marker(""), marker("/"))


_SLASHES = _comment("//")
_MARKUP = _comment("<!--", "-->")
_HASH = _comment("#")
_QUOTE = _comment("'")
_DASHES = _comment("--")
_REM = _comment("rem")
_PERCENT = _comment("%")
_SEMICOLON = _comment(";")
_CSS = _comment("/*", "*/")
_REGION = _Style(lazy_pattern(r"#\s*region\b\s*(.*)", re.I), lazy_pattern(r"#\s*end\s*region\b().*", re.I), True)
# The regions that editors fold in other languages. Prose starts with `region` too, so more words need `#region`.
_REGION_COMMENT = r"(?://|<!--|/\*|--|::|rem\b|[%;']|#\s*+pragma\b|#)?\s*+"
_FOLDED_REGION = _Style(
    lazy_pattern(rf"{_REGION_COMMENT}(?:#region\b|#?(?<=.)region(?=\s++[\w.-]++\s*+(?:-->|\*/)?$))\s*+(.*)", re.I),
    lazy_pattern(rf"{_REGION_COMMENT}#?(?<=.)end\s?region\b().*", re.I),
    nests=True,
)
_INDENT = lazy_pattern(r"^[ \t]+")
_ALL_STYLES = (_SLASHES, _MARKUP, _HASH, _QUOTE, _DASHES, _REM, _PERCENT, _SEMICOLON, _CSS, _REGION)

# Each language is its main name, then its aliases and extensions.
_LANGUAGES = {
    (_SLASHES, _REGION): "csharp cs",
    (_SLASHES, _MARKUP, _REGION): "cshtml aspx-cs aspx-csharp",
    (_SLASHES,): "cpp c c++ h hpp cc m objc obj-c objective-c objectivec, fsharp fs fsi fsx, java gradle,"
    " javascript js node json, typescript ts, go golang, rust rs, swift, scala, d dlang, cuda cu cuh, pascal pas,"
    " actionscript as, arduino ino, assembly asm nasm, processing pde, smalltalk st",
    (_SLASHES, _MARKUP): "react tsx, php",
    (_MARKUP,): "xml xsl xslt xsd wsdl csdl edmx, xaml, html jsp asp aspx ascx, handlebars hbs",
    (_MARKUP, _QUOTE, _REGION): "vbhtml aspx-vb",
    (_MARKUP, _HASH): "ruby rb ru erb",
    (_HASH,): "python py, shell sh bash, powershell ps1 posh, perl pl, r",
    (_QUOTE, _REGION): "vb vbnet vbscript vbs vba bas",
    (_DASHES,): "sql, lua, haskell hs",
    (_REM,): "batchfile bat cmd",
    (_PERCENT,): "erlang erl, matlab",
    (_SEMICOLON,): "lisp lsp",
    (_CSS,): "css",
}
_BY_NAME = {
    name: (language.split()[0], styles)
    for styles, languages in _LANGUAGES.items()
    for language in languages.split(",")
    for name in language.split()
}
# A file with no extension is a script or markup.
_BY_NAME[""] = _BY_NAME["ruby"]


def extension_of(path: str) -> str:
    return posixpath.splitext(path)[1][1:].lower()


def main_name(language: str) -> str | None:
    """Give the main name of a language that is named by an alias or an extension. None if it is not known."""
    return _BY_NAME[language][0] if language in _BY_NAME else None


@dataclass
class Tagged:
    """The result of looking for a tag. If it is missing, `lines` is None and `tags` has those that the file has."""

    lines: list[str] | None = None
    tags: list[str] = field(default_factory=list)


# Pages quote one file many times.
@lru_cache(maxsize=8)
def split_lines(text: str) -> list[str]:
    return text.removesuffix("\n").split("\n") if text else []


def select_tag(source: str, tag: str, language: str) -> Tagged:
    """Select the lines between a tag's markers, less the markers of other tags."""
    result = Tagged()
    lines = split_lines(source)
    styles = _BY_NAME[language][1] if language in _BY_NAME else _ALL_STYLES
    for style in (*styles, _FOLDED_REGION):
        spans, markers = _find_tags(source, style)
        for name in (tag.lower(), f"snippet{tag.lower()}"):
            if name in spans:
                return Tagged([lines[number] for number in range(*spans[name]) if number not in markers])
        result.tags += spans
    return result


@lru_cache(maxsize=32)
def _find_tags(source: str, style: _Style) -> tuple[dict[str, tuple[int, int]], set[int]]:
    """Give the first and last line of each tag by its name in lower case, and the lines that are markers."""
    spans = {}
    markers = set()
    opened: list[tuple[str, int]] = []
    starts: dict[str, int] = {}
    for number, line in enumerate(map(str.strip, split_lines(source))):
        if found := style.opening.fullmatch(line):
            name = found[1].removesuffix("-->").removesuffix("*/").strip().strip('"').lower()
            opened.append((name, number))
            starts[name] = number
        elif found := style.closing.fullmatch(line):
            name = found[1].lower()
            if style.nests and opened:
                name, start = opened.pop()
                starts[name] = start
            if name in starts:
                spans[name] = starts[name], number
        else:
            continue
        markers.add(number)
    return spans, markers


def select_ranges(lines: list[str], ranges: str) -> Iterator[str]:
    """Select lines by ranges such as `7-,1,3-4`, in the order written."""
    for part in ranges.split(","):
        found = re.fullmatch(r"\s*+(\d{0,9})\s*+(-?)\s*+(\d{0,9})\s*+", part)
        if not found:
            continue
        before, dash, after = found.groups()
        first = max(int(before or 1), 1)
        last = int(after or len(lines)) if dash else int(before or 0)
        yield from lines[first - 1 : last]


def dedent(lines: list[str], amount: int | None = None) -> str:
    """Join lines into code, less `amount` spaces at the start of each, or else less their common indentation."""
    lines = [_INDENT.sub(lambda indent: indent[0].expandtabs(4), line) if "\t" in line else line for line in lines]
    indents = [len(line) - len(line.lstrip(" ")) for line in lines]
    if amount is None:
        amount = min((indent for indent, line in zip(indents, lines, strict=True) if line), default=0)
    return "".join(f"{line[min(indent, amount) :]}\n" for indent, line in zip(indents, lines, strict=True))
