"""One source of compatibility data, held in the published form.

The real file is 20 MB, so a branch is decoded only when a table needs it.
"""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from docbuild.compat.files import (
    OLD_GENERATIONS,
    DataFile,
    exported_from,
    generation_of,
    parse_file,
    parse_files,
    read_files,
)
from docbuild.compat.model import UNLISTED_TAG, Browser, CompatRecord
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location
from docbuild.project.config.compat import DataSource
from docbuild.system.serialization import digest

# The members of one node of the tree, still as JSON.
Branch = dict[str, msgspec.Raw]

# Positions cost a full parse, which is slow for the real data, where they are of little use.
_MAX_BYTES_TO_LOCATE = 1_000_000


class ConvertedSource(Struct):
    """A source after its conversion to the published form, as the cache keeps it."""

    json: bytes
    generation: str
    findings: list[Finding]


# Takes a name, a digest of the input, a function and its result's type. It calls the function only if the cache
# has no result under that name for that digest.
Memo = Callable[[str, str, Callable[[], ConvertedSource], type[ConvertedSource]], ConvertedSource]


class CompatSource:
    """Reads the nodes and records of one file or folder of data, whatever its generation.

    Raises FindingError if the data cannot be read, or if a part that is asked for has the wrong shape.
    """

    def __init__(
        self, root: Path, source: DataSource, earlier_browsers: Mapping[str, Browser], memo: Memo | None
    ) -> None:
        files = read_files(root, source.path, source.location)
        self._file = files[0]
        self.findings: list[Finding] = []
        self.generation = "published"
        top = _published_top(files) if source.generation in ("", "published") else None
        if top is None:
            converted = _convert_once(source, files, earlier_browsers, memo)
            self.findings = converted.findings
            self.generation = converted.generation
            top = msgspec.json.decode(converted.json, type=Branch)

        browsers = top.pop("browsers", b"{}")
        self.browsers: dict[str, Browser] = self._decode(browsers, dict[str, Browser], ("browsers",))
        meta = self._decode(top.pop("__meta", b"{}"), dict[str, Any], ("__meta",))
        # The day on which the data was published, if it says.
        self.date = str(meta.get("timestamp", ""))[:10]
        self.is_old = self.generation in OLD_GENERATIONS or bool(exported_from(meta))
        self._branches: dict[tuple[str, ...], Branch] = {(): top}

    def branch(self, path: tuple[str, ...]) -> Branch:
        """Give the members of the node at `path`, or none if there is no such node."""
        if path not in self._branches:
            raw = self.branch(path[:-1]).get(path[-1])
            self._branches[path] = self._decode(raw, Branch, path) if raw else {}
        return self._branches[path]

    def record(self, path: tuple[str, ...]) -> CompatRecord | None:
        raw = self.branch(path).get("__compat")
        if not raw:
            return None
        record: CompatRecord = self._decode(raw, CompatRecord, (*path, "__compat"))
        if self.is_old:
            for tag in record.tags:
                if tag.startswith(UNLISTED_TAG):
                    record.support.pop(tag.removeprefix(UNLISTED_TAG), None)
        return record

    def _decode(self, raw: bytes | msgspec.Raw, shape: Any, path: tuple[str, ...]) -> Any:
        try:
            return msgspec.json.decode(raw, type=shape)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            location = Location(self._file.shown)
            if len(self._file.content) < _MAX_BYTES_TO_LOCATE:
                location = parse_file(self._file).locate(path, key=True)
            message = f"`{'.'.join(path)}` is not in the published form: {error}"
            raise codes.INVALID_COMPAT_DATA.exception(location, message) from None


def _published_top(files: list[DataFile]) -> Branch | None:
    """Give the top of the tree if the source is one published file, which needs no conversion."""
    if len(files) != 1:
        return None
    try:
        top = msgspec.json.decode(files[0].content, type=Branch)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return None
    top.pop("$schema", None)
    return top if "__meta" in top else None


def _convert_once(
    source: DataSource, files: list[DataFile], earlier_browsers: Mapping[str, Browser], memo: Memo | None
) -> ConvertedSource:
    """Convert the files to the published form, unless the cache has the result."""

    def run() -> ConvertedSource:
        from docbuild.compat.convert import convert

        findings: list[Finding] = []
        parsed = parse_files(files, findings.append)
        generation = source.generation or generation_of(parsed)
        tree = convert(parsed, generation, earlier_browsers, findings.append)
        return ConvertedSource(msgspec.json.encode(tree), generation, findings)

    if memo is None:
        return run()
    file_digests = [(file.shown, digest(file.content)) for file in files]
    input_digest = digest([source.generation, earlier_browsers, file_digests])
    return memo(f"compat-{digest(source.path)}", input_digest, run, ConvertedSource)
