"""One source of compatibility data, held in the published form.

The real file is 20 MB, so a branch is decoded only when a table needs it.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from docbuild.compat.files import OLD_GENERATIONS, DataFile, generation_of, parse_file, parse_files, read_files
from docbuild.compat.model import Browser, Record
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location
from docbuild.project.config.compat import DataSource
from docbuild.system.serialization import digest

Branch = dict[str, msgspec.Raw]


class Converted(Struct):
    json: bytes
    generation: str
    findings: list[Finding]


# Gives what the function makes, from a cache if that has it under the name for the same digest.
Memo = Callable[[str, str, Callable[[], Converted], type[Converted]], Converted]


def convert_files(files: list[DataFile], generation: str, below: Mapping[str, Browser]) -> Converted:
    from docbuild.compat.convert import convert

    findings: list[Finding] = []
    parsed = parse_files(files, findings.append)
    generation = generation or generation_of(parsed)
    return Converted(msgspec.json.encode(convert(parsed, generation, below, findings.append)), generation, findings)


class Source:
    """Raises FindingError if the data cannot be read, or a part that is asked for has the wrong shape."""

    def __init__(self, root: Path, source: DataSource, below: Mapping[str, Browser], memo: Memo | None) -> None:
        files = read_files(root, source.path, source.location)
        self._file = files[0]
        self.findings: list[Finding] = []
        self.generation = "published"
        top = _published_top(files) if source.generation in ("", "published") else None
        if top is None:

            def make() -> Converted:
                return convert_files(files, source.generation, below)

            key = digest([source.generation, below, [(file.shown, digest(file.content)) for file in files]])
            converted = memo(f"compat-{digest(source.path)}", key, make, Converted) if memo else make()
            self.findings, self.generation = converted.findings, converted.generation
            top = msgspec.json.decode(converted.json, type=Branch)
        self.browsers: dict[str, Browser] = self._decode(
            top.pop("browsers", b"{}"), dict[str, Browser], ("browsers",)
        )
        self.date = str(self._decode(top.pop("__meta", b"{}"), dict[str, Any], ("__meta",)).get("timestamp", ""))[
            :10
        ]
        self._branches: dict[tuple[str, ...], Branch] = {(): top}

    @property
    def is_old(self) -> bool:
        return self.generation in OLD_GENERATIONS

    def branch(self, path: tuple[str, ...]) -> Branch:
        """The node's members; empty if there is no such node."""
        if path not in self._branches:
            raw = self.branch(path[:-1]).get(path[-1])
            self._branches[path] = self._decode(raw, Branch, path) if raw else {}
        return self._branches[path]

    def record(self, path: tuple[str, ...]) -> Record | None:
        raw = self.branch(path).get("__compat")
        return self._decode(raw, Record, (*path, "__compat")) if raw else None

    def _decode(self, raw: bytes | msgspec.Raw, shape: Any, path: tuple[str, ...]) -> Any:
        try:
            return msgspec.json.decode(raw, type=shape)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            # Positions cost a full parse, which is slow for the real data, where they are of little use.
            is_small = len(self._file.content) < 1_000_000
            place = parse_file(self._file).locate(path, key=True) if is_small else Location(self._file.shown)
            message = f"`{'.'.join(path)}` is not in the published form: {error}"
            raise codes.INVALID_COMPAT_DATA.exception(place, message) from None


def _published_top(files: list[DataFile]) -> Branch | None:
    with suppress(msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        if len(files) == 1 and "__meta" in (top := msgspec.json.decode(files[0].content, type=Branch)):
            top.pop("$schema", None)
            return top
    return None
