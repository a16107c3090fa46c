"""Read the published form of the data: one JSON tree, with `browsers` beside the features.

The file is 20 MB, so a branch is decoded only when a table needs it.
"""

from pathlib import Path
from typing import Any

import msgspec

from docbuild.compat.model import Browser, Feature, Record
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location, Problem
from docbuild.diagnostics.suggest import nearest
from docbuild.formats.compression import decompress
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.text import decode
from docbuild.project.model import Named

Branch = dict[str, msgspec.Raw]
_NOT_FEATURES = ("__compat", "__meta", "$schema")


class PublishedData:
    """Every method raises a Problem if the part that it reads has the wrong shape."""

    def __init__(self, root: Path, name: Named) -> None:
        self._name = name.value
        try:
            self._data = decompress((root / name.value.replace("\\", "/")).read_bytes())
        except (OSError, ValueError) as error:
            why = getattr(error, "strerror", None) or error
            advice = "name a file in the form of `data.json` in the npm package @mdn/browser-compat-data"
            raise codes.INVALID_COMPAT_DATA.problem(
                name.location, f"cannot read `{name.value}`: {why}", advice
            ) from None
        try:
            top = msgspec.json.decode(self._data, type=Branch)
        except (msgspec.DecodeError, UnicodeDecodeError):
            top = self._decode(msgspec.json.encode(self._parse().value), Branch, ())
        self.browsers: dict[str, Browser] = self._decode(
            top.pop("browsers", b"{}"), dict[str, Browser], ("browsers",)
        )
        self._branches: dict[tuple[str, ...], Branch] = {(): top}

    def feature(self, feature_id: str) -> Feature | None:
        path = tuple(feature_id.split("."))
        return self._feature(path) if self._known_part(path) == path else None

    def similar(self, feature_id: str) -> str | None:
        """An id that is this one but for slips in its parts."""
        path: tuple[str, ...] = ()
        for step in feature_id.split("."):
            names = self._children(path)
            meant = step if step in names else nearest(step, names)
            if meant is None:
                return None
            path = (*path, meant)
        return ".".join(path)

    def _known_part(self, path: tuple[str, ...]) -> tuple[str, ...]:
        depth = 0
        while depth < len(path) and path[depth] not in _NOT_FEATURES and path[depth] in self._branch(path[:depth]):
            depth += 1
        return path[:depth]

    def _feature(self, path: tuple[str, ...]) -> Feature:
        raw = self._branch(path).get("__compat")
        record = self._decode(raw, Record, (*path, "__compat")) if raw else None
        below = [(*path, name) for name in self._children(path)]
        return Feature(
            ".".join(path), record, [self._feature(each) for each in below if "__compat" in self._branch(each)]
        )

    def _children(self, path: tuple[str, ...]) -> list[str]:
        return [name for name in self._branch(path) if name not in _NOT_FEATURES]

    def _branch(self, path: tuple[str, ...]) -> Branch:
        if path not in self._branches:
            self._branches[path] = self._decode(self._branch(path[:-1])[path[-1]], Branch, path)
        return self._branches[path]

    def _decode(self, raw: bytes | msgspec.Raw, shape: Any, path: tuple[str, ...]) -> Any:
        try:
            return msgspec.json.decode(raw, type=shape)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise self._problem(path, str(error)) from None

    def _parse(self) -> Any:
        return parse_json_or_yaml(decode(self._data)[0], self._name, codes.INVALID_COMPAT_DATA)

    def _problem(self, path: tuple[str, ...], fault: str) -> Problem:
        # Positions cost a full parse, which is too slow for the real data and of use only in a file of one's own.
        place = self._parse().locate(path, key=True) if len(self._data) < 1_000_000 else Location(self._name)
        where = ".".join(path) or "the file"
        return codes.INVALID_COMPAT_DATA.problem(place, f"`{where}` is not in the published form: {fault}")
