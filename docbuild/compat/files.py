"""Read the files of one source of compatibility data, and tell which generation they are."""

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
from docbuild.formats.pointer import kind_of, mapping_at
from docbuild.formats.reading import read_bounded
from docbuild.formats.text import decode, decode_file
from docbuild.system.compression import UnpacksTooLarge, decompress

# Ten times the size of MDN's data.
MAX_BYTES = 200 << 20
OLD_GENERATIONS = ("2017", "2021")
# The folders that a checkout of MDN's repository holds beside the data.
_OTHER_FOLDERS = ("node_modules", "schemas", "test", "scripts", "lint", "utils", "docs", "build", "types")
_DATA_KEY = re.compile(r'"(?:__compat|browsers)"')
_MIRROR_VALUE = re.compile(r':\s*"mirror"')


@dataclass(frozen=True)
class DataFile:
    """One file of a source, read but not parsed."""

    # The path from the top of the source.
    name: str
    # The path that findings show.
    shown: str
    content: bytes


def read_files(root: Path, name: str, named_at: Location | None) -> list[DataFile]:
    """Read the file `name`, or the data files of the folder `name`. Raises FindingError."""
    name = name.replace("\\", "/")
    path = root / name
    files = []
    try:
        if not os.path.isdir(path):
            content = read_bounded(path, name, named_at, MAX_BYTES)
            return [DataFile(path.name, name, decompress(content, MAX_BYTES))]
        is_published = os.path.isfile(path / "data.json")
        file_names = ["data.json"] if is_published else sorted(_json_files(path))
        for file_name in file_names:
            shown = f"{name.rstrip('/')}/{file_name}".removeprefix("./")
            files.append(DataFile(file_name, shown, read_bounded(path / file_name, name, named_at, MAX_BYTES)))
    except UnpacksTooLarge as error:
        raise codes.TOO_LARGE.exception(named_at, f"cannot read `{name}`: {error}") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise codes.INVALID_COMPAT_DATA.exception(named_at, f"cannot read `{name}`: {reason}") from None
    files = list(filter(_is_data, files))
    if not files:
        raise codes.INVALID_COMPAT_DATA.exception(named_at, f"`{name}` holds no compatibility data")
    return files


def _json_files(top: Path) -> Iterator[str]:
    for parent, folders, names in os.walk(top):
        folder = Path(parent).relative_to(top)
        folders[:] = [name for name in folders if not name.startswith(".")]
        if not folder.parts:
            folders[:] = [name for name in folders if name not in _OTHER_FOLDERS]
            names = [name for name in names if not name.startswith("package")]
        for name in names:
            if name.lower().endswith(".json") and name.isprintable():
                yield (folder / name).as_posix()


def _is_data(file: DataFile) -> bool:
    """Tell data from the settings of other tools, which lie at the top of a checkout."""
    if "/" in file.name:
        return True
    start = decode(file.content[:200_000])[0]
    return _DATA_KEY.search(start) is not None


def parse_file(file: DataFile, report: FindingSink = discard_finding) -> ParsedFile:
    """Parse a file that must hold a mapping. Raises FindingError."""
    text = decode_file(file.content, file.shown, report)
    data = parse_json_or_yaml(text, file.shown, codes.INVALID_COMPAT_DATA, report=report)
    if not isinstance(data.value, dict):
        message = f"expected a mapping, found {kind_of(data.value)}"
        raise codes.INVALID_COMPAT_DATA.exception(data.locate(()), message)
    return data


def parse_files(files: list[DataFile], report: FindingSink) -> dict[str, ParsedFile]:
    """Parse the files, and give them by name. One that does not parse is reported and left out."""
    parsed = {}
    for file in files:
        try:
            parsed[file.name] = parse_file(file, report)
        except FindingError as failure:
            report(failure.finding)
    return parsed


def is_wrapped(value: dict[str, Any]) -> bool:
    """Tell whether a file has the wrapper of 2017: `{"version": …, "data": …}`."""
    return "version" in value and not isinstance(value["version"], dict) and isinstance(value.get("data"), dict)


def generation_of(files: dict[str, ParsedFile]) -> str:
    """Tell the generation of the format from what the files hold."""
    if any(is_wrapped(data.value) for data in files.values()):
        return "2017"
    if any("__meta" in data.value for data in files.values()):
        return "published"
    if any(_has_typed_browser(data) or _MIRROR_VALUE.search(data.text) for data in files.values()):
        return "source"
    return "2021"


def exported_from(meta: dict[str, Any]) -> str:
    """Read from a `__meta` which old generation `compat export` made the data from. It is empty for any other."""
    generation = meta.get("generation")
    return generation if generation in OLD_GENERATIONS else ""


def _has_typed_browser(data: ParsedFile) -> bool:
    browsers = mapping_at(data.value, "browsers").values()
    return any(isinstance(browser, dict) and "type" in browser for browser in browsers)
