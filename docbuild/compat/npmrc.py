"""Find and read npm's config files."""

import os
import re
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

_QUOTED = re.compile(r"""(["'])(.*)\1""")
# Outside quotes, `;` and `#` start a comment unless a backslash comes before them.
_BEFORE_COMMENT = re.compile(r"(?:\\.|[^;#])*")


def read_npmrc(file: Path) -> dict[str, str]:
    """Return a file's settings by their keys in lower case, with `${NAME}` replaced from the environment."""
    try:
        text = file.read_text("utf-8-sig", "replace")
    except OSError:
        return {}
    values = {}
    for line in map(str.strip, text.splitlines()):
        if line and not line.startswith((";", "#")):
            key, _, value = line.partition("=")
            values[_expand(key.strip()).lower()] = _expand(_unquoted(value.strip()))
    return values


def global_npmrc(settings: Mapping[str, str]) -> Path | None:
    """Return the file that `npm config --global` writes. The other settings may say where it is."""
    if file := settings.get("globalconfig"):
        return Path(file).expanduser()
    prefix = settings.get("prefix") or _default_prefix()
    return Path(prefix, "etc", "npmrc").expanduser() if prefix else None


def _default_prefix() -> str | Path | None:
    if sys.platform == "win32":
        # Node's installer sets this prefix.
        return Path(os.environ.get("APPDATA", "~"), "npm")
    node = shutil.which("node")
    return os.environ.get("PREFIX") or (Path(node).resolve().parent.parent if node else None)


def _unquoted(value: str) -> str:
    if quoted := _QUOTED.fullmatch(value):
        return quoted[2]
    before_comment = _BEFORE_COMMENT.match(value)
    assert before_comment is not None
    return re.sub(r"\\([;#])", r"\1", before_comment[0]).strip().strip("\"'")


def _expand(text: str) -> str:
    return re.sub(r"\$\{(\w+)\??\}", lambda variable: os.environ.get(variable[1], ""), text)
