"""Find the types that the declarations on an API page name, so that the theme can link to them.

A declaration is plain text. What a name in it stands for is told by the types that the same file gives to its
parameters, results and bases.
"""

import re
from collections.abc import Iterable, Iterator
from html import escape
from typing import Any

from docbuild.formats.pointer import list_at, text_at
from docbuild.links.placeholders import Placeholder, Xref, encode_placeholder, strip_markers, substitute
from docbuild.links.signature import short_name
from docbuild.links.urls import runs_a_script
from docbuild.system.serialization import Html

_WORD = re.compile(r"[\w$]+")
_ARITY = re.compile(r"`\d+\Z")


def links_by_name(named_uids: Iterable[tuple[str, str]], declarations: str | None = None) -> dict[str, Html]:
    """Make a link for each pair of a name and a uid. With `declarations`, only for the names that occur in them."""
    words = None if declarations is None else set(_WORD.findall(declarations))
    pairs = []
    for written, uid in named_uids:
        name = (written or short_name(uid)).partition("<")[0].partition("`")[0].rpartition(".")[2]
        is_wanted = words is None or name in words or name.removesuffix("Attribute") in words
        if is_wanted and _WORD.fullmatch(name):
            arity = _ARITY.search(uid)
            pairs.append((name + arity[0] if arity else name, uid))
    return {key: Html(encode_placeholder(Xref("element", uid))) for key, uid in _unambiguous(pairs).items()}


def links_in_markup(types: Iterable[Html]) -> dict[str, Html]:
    """Make links of the cross references in a page's types, as the Java, Python and TypeScript pages have them."""
    uids = []

    def collect(link: Placeholder, content: str) -> str:
        if isinstance(link, Xref):
            uids.append(link.uid)
        return ""

    for markup in set(types):
        substitute(markup, collect)
    return links_by_name(("", uid) for uid in sorted(uids))


def links_in_blocks(model: dict[str, Any]) -> dict[str, Html]:
    """Make links of the pieces of text that have a `url` in an ApiPage."""
    pairs = []
    for block in list_at(model, "body"):
        spans = [span for key in ("inheritance", "list") for span in list_at(block, key)]
        spans += [entry.get("type") for entry in list_at(block, "parameters") if isinstance(entry, dict)]
        for piece in _pieces(spans):
            name = text_at(piece, "text")
            url = text_at(piece, "url")
            if url and _WORD.fullmatch(name) and not runs_a_script(url):
                pairs.append((name, escape(strip_markers(url))))
    return {name: Html(f'<a class="xref" href="{url}">{name}</a>') for name, url in _unambiguous(pairs).items()}


def _pieces(spans: list[Any]) -> Iterator[Any]:
    for span in spans:
        yield from span if isinstance(span, list) else [span]


def _unambiguous(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """Map each name to its target, leaving out those with more than one."""
    targets = dict(pairs)
    for name, target in pairs:
        if targets.get(name) != target:
            targets.pop(name, None)
    return targets
