"""The anchors and uids of a reference page."""

import re
from typing import Any

from docbuild.diagnostics.finding import Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath
from docbuild.links.anchors import Anchors
from docbuild.links.placeholders import FileLink, encode_placeholder
from docbuild.pages.reference.descriptions import words
from docbuild.system.serialization import Html


class Outline:
    """Hands out the anchors of one page, and collects its uids."""

    def __init__(self) -> None:
        self._anchors = Anchors()
        self._uids: set[str] = set()
        # If the page is to be split, its links are placeholders, which can be aimed at another page later.
        self.links_may_move = False
        # Each part of the model that has a uid, and where it is written.
        self.defined: list[tuple[dict[str, Any], Location]] = []

    def anchor(self, name: str) -> str:
        """Make an anchor from a name, such that the page does not have it yet."""
        return self._anchors.unique(re.sub(r"[^\w.-]+", "-", name).strip("-") or "section")

    def link(self, anchor: str, text: str) -> Html:
        url = f"#{anchor}"
        if self.links_may_move:
            url = encode_placeholder(FileLink("", url, url))
        return Html(f'<a href="{url}">{words(text)}</a>')

    def define(
        self, entry: dict[str, Any], uid: str | None, data: ParsedFile, path: ValuePath, *, may_repeat: bool = False
    ) -> None:
        """Give a part of the model its uid.

        With `may_repeat`, a uid that is taken is skipped, as when the members of a union share a property.
        """
        if uid and not (may_repeat and uid in self._uids):
            self._uids.add(uid)
            entry["uid"] = uid
            self.defined.append((entry, data.deferred_location(path)))
