"""Read the config's `content`, `resource` and `overwrite`."""

import posixpath
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.project.config.node import ConfigNode
from docbuild.project.globs import with_slashes
from docbuild.project.model import FileMapping
from docbuild.system.paths import relative_path


def read_mappings(section: ConfigNode, groups: ConfigNode, root: Path, report: FindingSink) -> list[FileMapping]:
    return [_read_mapping(item, groups, root, report) for item in section.items()]


def _read_mapping(item: ConfigNode, groups: ConfigNode, root: Path, report: FindingSink) -> FileMapping:
    if not isinstance(item.value, dict):
        return FileMapping(_patterns(item, report), location=item.data.deferred_location(item.path))
    if item["files"].value is None:
        raise item.exception(
            "this mapping has no `files`", did_you_mean("files", item.value) and "check the spelling"
        )
    group = item["group"].text()
    if "/" in group or "\\" in group:
        raise item["group"].exception("a group's name cannot hold a slash, because it names the group's xref map")
    src = relative_path(root / item["src"].text().replace("\\", "/"), root)
    if src.startswith("//"):
        raise item["src"].exception("`src` is on another network share", "give that share a drive letter")
    return FileMapping(
        files=_patterns(item["files"], report),
        exclude=tuple(pattern.text() for pattern in item["exclude"].items()),
        src="" if src == "." else src,
        dest=_dest(groups[group]["dest"], item["dest"]) if group else _dest(item["dest"]),
        group=group,
        root_toc=item["rootTocPath"].text().removeprefix("~/"),
        case=item["case"].flag(),
        dot=item["dot"].flag(),
        location=item.data.deferred_location(item.path),
    )


def _patterns(section: ConfigNode, report: FindingSink) -> tuple[str, ...]:
    patterns = []
    for item in section.items():
        if ".." in with_slashes(item.text()).split("/"):
            message = "a pattern with `../` matches nothing"
            report(codes.INVALID_GLOB.at(item.location, message, "name the folder in the mapping's `src` instead"))
        else:
            patterns.append(item.text())
    return tuple(patterns)


def _dest(*parts: ConfigNode) -> str:
    dest = posixpath.normpath("/".join([".", *(part.text().replace("\\", "/") for part in parts)]))
    if dest.split("/")[0] == "..":
        raise next(part for part in parts if ".." in part.text()).exception("`dest` leads out of the site")
    return "" if dest == "." else dest
