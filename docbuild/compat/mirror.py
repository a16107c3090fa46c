"""Work out what `"mirror"` stands for: the upstream browser's statements, in this browser's releases."""

import re
from collections.abc import Mapping
from typing import Any

from docbuild.compat.model import as_list
from docbuild.compat.versions import PREVIEW, RANGED, Platform, version_key
from docbuild.system.serialization import digest

# Before 15, some releases of Safari shipped in an iOS with another number.
_IOS_OF_SAFARI = {
    "1": "1", "1.1": "1", "1.2": "1", "1.3": "1", "2": "1", "3": "2", "3.1": "2", "4": "3.2", "5": "4.2",
    "5.1": "5", "9.1": "9.3", "10.1": "10.3", "11.1": "11.3", "12.1": "12.2", "13.1": "13.4", "14.1": "14.5",
}  # fmt: skip
# The notes that BCD 8.0.9 takes to be about a desktop operating system, each as `note_key` gives it. BCD compares
# whole sentences, so no pattern of ours would give the same published data.
_OPERATING_SYSTEM_NOTES = {
    "1d086883b332", "2d02e06fce80", "3911fe222eed", "5335343df5eb", "55e086031a2a", "58b3052c45d3", "63b08ae73099",
    "8364f42bc9af", "8b78e467e513", "8c7abedef435", "8f3f5042eb8b", "93a5e34951ab", "a5518247a0c2", "a6762901c513",
    "aed7a0b19bdb", "b325a811e5aa", "b3990a6bcb72", "b4a1da4c4d0f", "c88d59919c30", "e37d341240dd", "fff40f73ef85",
}  # fmt: skip


class MirrorError(Exception):
    pass


def note_key(note: str) -> str:
    return digest(note.lower())[:12]


class Mirror:
    def __init__(self, platforms: Mapping[str, Platform]) -> None:
        self._platforms = platforms
        self._versions: dict[tuple[str, str], str | None] = {}

    def resolve(self, support: dict[str, Any], name: str, asking: tuple[str, ...] = ()) -> Any:
        """The value of the browser `name`, which replaces its `"mirror"` in `support`. Raises MirrorError."""
        if support[name] != "mirror":
            return support[name]
        own = self._platforms.get(name)
        upstream = self._platforms.get(own.browser.upstream) if own else None
        if own is None or upstream is None or name in asking:
            raise MirrorError(f"`{name}` has no `upstream` browser to mirror")
        if upstream.id not in support:
            raise MirrorError(f"`{name}` mirrors `{upstream.id}`, which this record leaves out")
        value = self.resolve(support, upstream.id, (*asking, name))
        if isinstance(value, list):
            kept = [
                each
                for each in (self._convert(each, upstream, own) for each in value)
                if each["version_added"] is not False
            ]
            support[name] = kept if len(kept) > 1 else kept[0] if kept else {"version_added": False}
        else:
            support[name] = self._convert(value, upstream, own)
        return support[name]

    def _convert(self, statement: dict[str, Any], upstream: Platform, own: Platform) -> dict[str, Any]:
        result = dict(statement)
        result.pop("version_last", None)
        to_mobile = upstream.browser.type == "desktop" and own.browser.type == "mobile"
        notes = as_list(result.get("notes", []))
        if (
            to_mobile
            and result.get("partial_implementation")
            and _OPERATING_SYSTEM_NOTES.issuperset(map(note_key, notes))
        ):
            del result["partial_implementation"]
            notes = []
        if result.get("flags") and not own.browser.accepts_flags:
            return {"version_added": False}
        for key in ("version_added", "version_removed"):
            if isinstance(result.get(key), str):
                result[key] = self._version(result[key], upstream, own)
                if result[key] is None:
                    if key == "version_added":
                        return {"version_added": False}
                    del result[key]
        if isinstance(result["version_added"], str) and result["version_added"] == result.get("version_removed"):
            return {"version_added": False}
        notes = [moved for note in notes if (moved := self._note(note, upstream, own))]
        result.pop("notes", None)
        return result | ({"notes": notes if len(notes) > 1 else notes[0]} if notes else {})

    def _note(self, note: str, upstream: Platform, own: Platform) -> str | None:
        """None if it names a release that has no counterpart."""
        theirs = ("(?:Google )?" if upstream.id == "chrome" else "") + re.escape(upstream.browser.name)
        note = re.sub(rf"\b{theirs}\b", lambda _: own.browser.name, note, flags=re.ASCII)
        pieces = re.split(rf"({re.escape(own.browser.name)}|version)\s([0-9]+)", note)
        for index in range(2, len(pieces), 3):
            version = self._version(pieces[index], upstream, own)
            if version is None:
                return None
            pieces[index] = f" {version}"
        return "".join(pieces)

    def _version(self, version: str, upstream: Platform, own: Platform) -> str | None:
        if (own.id, version) not in self._versions:
            self._versions[own.id, version] = _counterpart(version, upstream, own)
        return self._versions[own.id, version]


def _counterpart(version: str, upstream: Platform, own: Platform) -> str | None:
    if version == PREVIEW:
        return PREVIEW if own.browser.preview_name else None
    plain = version.removeprefix(RANGED)
    mark = RANGED if plain != version else ""
    if own.id == "safari_ios":
        if plain not in _IOS_OF_SAFARI and plain not in own.browser.releases:
            raise MirrorError(f"`{own.id}` has no release `{plain}`")
        return mark + _IOS_OF_SAFARI.get(plain, plain)
    source = upstream.browser.releases.get(plain)
    if source is None:
        raise MirrorError(f"`{upstream.id}` has no release `{plain}`")
    from_webkit = (
        upstream.id in ("chrome", "chrome_android") and own.id != "chrome_android" and source.engine == "WebKit"
    )
    engine_before = None
    for name in own.versions:
        release = own.browser.releases[name]
        comparable = release.engine == source.engine and release.engine_version and source.engine_version
        is_as_new = comparable and version_key(release.engine_version) >= version_key(source.engine_version)
        if is_as_new or (from_webkit and release.engine == "Blink"):
            return (mark if engine_before == source.engine else "") + name
        engine_before = release.engine
    return None
