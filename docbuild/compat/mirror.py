"""Work out what `"mirror"` stands for: the upstream browser's statements, in this browser's releases."""

import hashlib
import re
from collections.abc import Mapping
from typing import Any

from docbuild.compat.model import Release, as_list
from docbuild.compat.versions import PREVIEW, RANGED, Platform, version_key

# Before 15, some releases of Safari shipped in an iOS with another number.
_IOS_OF_SAFARI = {
    "1": "1", "1.1": "1", "1.2": "1", "1.3": "1", "2": "1", "3": "2", "3.1": "2", "4": "3.2", "5": "4.2",
    "5.1": "5", "9.1": "9.3", "10.1": "10.3", "11.1": "11.3", "12.1": "12.2", "13.1": "13.4", "14.1": "14.5",
}  # fmt: skip

# Support that is partial only because some desktop operating system lacks it is mirrored to a mobile browser as
# full support. MDN's data 8.0.9 knows such notes by a list of 21 whole sentences, so no pattern would give the
# same published data. The sentences are MDN's, so we keep a hash of each and not its text.
#
# A hash is the first 12 hexadecimal digits of the SHA-256 of the note, in lower case and UTF-8. To add one:
#
#     python -c "from docbuild.compat.mirror import note_hash; print(note_hash('The whole note.'))"
_OPERATING_SYSTEM_NOTES = {
    "0d613be139ab", "29d0a04c198a", "5678a8b48375", "595cad534ff9", "5c87d5668b51", "6db15b969698", "6f2a07d559dd",
    "844675832ab4", "89f42ddf842c", "912f8317eba9", "92f2b06799e7", "addb8aa9a83c", "b07c1f587dd9", "b9bc57460143",
    "cc71ea021661", "d55a5b24bc7f", "dc565f3e42f9", "de3bfa35e4e8", "e94d565e9e96", "f70896958e6e", "f7419d529e67",
}  # fmt: skip


class MirrorError(Exception):
    """The data does not say what a `"mirror"` stands for."""


def note_hash(note: str) -> str:
    return hashlib.sha256(note.lower().encode()).hexdigest()[:12]


