"""Heading ids in ASCII, and `[Heading text]` as a link to that heading."""

import re
import unicodedata

from markdown_it import MarkdownIt
from markdown_it.common.utils import normalizeReference
from markdown_it.rules_core import StateCore

from docbuild.markdown.rules.headings import id_rule

_GERMAN = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})


def install(md: MarkdownIt) -> None:
    md.core.ruler.at("heading_ids", id_rule(_slug))
    md.core.ruler.before("inline", "heading_references", _define_references)


def _slug(words: str) -> str:
    plain = re.sub(r"[^a-z0-9\s._-]", "", unicodedata.normalize("NFD", words.lower().translate(_GERMAN)))
    plain = re.sub(r"^[^a-z]+", "", plain)
    return re.sub(r"[\s._-]+", lambda run: run[0].strip()[:1] or "-", plain).rstrip("._-")


def _define_references(state: StateCore) -> None:
    for opening, run in zip(state.tokens, state.tokens[1:], strict=False):
        if opening.type == "heading_open" and run.content:
            target = {"href": f"#{_slug(run.content) or 'section'}", "title": ""}
            state.env.setdefault("references", {}).setdefault(normalizeReference(run.content), target)
