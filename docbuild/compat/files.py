"""The files of one source of compatibility data, and which generation they are."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of
from docbuild.formats.reading import read_bounded
from docbuild.formats.text import decode, decode_file
from docbuild.system.compression import UnpacksTooLarge, decompress

# Ten times the size of MDN's data.
MAX_BYTES = 200 << 20
OLD_GENERATIONS = ("2017", "2021")
# What a checkout of the data holds beside it.
_NOT_DATA = ("node_modules", "schemas", "test", "scripts", "lint", "utils", "docs", "build", "types")
_DATA_KEY = re.compile(rb'"(?:__compat|browsers)"')


@dataclass(frozen=True)
class DataFile:
    # From the tree's root, and as findings name it.
    name: str
    shown: str
    content: bytes


def read_files(root: Path, name: str, named_at: Location | None) -> list[DataFile]:
    """One file, or those of a tree. Raises FindingError."""
    name = name.replace("\\", "/")
    path = root / name

    def read(file: Path) -> bytes:
        return read_bounded(file, name, named_at, MAX_BYTES)

    try:
        if not os.path.isdir(path):
            return [DataFile(path.name, name, decompress(read(path), MAX_BYTES))]
        below = ["data.json"] if os.path.isfile(path / "data.json") else sorted(_tree(path))
        files = [
            DataFile(each, f"{name.rstrip('/')}/{each}".removeprefix("./"), read(path / each)) for each in below
        ]
    except UnpacksTooLarge as error:
        raise codes.TOO_LARGE.exception(named_at, f"cannot read `{name}`: {error}") from None
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise codes.INVALID_COMPAT_DATA.exception(named_at, f"cannot read `{name}`: {why}") from None
    files = [
        file for file in files if "/" in file.name or _DATA_KEY.search(decode(file.content[:200_000])[0].encode())
    ]
    if not files:
        raise codes.INVALID_COMPAT_DATA.exception(named_at, f"`{name}` holds no compatibility data")
    return files


def _tree(top: Path) -> Iterator[str]:
    for parent, folders, names in os.walk(top):
        below = Path(parent).relative_to(top)
        folders[:] = [name for name in folders if name[0] != "." and (below.parts or name not in _NOT_DATA)]
        wanted = (name for name in names if name.lower().endswith(".json") and name.isprintable())
        yield from ((below / name).as_posix() for name in wanted if below.parts or not name.startswith("package"))


def parse_file(file: DataFile, report: FindingSink = discard_finding) -> ParsedFile:
    data = parse_json_or_yaml(
        decode_file(file.content, file.shown, report), file.shown, codes.INVALID_COMPAT_DATA, report=report
    )
    if not isinstance(data.value, dict):
        raise codes.INVALID_COMPAT_DATA.exception(
            data.locate(()), f"expected a mapping, found {kind_of(data.value)}"
        )
    return data


def parse_files(files: list[DataFile], report: FindingSink) -> dict[str, ParsedFile]:
    """By name. A file that does not parse is reported and left out."""
    parsed = {}
    for file in files:
        try:
            parsed[file.name] = parse_file(file, report)
        except FindingError as failure:
            report(failure.finding)
    return parsed


def is_wrapped(value: dict[str, Any]) -> bool:
    return "version" in value and not isinstance(value["version"], dict) and isinstance(value.get("data"), dict)


def generation_of(files: dict[str, ParsedFile]) -> str:
    values = [data.value for data in files.values()]
    if any(map(is_wrapped, values)):
        return "2017"
    if any("__meta" in value for value in values):
        return "published"
    browsers = (
        each for value in values if isinstance(value.get("browsers"), dict) for each in value["browsers"].values()
    )
    has_types = any(isinstance(browser, dict) and "type" in browser for browser in browsers)
    return (
        "source" if has_types or any(re.search(r':\s*"mirror"', data.text) for data in files.values()) else "2021"
    )


@dataclass(frozen=True)
class Written:
    """A feature's record as it stands in a file."""

    feature: tuple[str, ...]
    value: Any
    path: ValuePath
    data: ParsedFile

    def locate(self, *steps: str | int, key: bool = False) -> Location:
        return self.data.locate((*self.path, *steps), key=key or not steps)


def written_records(data: ParsedFile, report: FindingSink) -> Iterator[Written]:
    """In the order of the file. The named rows of 2017 come as features of their own."""

    def visit(node: dict[str, Any], feature: tuple[str, ...], path: ValuePath) -> Iterator[Written]:
        for key, value in node.items():
            here = (*path, key)
            if not feature and key in ("browsers", "__meta", "$schema"):
                continue
            if not isinstance(value, dict) or (key == "__compat" and not feature):
                message = (
                    f"expected a feature under `{key}`, found {kind_of(value)}"
                    if feature or key != "__compat"
                    else "a record needs a feature's name above it"
                )
                report(codes.INVALID_COMPAT_DATA.at(data.locate(here, key=True), message))
            elif key != "__compat":
                yield from visit(value, (*feature, key), here)
            elif has_rows(value):
                for row, record in value.items():
                    yield Written(
                        feature if row == "basic_support" else (*feature, row), record, (*here, row), data
                    )
            else:
                yield Written(feature, value, here, data)

    return visit(data.value["data"], (), ("data",)) if is_wrapped(data.value) else visit(data.value, (), ())


def has_rows(compat: dict[str, Any]) -> bool:
    rows = [row for row in compat.values() if isinstance(row, dict) and "support" in row]
    return "basic_support" in compat or (bool(rows) and "support" not in compat)
