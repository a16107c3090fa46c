"""Find MDN's data and the W3C's list of specifications: in `node_modules`, or in the user's cache."""

import json
import os
from contextlib import suppress
from pathlib import Path

import platformdirs
from msgspec.structs import replace

from docbuild.compat.versions import version_key
from docbuild.diagnostics import codes
from docbuild.project.config.compat import PACKAGE, CompatSettings, DataSource

SPECS_PACKAGE = "web-specs"


def cache_folder(package: str = PACKAGE) -> Path:
    """Give the folder that holds a folder for each fetched version."""
    home = os.environ.get("XDG_CACHE_HOME")
    cache = Path(home, "docbuild") if home else platformdirs.user_cache_path("docbuild")
    return cache / package.rpartition("/")[2]


def version_of(folder: Path) -> str | None:
    """Read the version of the npm package in `folder`. None if there is no package."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        return str(json.loads((folder / "package.json").read_bytes())["version"])
    return None


def find_sources(root: Path, settings: CompatSettings) -> list[DataSource]:
    """List the settings' sources, with the package's name replaced by its folder. Raises FindingError."""
    sources = []
    for source in settings.sources:
        if source.path == PACKAGE:
            source = replace(source, path=find_mdn_data(root, settings.version).as_posix())
        sources.append(source)
    return sources


def find_package(package: str, root: Path, version: str = "") -> Path | None:
    """Find the package in `node_modules` in or above `root`, or else its newest version in the cache."""
    installed = [folder / "node_modules" / package for folder in (root, *root.parents)]
    fetched = sorted(
        cache_folder(package).glob("[0-9]*"), key=lambda folder: version_key(folder.name), reverse=True
    )
    for folder in (*installed, *fetched):
        if os.path.isdir(folder) and version in ("", version_of(folder)):
            return folder
    return None


def find_mdn_data(root: Path, version: str) -> Path:
    """Find the folder of MDN's data, in any version if `version` is empty. Raises FindingError."""
    if folder := find_package(PACKAGE, root, version):
        return folder
    if version:
        message = f"version {version} of {PACKAGE} is not on this machine"
    else:
        message = "there is no compatibility data"
    command = f"docbuild compat fetch {version}".strip()
    advice = f"run `{command}`, or name your own under `docbuild.compat.data`"
    raise codes.COMPAT_DATA_MISSING.exception(None, message, advice)
