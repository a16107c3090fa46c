"""Paths as authors write them in links, includes and snippets."""

import re

from markdown_it.common.utils import unescapeAll

_BACKSLASH_AFTER_DOTS = re.compile(r"(?<![^/\\<])(\.\.?)\\(?!\\)")


def keep_separators(written: str) -> str:
    r"""Escape the backslashes of `..\..\`, which Markdown would take for escapes of the dots."""
    return _BACKSLASH_AFTER_DOTS.sub(r"\1\\\\", written)


def readings(written: str) -> tuple[str, str]:
    """Read a path in two ways: with its backslashes as escapes where they can be, and with all as separators."""
    return unescapeAll(keep_separators(written)), written
