"""Markdown fragments: the prose of `X.yml`, kept in `X.yml.md` under headings that are a uid or a path."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from markdown_it.token import Token

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location, Problem, Report, ignore
from docbuild.formats.data import Data
from docbuild.formats.pointer import ValuePath
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.markdown.context import PageNotes
from docbuild.markdown.engine import Markdown
from docbuild.pages.origins import Origin, Patch
from docbuild.schema.model import Type
from docbuild.schema.walk import keep_strings_as_typed, objects

_CODE = codes.INVALID_MARKDOWN_FRAGMENTS
_NAME = r"[A-Za-z_:][\w.:-]*"
_STEP = re.compile(rf'({_NAME})(?:\[\s*({_NAME})\s*=\s*"([^"]*)"\s*\])?(?:/|$)')
_PATH = re.compile(rf'(?:{_NAME}(?:\[\s*{_NAME}\s*=\s*"[^"]*"\s*\])?/)*{_NAME}')


def is_fragments_file(path: str) -> bool:
    return path.lower().endswith((".yml.md", ".yaml.md"))


@dataclass
class Prose:
    path: str
    location: Location
    # The line before the first of `text`.
    above: int
    text: str


@dataclass
class Fragment:
    uid: str
    location: Location
    block: Data
    prose: list[Prose]

    def patch(self, target: dict[str, Any], kind: Type, report: Report) -> Patch:
        values = self.block.value
        keep_strings_as_typed(values, kind, self.block)
        self._check_block(kind, report)
        origin = Origin(self.block)
        for prose in self.prose:
            path, member = _store(values, kind, prose)
            if path in origin.prose:
                report(_CODE.at(prose.location, f"`{prose.path}` is given twice; the last is used"))
            if member.content_type != "markdown":
                report(_CODE.at(prose.location, f"`{prose.path}` is not a Markdown property"))
            origin.prose[path] = prose.above
        for missing in _missing(target, values, kind, ""):
            report(_CODE.at(self.location, f"nothing here gives the editable property `{missing}`"))
        return Patch(values, origin)

    def _check_block(self, kind: Type, report: Report) -> None:
        for value, owner, path in objects(self.block.value, kind):
            for key, member in ((key, owner.properties[key]) for key in value if key in owner.properties):
                if member.content_type == "markdown":
                    message = f"`{key}` is Markdown, so it belongs under a heading of its own"
                elif isinstance(value[key], dict | list) or _is_editable(member) or member.merge_type == "key":
                    continue
                else:
                    message = f"`{key}` does not have the tag `editable`"
                report(_CODE.at(self.block.locate((*path, key), key=True), message))


def read_fragments(source: str, file: str, markdown: Markdown, report: Report) -> list[Fragment]:
    """A file of the wrong shape is reported and gives nothing."""
    try:
        return _Reader(source, file, report).read(markdown.text(source, file, PageNotes(ignore)).parse())
    except Problem as problem:
        report(problem.finding)
        return []


class _Reader:
    def __init__(self, source: str, file: str, report: Report) -> None:
        self._lines = source.split("\n")
        self._file = file
        self._report = report

    def read(self, tokens: list[Token]) -> list[Fragment]:
        headings = [(token, name) for index, token in enumerate(tokens) if (name := _code_heading(tokens, index))]
        fences = {token.map[0]: token for token in tokens if token.type == "fence" and token.map}
        spans = [token.map or [0, 0] for token, _ in headings]
        starts = [span[0] for span in spans] + [len(self._lines)]
        self._expect_nothing(0, starts[0])
        fragments: list[Fragment] = []
        for (token, name), span, end in zip(headings, spans, starts[1:], strict=True):
            place = Location(self._file, span[0] + 1, max(self._lines[span[0]].find(name), 0) + 1, len(name))
            if token.tag == "h1":
                fragments.append(Fragment(name, place, self._block(fences, span[1], end), []))
            elif token.tag != "h2" or not fragments:
                raise _CODE.problem(
                    place, "a heading of code must be a uid at level 1, or a path at level 2 under one"
                )
            elif not _PATH.fullmatch(name):
                raise _CODE.problem(place, f"`{name}` is not a path", 'write it like `parts[id="lid"]/summary`')
            else:
                fragments[-1].prose.append(Prose(name, place, span[1], "\n".join(self._lines[span[1] : end])))
        return fragments

    def _first_text(self, start: int, end: int) -> int | None:
        return next((line for line in range(start, end) if self._lines[line].strip()), None)

    def _expect_nothing(self, start: int, end: int) -> None:
        if (line := self._first_text(start, end)) is not None:
            message = "this text is under no path, so the whole file is left out"
            raise _CODE.problem(
                Location(self._file, line + 1, 1), message, "start with # `uid`, then ## `property`"
            )

    def _block(self, fences: dict[int, Token], start: int, end: int) -> Data:
        first = self._first_text(start, end)
        fence = fences.get(first) if first is not None else None
        self._expect_nothing(fence.map[1] if fence and fence.map else start, end)
        if fence is None or first is None:
            return Data({}, "", self._file, start)
        if fence.info.strip().lower() not in ("yaml", "yml"):
            place = Location(self._file, first + 1, 1)
            self._report(codes.INVALID_YAML_CODE_BLOCK_LANGUAGE.at(place, "this block should be marked `yaml`"))
        data = parse_yaml(fence.content, self._file, _CODE, report=self._report, lines_before=first + 1)
        if not isinstance(data.value, dict | None):
            raise _CODE.problem(data.locate(()), "this block must be a mapping")
        data.value = data.value or {}
        return data


def _code_heading(tokens: list[Token], index: int) -> str | None:
    children = (
        tokens[index + 1].children if tokens[index].type == "heading_open" and not tokens[index].level else None
    )
    return children[0].content if children and [child.type for child in children] == ["code_inline"] else None


def _store(values: dict[str, Any], kind: Type, prose: Prose) -> tuple[ValuePath, Type]:
    """Put the prose at its path, making the objects and items on the way."""
    *steps, (last, _, _) = _STEP.findall(prose.path)
    path: ValuePath = ()
    for name, key, wanted in steps:
        path, kind = (*path, name), kind.member(name)
        if not isinstance(values.get(name), list if key else dict):
            values[name] = [] if key else {}
        inner = values[name]
        if key:
            same = (n for n, item in enumerate(inner) if isinstance(item, dict) and str(item.get(key)) == wanted)
            number = next(same, len(inner))
            inner += [{key: wanted}] if number == len(inner) else []
            inner, path, kind = inner[number], (*path, number), kind.member(number)
        values = inner
    values[last] = prose.text
    return (*path, last), kind.member(last)


def _is_editable(kind: Type) -> bool:
    return kind.content_type == "markdown" or "editable" in kind.tags


def _missing(target: dict[str, Any], given: Any, kind: Type, prefix: str) -> Iterator[str]:
    """The paths of the editable properties that `given` lacks."""
    given = given if isinstance(given, dict) else {}
    for name, member in kind.properties.items():
        value = target.get(name)
        if _is_editable(member):
            yield from [prefix + name] if name not in given else []
        elif isinstance(value, dict) and not member.defines_uid:
            yield from _missing(value, given.get(name), member, f"{prefix}{name}/")
        elif isinstance(value, list) and not (item_kind := member.member(0)).defines_uid:
            key = next((key for key, each in item_kind.properties.items() if each.merge_type == "key"), "")
            others = given.get(name)
            by_key = (
                {str(each.get(key)): each for each in others if isinstance(each, dict)}
                if isinstance(others, list)
                else {}
            )
            for item in (item for item in value if isinstance(item, dict) and key in item):
                yield from _missing(
                    item, by_key.get(str(item[key])), item_kind, f'{prefix}{name}[{key}="{item[key]}"]/'
                )
