"""What the server needs of a site, and a built folder as such a site."""

import os
from pathlib import Path
from typing import Protocol
from urllib.parse import unquote

from docbuild.project.config.hosting import CLOUDFLARE, Hosting, home_page
from docbuild.system.paths import folder_without_length_limit


class Site(Protocol):
    """The files that a server answers with."""

    @property
    def base_paths(self) -> tuple[str, ...]:
        """The paths under which it is served, each with a `/` at both ends."""

    @property
    def rules_beat_files(self) -> bool:
        """Whether the host follows a redirect rule even where there is a file."""

    async def find(self, path: str) -> Path | bytes | None:
        """Return the file or the content at an output path."""

    async def home(self) -> str | None:
        """Return the output path of the first page."""

    async def catch_up(self) -> bool:
        """Wait for changes that may add files, and say whether there were any."""


class FolderSite:
    """A built site, served as it stands on disk."""

    def __init__(self, folder: Path, hosting: Hosting) -> None:
        self._folder = folder.resolve()
        # DocFX serves a folder at the root, and its 404 page may name the host's path.
        self.base_paths = unquote(hosting.base_path), "/"
        self.rules_beat_files = hosting.host == CLOUDFLARE

    async def find(self, path: str) -> Path | None:
        return file_in(self._folder, path)

    async def home(self) -> str | None:
        return home_in(self._folder)

    async def catch_up(self) -> bool:
        return False


def home_in(folder: Path) -> str | None:
    """Return the output path of a built site's first page."""
    paths = (file.relative_to(folder).as_posix() for file in folder.rglob("*.html"))
    home = home_page(path for path in paths if not path.startswith("."))
    return home if home and file_in(folder, home) else None


def file_in(folder: Path, path: str) -> Path | None:
    """Return the file at `path`, if with symbolic links resolved it lies in the folder and is not private."""
    folder = folder_without_length_limit(folder)
    try:
        file = Path(os.path.realpath(folder / path))
        steps = file.relative_to(folder).parts
    except (OSError, ValueError):
        return None
    is_private = any(step.lower() == ".git" or step.lower().startswith(".docbuild") for step in steps)
    return file if not is_private and os.path.isfile(file) else None


def is_built_site(folder: Path) -> bool:
    """Whether a folder with no config holds a built site, and not the sources of one."""
    try:
        names = {name.lower() for name in os.listdir(folder)}
    except OSError:
        return False
    if ".docbuild-manifest.json" in names or {"manifest.json", "xrefmap.yml"} <= names:
        return True
    return any(name.endswith(".html") for name in names) and not any(name.endswith(".md") for name in names)
