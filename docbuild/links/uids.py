"""What a uid stands for."""

import re
from typing import Any

from msgspec import Struct

from docbuild.diagnostics.finding import Location


class Uid(Struct, frozen=True):
    """The target of a cross reference.

    With a `source` it is one of the site's own. Otherwise its URL, if it has one, is the property `href`.
    """

    uid: str
    properties: dict[str, Any]
    source: str | None = None
    anchor: str = ""
    # Further properties, which the site's own templates see but its xref map does not.
    private: dict[str, Any] = {}

    @property
    def fragment(self) -> str:
        """The end of its URL: the anchor after a `#`, or nothing."""
        return f"#{self.anchor}" if self.anchor else ""


class Definition(Struct, frozen=True):
    """A uid, and the place in a source that defines it."""

    target: Uid
    location: Location


def anchor_of(uid: str) -> str:
    """Return the anchor that DocFX gives a uid."""
    return re.sub(r"[^A-Za-z0-9_]", "_", uid)
