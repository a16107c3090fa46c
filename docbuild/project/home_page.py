"""Choose the home page of a folder that has no config."""

import os
from contextlib import suppress
from pathlib import Path

_INDEXES = ("index.md", "index.markdown", "index.yml", "index.yaml")
# GitHub shows the README of a repository, and the `Home` of a wiki.
_STAND_INS = ("readme.md", "readme.markdown", "home.md", "home.markdown")


def home_page_metadata(root: Path) -> dict[str, dict[str, bool]]:
    """Give the `fileMetadata` that makes the README the home page, if there is one and no index."""
    with suppress(OSError):
        names = {name.lower() for name in os.listdir(root)}
        if names.isdisjoint(_INDEXES):
            for name in _STAND_INS:
                if name in names:
                    return {"_homePage": {name: True}}
    return {}
