"""Decide whether Microsoft Learn's rules apply, and hold their settings."""

import os
from pathlib import Path

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.project.config.located import LocatedString
from docbuild.project.config.node import ConfigNode
from docbuild.project.options import Options
from docbuild.system.paths import relative_path

PUBLISH_CONFIG = ".openpublishing.publish.config.json"


class AbsentRepository(Struct, frozen=True):
    """A dependent repository that Learn would clone into `folder`, but that is not there."""

    folder: str
    url: str
    location: Location


class LearnSettings(Struct, frozen=True):
    """What the config and the publish config say about a docset. Paths start at the config's folder."""

    # The start of the docset's URLs, such as `/dotnet/maui/`. It is empty if it is to be inferred.
    prefix: str
    # Where the links lead that start with `/` and name none of the docset's pages.
    root_url: str
    # The repository's root.
    top: str
    # The moniker range of each group that has one.
    group_ranges: dict[str, LocatedString]
    # The publish config's `moniker_ranges`, which only tell that those monikers exist.
    listed_ranges: list[str]
    absent_repositories: list[AbsentRepository]


def find_publish_config(folder: Path) -> Path | None:
    """Find Learn's publish config in `folder` or above it, up to the repository's root."""
    for parent in (folder, *folder.parents):
        if os.path.isfile(parent / PUBLISH_CONFIG):
            return parent / PUBLISH_CONFIG
        if os.path.exists(parent / ".git"):
            break
    return None


def wants_learn(config: ConfigNode, options: Options, root: Path, report: FindingSink) -> bool:
    """Tell whether Learn's rules are asked for. A Learn repository that does not say is told about them."""
    setting = config["docbuild"]["learn"]
    if options.learn or isinstance(setting.value, dict) or setting.flag():
        return True
    if setting.value is None and (publish_config := find_publish_config(root)):
        location = Location(relative_path(publish_config, root))
        message = "this is a Microsoft Learn repository, but it is built by DocFX's rules"
        advice = (
            'pass `--learn` or set `"docbuild": {"learn": true}` for its redirections, versions and links; '
            "`false` hides this note"
        )
        report(codes.LEARN_REPOSITORY.at(location, message, advice))
    _report_ranges(config["build"], report)
    return False


def _report_ranges(build: ConfigNode, report: FindingSink) -> None:
    ranges = [group["moniker_range"] for _, group in build["groups"].members() if isinstance(group.value, dict)]
    for key in ("content", "resource"):
        ranges += [mapping["version"] for mapping in build[key].items() if isinstance(mapping.value, dict)]
    if stated := next(filter(None, ranges), None):
        message = f"`{stated.path[-1]}` has no effect without `--learn`"
        report(codes.IGNORED_SETTING.at(stated.key_location, message))
