"""DocFX's file patterns. The everyday ones become a regular expression here, and wcmatch takes the others."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from unicodedata import normalize

from docbuild.project.glob_index import GlobIndex

_MAX_ALTERNATIVES = 10_000
# More patterns than this are indexed, and not tried one after another.
_MANY = 30
_CLASS = r"\[(?:\\.|[^\]\\/])+\]"
# What DocFX takes within a class, since it hands that to a regular expression.
_CLASS_ESCAPES = {r"\d": "0-9", r"\w": "[:alnum:]_", r"\s": " "}

Matcher = Callable[[str], object]


class Globs:
    """A set of patterns, of which any may match a relative path.

    With `case`, letter case must agree. With `dot`, wildcards match names that start with a dot.
    """

    def __init__(self, patterns: Iterable[str], *, case: bool = False, dot: bool = False) -> None:
        self._case = case
        self._dot = dot
        self._patterns: list[str] = []
        # A pattern that starts with `!` matches whatever the rest of it does not.
        self._inverted: list[Globs] = []
        for written in patterns:
            pattern = _normalized(written)
            if pattern.startswith("!"):
                self._inverted.append(Globs([pattern[1:]], case=case, dot=dot))
            else:
                self._patterns += _expand(pattern)

    def match(self, path: str) -> bool:
        if self._files(normalize("NFC", path)):
            return True
        return bool(self._inverted) and any(not globs.match(path) for globs in self._inverted)

    def may_match_below(self, folder: str) -> bool:
        """Tell whether a pattern might match something in the folder, so that it is worth listing."""
        return bool(self._inverted or self._parents(normalize("NFC", folder)))

    def covers(self, folder: str) -> bool:
        """Tell whether a pattern names everything in the folder."""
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
        if len(distinct) <= _MANY:
            return _matcher(distinct, self._case, self._dot)
        index = GlobIndex(distinct)
        return lambda path: any(
            _matcher((distinct[number],), self._case, self._dot)(path) for number in index.candidates(path)
        )


class GlobList:
    """Patterns in order, for settings that give a value for each. Letter case does not count."""

    def __init__(self, patterns: Sequence[str]) -> None:
        self._index = GlobIndex([_normalized(pattern) for pattern in patterns])
        self._globs = cache(lambda number: Globs([patterns[number]]))

    def matching(self, path: str) -> list[int]:
        """Give the numbers of the patterns that match, in order."""
        candidates = self._index.candidates(normalize("NFC", path))
        return [number for number in candidates if self._globs(number).match(path)]


@cache
def _matcher(patterns: tuple[str, ...], case: bool, dot: bool) -> Matcher:
    if len(patterns) == 1 and not re.search(r"[*?\[\\]", patterns[0]):
        # A plain path is not worth compiling.
        if case:
            return patterns[0].__eq__
        return lambda path: path.lower() == patterns[0].lower()
    make = fast_matcher if all(map(is_everyday, patterns)) else full_matcher
    return make(patterns, case, dot)


def _normalized(pattern: str) -> str:
    return with_slashes(normalize("NFC", pattern))


def with_slashes(pattern: str) -> str:
    """Turn the backslashes that part folders into slashes: those before a name, `*.` or `**`. Others escape."""
    return re.sub(rf"({_CLASS}|\\[\\\[])|\\(?=\w|\*[.*]|\*?\Z)", lambda found: found[1] or "/", pattern)


def is_everyday(pattern: str) -> bool:
    """Tell whether `fast_matcher` can take a pattern: it has no class, escape or empty segment."""
    return "[" not in pattern and "\\" not in pattern and "" not in pattern.split("/")


def fast_matcher(patterns: tuple[str, ...], case: bool, dot: bool) -> Matcher:
    """Match everyday patterns as `full_matcher` does, without the time that importing wcmatch takes."""
    # What the name that a wildcard matches must not start with.
    visible = r"(?!\.\.?(?:/|\Z))" if dot else r"(?!\.)"
    expression = "|".join(_translate(pattern, visible) for pattern in patterns)
    return re.compile(expression or "(?!)", 0 if case else re.I).fullmatch


def _translate(pattern: str, visible: str) -> str:
    # `**/**` means no more than `**`, and would backtrack.
    *folders, name = re.sub(r"(^|/)\*\*(?:/\*\*)+(?=/|\Z)", r"\1**", pattern).split("/")
    if name == "**":
        folders.append("**")
        name = "*"
    expression = ""
    for folder in folders:
        expression += f"(?:{visible}[^/]++/)*" if folder == "**" else f"{_segment(folder, visible)}/"
    return expression + _segment(name, visible)


def _segment(pattern: str, visible: str) -> str:
    pieces = ("[^/]".join(map(re.escape, piece.split("?"))) for piece in re.split(r"\*+", pattern))
    return (f"{visible}(?=[^/])" if pattern[0] in "*?" else "") + "[^/]*".join(pieces)


def full_matcher(patterns: tuple[str, ...], case: bool, dot: bool) -> Matcher:
    from wcmatch import glob

    flags = glob.GLOBSTAR | glob.FORCEUNIX | (glob.CASE if case else glob.IGNORECASE) | (glob.DOTGLOB if dot else 0)
    return glob.compile(list(patterns), flags=flags, limit=0).match


def exclusions(patterns: Iterable[str], *, case: bool, dot: bool) -> Globs:
    """Read the patterns of `exclude`, where `drafts/` names all that is in the folder."""
    whole = [pattern + "**" if pattern.endswith("/") else pattern for pattern in map(with_slashes, patterns)]
    return Globs(whole, case=case, dot=dot)


def _expand(pattern: str) -> list[str]:
    """Give the patterns without alternatives or short forms that a pattern stands for."""
    pattern = re.sub(_CLASS, _plain_class, pattern)
    # `(md|yml)` can only be meant as `{md,yml}`.
    pattern = re.sub(r"[@+]?\(([^()/|]*(?:\|[^()/|]*)+)\)", r"{\1}", pattern)
    expanded = []
    for alternative in _braces(pattern):
        # DocFX passes over a leading or doubled slash, and takes `***` for `**`.
        relative = re.sub(r"^(\.?/)+|(?<=/)/+|(?<=\*\*)\*+", "", alternative)
        # `**.md` is DocFX's short form of `**/*.md`.
        expanded += _bars(re.sub(r"(^|/)\*\*(?=[^/*])", r"\1**/*", relative))
    return expanded


def _plain_class(found: re.Match[str]) -> str:
    # A bar is escaped so that it is not taken for the start of an alternative.
    members = re.sub(r"\\.", lambda escape: _CLASS_ESCAPES.get(escape[0], escape[0]), found[0])
    return re.sub(r"(?<!\\)\|", r"\\|", members)


def _split(text: str, separators: str) -> list[str]:
    return re.split(rf"(?<!\\)[{separators}]", text)


def _bars(pattern: str) -> list[str]:
    """Expand `*.md|*.yml` or `*.md|yml` in a file's name. DocFX lets any start of a name come before `yml`."""
    folder, slash, name = pattern.rpartition("/")
    if "*" not in name and "?" not in name:
        return [pattern]
    first, *others = _split(name, "|")
    names = [first, *("*" + other.lstrip("*") for other in others if other)]
    return [folder + slash + choice for choice in names]


def _braces(pattern: str) -> list[str]:
    """Expand `{a,b}` and `{a|b}`. Unlike a shell's, a brace with one alternative is expanded too."""
    done: list[str] = []
    pending = [pattern]
    while pending and len(done) < _MAX_ALTERNATIVES:
        text = pending.pop()
        if inner := re.search(r"(?<!\\)\{((?:\\.|[^{}\\])*)\}", text):
            pending += [text[: inner.start()] + choice + text[inner.end() :] for choice in _split(inner[1], ",|")]
        else:
            done.append(text)
    return sorted(set(done))


def _parents(pattern: str) -> list[str]:
    """Give patterns for the folders on the way to what a pattern matches."""
    segments = pattern.split("/")
    if segments[-1] != "**":
        segments.pop()
    folders = ["/".join(segments[: index + 1]) for index in range(len(segments))]
    # `a/**` does not match `a` itself, which `**/a/**` needs as well.
    return folders + [folder.removesuffix("/**") for folder in folders]
