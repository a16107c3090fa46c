"""DocFX's file patterns. The everyday ones become a regular expression here, and wcmatch takes the others."""

import re
from collections.abc import Callable, Iterable
from functools import cache, cached_property
from unicodedata import normalize

_MAX_ALTERNATIVES = 10_000

Matcher = Callable[[str], object]


class Globs:
    """A set of patterns, of which any may match a relative path."""

    def __init__(self, patterns: Iterable[str], *, case: bool = False, dot: bool = False) -> None:
        self._case, self._dot = case, dot
        patterns = [with_slashes(normalize("NFC", pattern)) for pattern in patterns]
        self._patterns = [each for pattern in patterns if pattern[:1] != "!" for each in _expand(pattern)]
        self._inverted = [Globs([pattern[1:]], case=case, dot=dot) for pattern in patterns if pattern[:1] == "!"]

    def match(self, path: str) -> bool:
        if self._files(normalize("NFC", path)):
            return True
        return bool(self._inverted) and any(not globs.match(path) for globs in self._inverted)

    def may_match_below(self, folder: str) -> bool:
        return bool(self._inverted or self._parents(normalize("NFC", folder)))

    def covers(self, folder: str) -> bool:
        """Whether a pattern names everything in the folder."""
        return bool(self._covered(normalize("NFC", folder)))

    @cached_property
    def _files(self) -> Matcher:
        return self._compile(self._patterns)

    @cached_property
    def _parents(self) -> Matcher:
        return self._compile(parent for pattern in self._patterns for parent in _parents(pattern))

    @cached_property
    def _covered(self) -> Matcher:
        return self._compile(pattern[:-3] for pattern in self._patterns if pattern.endswith("/**"))

    def _compile(self, patterns: Iterable[str]) -> Matcher:
        distinct = tuple(dict.fromkeys(patterns))
        make = fast_matcher if all(map(is_everyday, distinct)) else full_matcher
        return make(distinct, self._case, self._dot)


def with_slashes(pattern: str) -> str:
    """A backslash escapes a wildcard or a bracket. Before a name, `*.` or `**`, it parts folders as on Windows."""
    return re.sub(r"\\(\\|(?=\w|\*[.*]|\*?\Z))", lambda found: found[0] if found[1] else "/", pattern)


def is_everyday(pattern: str) -> bool:
    """Whether it has no class, escape or empty segment."""
    return "[" not in pattern and "\\" not in pattern and "" not in pattern.split("/")


@cache
def fast_matcher(patterns: tuple[str, ...], case: bool, dot: bool) -> Matcher:
    visible = r"(?!\.\.?(?:/|\Z))" if dot else r"(?!\.)"
    alternatives = []
    for pattern in patterns:
        *folders, name = re.sub(r"(^|/)\*\*(?:/\*\*)+(?=/|\Z)", r"\1**", pattern).split("/")
        folders, name = ([*folders, "**"], "*") if name == "**" else (folders, name)
        way = (f"(?:{visible}[^/]++/)*" if each == "**" else f"{_segment(each, visible)}/" for each in folders)
        alternatives.append("".join(way) + _segment(name, visible))
    return re.compile("|".join(alternatives) or "(?!)", 0 if case else re.I).fullmatch


def _segment(pattern: str, visible: str) -> str:
    pieces = ("[^/]".join(map(re.escape, piece.split("?"))) for piece in re.split(r"\*+", pattern))
    return (f"{visible}(?=[^/])" if pattern[0] in "*?" else "") + "[^/]*".join(pieces)


def full_matcher(patterns: tuple[str, ...], case: bool, dot: bool) -> Matcher:
    from wcmatch import glob

    flags = glob.GLOBSTAR | glob.FORCEUNIX | (glob.CASE if case else glob.IGNORECASE) | (glob.DOTGLOB if dot else 0)
    return glob.compile(list(patterns), flags=flags, limit=0).match


def exclusions(patterns: Iterable[str], *, case: bool, dot: bool) -> Globs:
    """Patterns for `exclude`, where `drafts/` names all that is in the folder."""
    return Globs(
        (each + "**" if each.endswith("/") else each for each in map(with_slashes, patterns)), case=case, dot=dot
    )


def _expand(pattern: str) -> list[str]:
    # `**.md` is DocFX's short form of `**/*.md`.
    return [re.sub(r"(^|/)\*\*+(?=[^/*])", r"\1**/*", re.sub(r"^(\./)+", "", each)) for each in _braces(pattern)]


def _braces(pattern: str) -> list[str]:
    """Expand `{a,b}`. Unlike a shell's, a brace with one alternative is expanded too."""
    done: list[str] = []
    pending = [pattern]
    while pending and len(done) < _MAX_ALTERNATIVES:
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