class Mirror:
    """Translates statements from a browser to those that are built on it."""

    def __init__(self, platforms: Mapping[str, Platform]) -> None:
        self._platforms = platforms
        self._versions: dict[tuple[str, str], str | None] = {}

    def resolve(self, support: dict[str, Any], name: str, downstream: tuple[str, ...] = ()) -> Any:
        """Give the statements of the browser `name`, and put them in `support` in place of its `"mirror"`.

        `downstream` are the browsers that wait for this one, by which a cycle is seen. Raises MirrorError.
        """
        if support[name] != "mirror":
            return support[name]
        own = self._platforms.get(name)
        upstream = self._platforms.get(own.browser.upstream) if own else None
        if own is None or upstream is None or name in downstream:
            raise MirrorError(f"`{name}` has no `upstream` browser to mirror")
        if upstream.id not in support:
            raise MirrorError(f"`{name}` mirrors `{upstream.id}`, which this record leaves out")
        value = self.resolve(support, upstream.id, (*downstream, name))
        if isinstance(value, list):
            support[name] = self._mirror_list(value, upstream, own)
        else:
            support[name] = self._mirror_statement(value, upstream, own)
        return support[name]

    def _mirror_list(self, statements: list[dict[str, Any]], upstream: Platform, own: Platform) -> Any:
        mirrored = [self._mirror_statement(statement, upstream, own) for statement in statements]
        supported = [statement for statement in mirrored if statement["version_added"] is not False]
        if not supported:
            return _unsupported()
        return supported if len(supported) > 1 else supported[0]

    def _mirror_statement(self, statement: dict[str, Any], upstream: Platform, own: Platform) -> dict[str, Any]:
        result = dict(statement)
        result.pop("version_last", None)
        notes = as_list(result.pop("notes", []))
        if result.get("partial_implementation") and _concern_only_desktops(notes, upstream, own):
            del result["partial_implementation"]
            notes = []
        if result.get("flags") and not own.browser.accepts_flags:
            return _unsupported()

        if isinstance(result["version_added"], str):
            result["version_added"] = self._mirror_version(result["version_added"], upstream, own)
            if result["version_added"] is None:
                return _unsupported()
        if isinstance(result.get("version_removed"), str):
            result["version_removed"] = self._mirror_version(result["version_removed"], upstream, own)
            if result["version_removed"] is None:
                del result["version_removed"]
            elif result["version_removed"] == result["version_added"]:
                return _unsupported()

        mirrored_notes = [self._mirror_note(note, upstream, own) for note in notes]
        notes = [note for note in mirrored_notes if note]
        if notes:
            result["notes"] = notes if len(notes) > 1 else notes[0]
        return result

    def _mirror_note(self, note: str, upstream: Platform, own: Platform) -> str | None:
        """Put this browser's name and releases in a note. None if it names a release that has no counterpart."""
        upstream_name = re.escape(upstream.browser.name)
        if upstream.id == "chrome":
            upstream_name = f"(?:Google )?{upstream_name}"
        note = re.sub(rf"\b{upstream_name}\b", lambda _: own.browser.name, note, flags=re.ASCII)
        # The pieces come in threes: text, the word before a release, and the release.
        pieces = re.split(rf"({re.escape(own.browser.name)}|version)\s([0-9]+)", note)
        for index in range(2, len(pieces), 3):
            version = self._mirror_version(pieces[index], upstream, own)
            if version is None:
                return None
            pieces[index] = f" {version}"
        return "".join(pieces)

    def _mirror_version(self, version: str, upstream: Platform, own: Platform) -> str | None:
        if (own.id, version) not in self._versions:
            self._versions[own.id, version] = _counterpart(version, upstream, own)
        return self._versions[own.id, version]


def _unsupported() -> dict[str, Any]:
    return {"version_added": False}


def _concern_only_desktops(notes: list[str], upstream: Platform, own: Platform) -> bool:
    is_desktop_to_mobile = upstream.browser.type == "desktop" and own.browser.type == "mobile"
    return is_desktop_to_mobile and _OPERATING_SYSTEM_NOTES.issuperset(map(note_hash, notes))


def _counterpart(version: str, upstream: Platform, own: Platform) -> str | None:
    """Find the first release of `own` that has the engine of a release of `upstream`, or a newer one."""
    if version == PREVIEW:
        return PREVIEW if own.browser.preview_name else None
    number = version.removeprefix(RANGED)
    range_mark = RANGED if number != version else ""
    if own.id == "safari_ios":
        if number not in _IOS_OF_SAFARI and number not in own.browser.releases:
            raise MirrorError(f"`{own.id}` has no release `{number}`")
        return range_mark + _IOS_OF_SAFARI.get(number, number)

    original = upstream.browser.releases.get(number)
    if original is None:
        raise MirrorError(f"`{upstream.id}` has no release `{number}`")
    # Blink was forked from WebKit, so every Blink has what Chrome had before the fork.
    is_before_blink = (
        upstream.id in ("chrome", "chrome_android") and own.id != "chrome_android" and original.engine == "WebKit"
    )
    previous_engine = None
    for name in own.versions:
        release = own.browser.releases[name]
        if _has_engine_of(release, original) or (is_before_blink and release.engine == "Blink"):
            # "Or earlier" holds only if an earlier release had the same engine.
            return range_mark + name if previous_engine == original.engine else name
        previous_engine = release.engine
    return None


def _has_engine_of(release: Release, original: Release) -> bool:
    if release.engine != original.engine or not release.engine_version or not original.engine_version:
        return False
    return version_key(release.engine_version) >= version_key(original.engine_version)
