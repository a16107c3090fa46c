"""DocFX's file patterns, put in wcmatch's terms."""

import re
from collections.abc import Iterable

from wcmatch import glob

_MOST_ALTERNATIVES = 10_000


class Globs:
    """A set of patterns, of which any may match a relative path."""

    def __init__(self, patterns: Iterable[str], *, case: bool = False, dot: bool = False) -> None:
        self._flags = glob.GLOBSTAR | glob.FORCEUNIX | (glob.CASE if case else glob.IGNORECASE)
        self._flags |= glob.DOTGLOB if dot else 0
        patterns = list(patterns)
        self._patterns = [each for pattern in patterns if pattern[:1] != "!" for each in _expand(pattern)]
        self._matcher = self._compile(self._patterns)
        self._inverted = [Globs([pattern[1:]], case=case, dot=dot) for pattern in patterns if pattern[:1] == "!"]
        self._parents = self._compile(parent for pattern in self._patterns for parent in _parents(pattern))
        self._covered = self._compile(pattern[:-3] for pattern in self._patterns if pattern.endswith("/**"))

    def match(self, path: str) -> bool:
        return self._matcher.match(path) or any(not globs.match(path) for globs in self._inverted)

    def may_match_below(self, folder: str) -> bool:
        return bool(self._inverted) or self._parents.match(folder)

    def covers(self, folder: str) -> bool:
        """Whether a pattern names everything in the folder."""
        return self._covered.match(folder)

    def _compile(self, patterns: Iterable[str]) -> "glob.WcMatcher[str]":
        return glob.compile(list(patterns), flags=self._flags, limit=0)


def exclusions(patterns: Iterable[str], *, case: bool, dot: bool) -> Globs:
    """Patterns for `exclude`, where `drafts/` names all that is in the folder."""
    return Globs((pattern + "**" if pattern.endswith("/") else pattern for pattern in patterns), case=case, dot=dot)


def _expand(pattern: str) -> list[str]:
    # `**.md` is DocFX's short form of `**/*.md`.
    return [re.sub(r"(^|/)\*\*+(?=[^/*])", r"\1**/*", re.sub(r"^(\./)+", "", each)) for each in _braces(pattern)]


def _braces(pattern: str) -> list[str]:
    """Expand `{a,b}`. Unlike a shell's, a brace with one alternative is expanded too."""
    done: list[str] = []
    pending = [pattern]
    while pending and len(done) < _MOST_ALTERNATIVES:
        text = pending.pop()
        if inner := re.search(r"(?<!\\)\{((?:\\.|[^{}\\])*)\}", text):
            pending += [text[: inner.start()] + each + text[inner.end() :] for each in inner[1].split(",")]
        else:
            done.append(text)
    return sorted(set(done))


def _parents(pattern: str) -> list[str]:
    segments = pattern.split("/")
    ends = range(1, len(segments) + (segments[-1] == "**"))
    folders = ["/".join(segments[:end]) for end in ends]
    # `a/**` does not match `a` itself, which `**/a/**` needs as well.
    return folders + [folder.removesuffix("/**") for folder in folders]
