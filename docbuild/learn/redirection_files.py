"""Find and read the redirection files of a repository."""

import os
import posixpath
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of, list_at, text_at
from docbuild.links.urls import runs_a_script
from docbuild.project.files import Files
from docbuild.project.model import Project
from docbuild.system.paths import relative_path

_NAME = re.compile(r".*\.openpublishing\.redirection.*\.json", re.I)
_BESIDE_THE_CONFIG = ("redirections.yml", "redirections.json")
_NEVER_SEARCHED = (".git", ".docbuild", "node_modules")


class Redirection(NamedTuple):
    """An entry of a redirection file."""

    # The file that is gone, from the config's folder.
    source: str
    url: str
    # The versions that it holds for; none for all those of the source.
    monikers: list[str]
    location: Location


def find_redirection_files(project: Project, top: str) -> list[str]:
    """List the redirection files at any depth below the repository's root `top`."""
    site_folders = (str(project.output), str(project.configured_output))
    found = []
    for folder, subfolders, names in os.walk(os.path.normpath(project.root / top)):
        subfolders[:] = [
            name
            for name in subfolders
            if name not in _NEVER_SEARCHED and os.path.join(folder, name) not in site_folders
        ]
        for name in names:
            if name[-5:].lower() == ".json" and _NAME.fullmatch(name):
                found.append(relative_path(os.path.join(folder, name), project.root))
    return [*sorted(found), *_BESIDE_THE_CONFIG]


def read_redirections(paths: list[str], top: str, files: Files, report: FindingSink) -> Iterator[Redirection]:
    """Yield the usable entries of the files, and report the others."""
    for path in paths:
        try:
            text = files.text(path, report)
            if not text or text.isspace():
                continue
            data = parse_json_or_yaml(text, path, codes.INVALID_REDIRECTION, report=report)
            entries = _entries(data)
        except FindingError as failure:
            report(failure.finding)
            continue
        for value_path, entry in entries:
            try:
                yield _redirection(entry, data.deferred_location(value_path), top, files)
            except FindingError as failure:
                report(failure.finding)


def _entries(data: ParsedFile) -> list[tuple[ValuePath, Any]]:
    """List a file's entries. It may have them as a map from path to URL."""
    entries = data.value.get("redirections") if isinstance(data.value, dict) else None
    if isinstance(entries, list):
        return [(("redirections", number), entry) for number, entry in enumerate(entries)]
    if isinstance(entries, dict):
        return [
            (("redirections", path), {"source_path": path, "redirect_url": url}) for path, url in entries.items()
        ]
    message = "`redirections` must be a list of entries, or a map from path to URL"
    raise codes.INVALID_REDIRECTION.exception(data.locate(("redirections",)), message)


def _redirection(entry: Any, location: Location, top: str, files: Files) -> Redirection:
    def fault(message: str) -> FindingError:
        return codes.INVALID_REDIRECTION.exception(location, message)

    if not isinstance(entry, dict):
        raise fault(f"an entry must be a mapping, but this is {kind_of(entry)}")
    url = text_at(entry, "redirect_url").strip()
    from_file = text_at(entry, "source_path").strip().replace("\\", "/")
    from_root = text_at(entry, "source_path_from_root").strip().replace("\\", "/")
    if bool(from_file) == bool(from_root):
        raise fault("an entry needs either `source_path` or `source_path_from_root`")
    if from_file.startswith("/"):
        raise fault("`source_path` starts at this file's folder, so it cannot start with `/`")
    if from_root and not from_root.startswith("/"):
        raise fault("`source_path_from_root` must start with `/`")
    if not url:
        raise fault("this entry has no `redirect_url`")
    if runs_a_script(url):
        raise codes.UNSAFE_LINK.exception(location, "this redirect would run a script")
    start = posixpath.dirname(location.file) if from_file else top
    source = files.resolve("", posixpath.join(start, from_file or from_root.lstrip("/")))
    monikers = [str(moniker).lower() for moniker in list_at(entry, "monikers")]
    return Redirection(source, url, monikers, location)
