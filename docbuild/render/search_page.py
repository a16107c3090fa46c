"""Write a page in the two forms that search needs: its bare words for Pagefind, and its fragment for the reader.

A fragment is the file with a page's text, from which a result's excerpt is cut. Pagefind would make it of what it
reads, but docbuild writes it instead, which saves a third of Pagefind's time. Pagefind is slow to index a word that
touches punctuation, and this way it gets none. It also compresses fragments on one core, but skips any that exist.

The index refers to a word by its place in the fragment's text, so both forms have the same number of words.
"""

import hashlib
import re
import zlib
from html import escape

import msgspec
from msgspec import Struct

from docbuild.links.urls import encode_path
from docbuild.system.serialization import digest
from docbuild.theme.search_document import SearchDocument
from docbuild.theme.search_words import bare_words

# Pagefind's script tells by this start that a file has been decompressed.
_SIGNATURE = b"pagefind_dcd"
# The files are 2% larger than at the highest level, and take half the time.
_COMPRESSION_LEVEL = 4
_GZIP_FORMAT = 16 + zlib.MAX_WBITS
# Pagefind's index has a shorter form for words of this weight than for those of its default, which is 1.
_TEXT_WEIGHT = 1.05
# Within an element that has a weight, a heading needs one too. These are Pagefind's own, in the same proportion.
_HEADING_TAGS = {
    level: f'<h{level} data-pagefind-weight="{(8 - level) * _TEXT_WEIGHT:.2f}">' for level in range(1, 7)
}
_NO_LETTER_OR_DIGIT = re.compile(r"[^a-zA-Z0-9]+")
_MAX_READABLE_LENGTH = 100


class _Anchor(Struct):
    element: str
    id: str
    text: str
    # The number of words before it.
    location: int


class _Fragment(Struct):
    """The content of a fragment, with its members in Pagefind's order."""

    url: str
    content: str
    word_count: int
    filters: dict[str, list[str]]
    meta: dict[str, str]
    anchors: list[_Anchor]


class SearchPage(Struct, array_like=True):
    """What the cache keeps of a page for search."""

    # The body of the HTML document that Pagefind indexes.
    html: bytes
    fragment_json: bytes

    def fragment_file(self) -> bytes:
        return zlib.compress(_SIGNATURE + self.fragment_json, _COMPRESSION_LEVEL, _GZIP_FORMAT)

    def text(self) -> str:
        """Give all the words that find the page."""
        fragment = msgspec.json.decode(self.fragment_json, type=_Fragment)
        return " ".join([fragment.content, *fragment.meta.values()])


def search_page(output_path: str, document: SearchDocument, parts: list[str]) -> tuple[SearchPage, str]:
    """Write both forms of a page, and foresee the hash by which Pagefind will name its fragment."""
    fragment = _fragment(output_path, document, parts)
    fragment_json = msgspec.json.encode(fragment)
    # Pagefind hashes this with the words, so a change of punctuation alone gives the fragment a new name too.
    version = _Anchor("a", digest(fragment_json), "", 0)

    words = bare_words([text for section in document.sections for text in (section.heading, section.text)])
    meta = dict(zip(fragment.meta, bare_words(list(fragment.meta.values())), strict=True))
    elements = [f'<a id="{version.id}"></a><div data-pagefind-weight="{_TEXT_WEIGHT}">']
    for section, heading, text in zip(document.sections, words[::2], words[1::2], strict=True):
        # Without the space at the end of an element, Pagefind would add a full stop.
        elements.append(f"{_HEADING_TAGS[section.level]}{heading} </h{section.level}>{text}")
    elements.append(" </div>")
    # Of the characters that HTML reserves, bare words have only this one.
    html = "".join(elements).replace("&", "&amp;")
    hidden = [_hidden("meta", name, text) for name, text in meta.items()]
    hidden += [_hidden("filter", name, value) for name, values in fragment.filters.items() for value in values]

    url = f"/{input_name(output_path)}"
    content = " ".join(filter(None, words))
    pagefinds_own = _Fragment(url, content, fragment.word_count, fragment.filters, meta, [version])
    return SearchPage("".join([html, *hidden]).encode(), fragment_json), _pagefind_hash(pagefinds_own)


def input_name(output_path: str) -> str:
    """Name the file in which Pagefind gets a page. It needs no escape in a URL, and sorts near its neighbours."""
    readable = _NO_LETTER_OR_DIGIT.sub("-", output_path.removesuffix(".html"))[:_MAX_READABLE_LENGTH]
    return f"{readable}-{digest(output_path)[:16]}.html"


def input_name_in(fragment_file: bytes) -> str:
    """Read from a fragment that Pagefind has made which file it was made of."""
    json = zlib.decompress(fragment_file, _GZIP_FORMAT).removeprefix(_SIGNATURE)
    url: str = msgspec.json.decode(json)["url"]
    return url.removeprefix("/")


def _fragment(output_path: str, document: SearchDocument, parts: list[str]) -> _Fragment:
    """Make the fragment for the reader. The dialog counts on the title being its first words."""
    texts = []
    anchors = []
    word_count = 0
    for section in document.sections:
        if section.id:
            anchors.append(_Anchor(f"h{section.level}", section.id, section.heading, word_count))
        if text := f"{_as_sentence(section.heading)} {section.text}".strip():
            texts.append(text)
            word_count += text.count(" ") + 1
    filters = {name: values for name, values in {"operator": document.operators, "part": parts}.items() if values}
    meta = dict(sorted([*document.metadata.items(), ("title", document.sections[0].heading)]))
    return _Fragment(f"/{encode_path(output_path)}", " ".join(texts), word_count, filters, meta, anchors)


def _as_sentence(heading: str) -> str:
    """End a heading with a full stop, which sets it off in an excerpt that Pagefind's own API cuts."""
    return f"{heading}." if heading[-1:].isalnum() or heading.endswith(")") else heading


def _hidden(kind: str, name: str, text: str) -> str:
    """Make an element that gives Pagefind a `meta` or a `filter` value, and adds nothing to the content."""
    return f'<i data-pagefind-ignore data-pagefind-{kind}="{name}">{escape(text, quote=False)}</i>'


def _pagefind_hash(fragment: _Fragment) -> str:
    """Give the first seven digits of a fragment's SHA-1. Pagefind writes a small byte as one digit."""
    sha1 = hashlib.sha1(msgspec.json.encode(fragment), usedforsecurity=False).digest()
    return "".join([f"{byte:x}" for byte in sha1[:7]])[:7]
