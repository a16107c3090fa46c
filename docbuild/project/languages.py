"""The languages of a translated site, and how a translation's files correspond to the original's.

A translation is built as further groups of the site. A source in them has the path of the translated file if there
is one, and otherwise the path of the original file.
"""

from collections.abc import Sequence
from typing import Any

from msgspec import Struct


class Language(Struct):
    """One language of the site. Folders start at the config's folder, which is the empty string."""

    code: str
    folder: str
    # The folder that `folder` mirrors.
    original_folder: str
    # What the language switcher calls it, if not by its usual name.
    name: str = ""
    # This is laid over the site's global metadata.
    metadata: dict[str, Any] = {}

    @property
    def is_original(self) -> bool:
        return self.folder == self.original_folder

    @property
    def output_prefix(self) -> str:
        """What the output paths of its pages start with."""
        return "" if self.is_original else f"{self.code}/"

    def holds(self, path: str) -> bool:
        """Tell whether a file is one of this translation's own."""
        return not self.is_original and path.startswith(f"{self.folder}/")

    def to_original(self, path: str) -> str:
        """Return the original of a translated file. Any other path stays as it is."""
        if not self.holds(path):
            return path
        return _prefix(self.original_folder) + path[len(self.folder) + 1 :]

    def to_translation(self, path: str) -> str | None:
        """Return where the translation of a file would be, or None if the file is outside the mirrored folder."""
        below = path.removeprefix(_prefix(self.original_folder))
        if not path.startswith(_prefix(self.original_folder)) or below.startswith(("../", "/")):
            return None
        return _prefix(self.folder) + below

    def group_for(self, original_group: str) -> str:
        """Name the group that has this language's form of a group of the original."""
        if self.is_original:
            return original_group
        return f"{self.code}.{original_group}" if original_group else self.code


def split_group(group: str, languages: Sequence[Language]) -> tuple[Language | None, str]:
    """Return a group's translation and the original's group that it mirrors. For the original, that is None."""
    code, _, original_group = group.partition(".")
    for language in languages[1:]:
        if language.code == code:
            return language, original_group
    return None, group


def _prefix(folder: str) -> str:
    return f"{folder}/" if folder else ""
