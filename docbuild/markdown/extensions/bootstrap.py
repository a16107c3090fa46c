"""Bootstrap's classes on tables and images."""

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore

_CLASSES = {"table_open": "table", "image": "img-fluid"}


def install(md: MarkdownIt) -> None:
    md.core.ruler.push("bootstrap", _rule)


def _rule(state: StateCore) -> None:
    for block in state.tokens:
        for token in (block, *(block.children or ())):
            if token.type in _CLASSES:
                token.attrJoin("class", _CLASSES[token.type])
