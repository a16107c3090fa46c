"""Read a project as a docset of Microsoft Learn."""

import dataclasses
import os
import posixpath
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.formats.json_reader import parse_json
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.reading import read_bounded
from docbuild.formats.text import decode_file
from docbuild.project.config.file_mappings import read_mappings
from docbuild.project.config.learn_settings import AbsentRepository, LearnSettings, find_publish_config
from docbuild.project.config.located import LocatedString
from docbuild.project.config.node import ConfigNode
from docbuild.project.letter_case import DiskSpelling
from docbuild.project.model import FileMapping, Project
from docbuild.system.paths import relative_path
from docbuild.system.serialization import digest

LEARN_URL = "https://learn.microsoft.com"
_NOTHING = ConfigNode.of(ParsedFile({}, "", ""))


def as_learn_project(project: Project, report: FindingSink) -> Project:
    """Return the project with Learn's settings, and with the mappings that Learn would read."""
    root = project.root
    publish_file = find_publish_config(root)
    top = relative_path(publish_file.parent if publish_file else project.repository or root, root)
    listed_ranges: list[str] = []
    absent: list[AbsentRepository] = []
    settings_files = list(project.metadata_files)
    if publish_file:
        settings_files.append(relative_path(publish_file, root))
        try:
            publish = read_publish_config(publish_file, root, report)
            listed_ranges = _listed_ranges(publish, publish_file.parent, root)
            absent = _absent_repositories(publish, root, top)
        except FindingError as failure:
            report(failure.finding)

    ranges: dict[str, LocatedString] = {}
    content = _mappings(project, "content", ranges)
    resource = _mappings(project, "resource", ranges)
    for group, stated in list(ranges.items()):
        ranges.update({language.group_for(group): stated for language in project.languages})
    root_url = (project.root_url or LEARN_URL).rstrip("/")
    return dataclasses.replace(
        project,
        learn=LearnSettings(_prefix(project.config), root_url, top, ranges, listed_ranges, absent),
        content=content,
        resource=resource,
        templates=_templates(project),
        # Learn's rules lead those links themselves, since some of them name the docset's own pages.
        root_url="",
        metadata_files=settings_files,
    )


def _templates(project: Project) -> list[LocatedString]:
    """A config may name Learn's own templates, which are not public. The theme then stands in for them."""
    if any(os.path.isdir(project.root / template.value) for template in project.templates):
        return project.templates
    return [LocatedString("default"), *project.templates]


def _prefix(config: ConfigNode) -> str:
    learn = config["docbuild"]["learn"]
    if not isinstance(learn.value, dict) or not learn["prefix"].text():
        return ""
    prefix = learn["prefix"].text()
    if ":" in prefix:
        raise learn["prefix"].exception("`prefix` must be a path without a host", "write it like `/dotnet/maui/`")
    return posixpath.join("/", prefix.strip("/").lower(), "")


def read_publish_config(file: Path, root: Path, report: FindingSink) -> ConfigNode:
    name = relative_path(file, root)
    try:
        text = decode_file(read_bounded(file, name), name, report)
    except OSError as error:
        raise codes.INVALID_CONFIG.exception(Location(name), f"cannot read `{name}`: {error.strerror}") from None
    return ConfigNode.of(parse_json(text, name, codes.INVALID_CONFIG, report=report))


def docset_folders(publish: ConfigNode, top: Path) -> list[tuple[Path, ConfigNode]]:
    """List the docsets of the publish config in the folder `top`, each with the folder of its config."""
    docsets = []
    for docset in publish["docsets_to_publish"].items():
        folder = docset["build_source_folder"].text().replace("\\", "/").strip("/")
        docsets.append((Path(os.path.normpath(top / DiskSpelling(top).of(folder))), docset))
    return docsets


def _listed_ranges(publish: ConfigNode, top: Path, root: Path) -> list[str]:
    ranges = []
    for folder, docset in docset_folders(publish, top):
        if folder == root:
            ranges += [item.text() for item in (*docset["moniker_ranges"].items(), *docset["monikers"].items())]
    return ranges


def _absent_repositories(publish: ConfigNode, root: Path, top: str) -> list[AbsentRepository]:
    absent = []
    for entry in publish["dependent_repositories"].items():
        path = entry["path_to_root"]
        folder = root / top / path.text().replace("\\", "/").lstrip("/")
        # A submodule that was not checked out is an empty folder.
        if not _has_files(folder):
            location = path.data.deferred_location(path.path)
            absent.append(AbsentRepository(relative_path(folder, root), entry["url"].text(), location))
    return absent


def _mappings(project: Project, key: str, ranges: dict[str, LocatedString]) -> list[FileMapping]:
    """Read mappings without the `dest` of their groups, and add the range of each group to `ranges`."""
    build = project.config["build"]
    # The faults of the mappings were reported when they were first read.
    as_written = read_mappings(build[key], _NOTHING, project.root, discard_finding)
    spelling = DiskSpelling(project.root)
    mappings = []
    for item, mapping in zip(build[key].items(), as_written, strict=True):
        group = mapping.group
        stated = build["groups"][group]["moniker_range"]
        if isinstance(item.value, dict) and item["version"].text():
            # A mapping with a range of its own is a group of its own.
            stated = item["version"]
            group = f"{group or 'version'}-{digest(stated.text())[:8]}"
        if stated.text():
            ranges[group] = LocatedString(stated.text(), stated.data.deferred_location(stated.path))
        mappings.append(replace(mapping, group=group, src=spelling.of(mapping.src)))
    return mappings


def _has_files(folder: Path) -> bool:
    with suppress(OSError):
        return bool(os.listdir(folder))
    return False
