"""What a uid stands for."""

import re
from typing import Any

from msgspec import Struct

from docbuild.diagnostics.finding import Location


class Uid(Struct, frozen=True):
    """With a `source` it is one of the site's own; else its address, if any, is the property `href`."""

    uid: str
    properties: dict[str, Any]
    source: str | None = None
    anchor: str = ""
    # Further properties, which the site's own templates see but its xref map does not.
    private: dict[str, Any] = {}


class Definition(Struct, frozen=True):
    target: Uid
    location: Location


def anchor_of(uid: str) -> str:
    return re.sub(r"[^A-Za-z0-9_]", "_", uid)
