"""The YAML block at the top of a Markdown file."""

import re

_FRONT_MATTER = re.compile(r"---[ \t]*\n(?!---[ \t]*(?:\n|\Z))(.*?\n)(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.S)


def split_front_matter(text: str) -> tuple[str | None, str]:
    """Give the block's YAML, and the text with the block's lines emptied so that line numbers hold."""
    block = _FRONT_MATTER.match(text)
    if not block:
        return None, text
    return block[1], "\n" * block[0].count("\n") + text[block.end() :]
