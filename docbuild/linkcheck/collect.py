"""Find the external links of a built site, and where each is written.

The pages say what is a link, so a URL in a code sample is none. The sources say where it is. A link that no
source spells out, such as an edit link or one from an xref map, is nobody's to mend and is left out.
"""

import json
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from docbuild.diagnostics.finding import Location, discard_finding
from docbuild.formats.text import decode
from docbuild.linkcheck.source_positions import link_key, without_code, written_links
from docbuild.links.rewrite import change_links
from docbuild.project.discovery import SourceFinder
from docbuild.project.files import AllowedRoots
from docbuild.project.model import Project
from docbuild.system.walk import files_below
from docbuild.toc.model import is_toc

_INCLUDE = re.compile(r"\[!include\+?\s*\[[^\]\n]*\]\(\s*(?:<([^>\n]+)>|([^\s)#]+))", re.I)
_UNFETCHED_LINK_TAG = re.compile(r"""<link\s[^<>]*?rel=["']?(?:canonical|preconnect|dns-prefetch)[^<>]*>""", re.I)
_TEMPLATE_SUFFIXES = (".tmpl", ".partial", ".jinja")


def external_links(project: Project, site: Path) -> dict[str, list[Location]]:
    """Give the locations of each external URL, without its fragment, in the build at `site`. Raises OSError."""
    sources = _SourceReader(project)
    urls_by_key: dict[str, str] = {}
    locations_by_key: dict[str, set[Location]] = defaultdict(set)
    # The links that a page shows but its own sources do not hold.
    unplaced_keys: set[str] = set()
    for source, output_path in _pages(site):
        links = _links_in((site / output_path).read_text("utf-8", errors="replace"))
        urls_by_key |= links
        found = list(sources.find_links([source, f"{source}.md"], set(links)))
        unplaced_keys |= links.keys() - {key for key, _ in found}
        for key, location in found:
            locations_by_key[key].add(location)
    for key, location in sources.find_links(_shared_files(project), unplaced_keys):
        locations_by_key[key].add(location)

    locations_by_url: dict[str, list[Location]] = defaultdict(list)
    for key, locations in locations_by_key.items():
        url = urls_by_key[key].partition("#")[0]
        locations_by_url[url] += _last_on_each_line(locations)
    return locations_by_url


def _last_on_each_line(locations: Iterable[Location]) -> Iterable[Location]:
    """Keep one location for each line, because `[https://a](https://a)` is one link."""
    from_left_to_right = sorted(locations, key=lambda location: location.column)
    return {(location.file, location.line): location for location in from_left_to_right}.values()


def _pages(site: Path) -> Iterator[tuple[str, str]]:
    """Give the source and the output path of each HTML page."""
    for entry in json.loads((site / "manifest.json").read_bytes())["files"]:
        for output in entry["output"].values():
            output_path = output["relative_path"]
            if output_path.lower().endswith((".html", ".htm")) and (site / output_path).is_file():
                yield entry["source_relative_path"], output_path


def _links_in(html: str) -> dict[str, str]:
    """Give a page's external URLs by their `link_key`."""
    links = {}

    def record(url: str) -> str:
        if url.lower().startswith(("http://", "https://")):
            links[link_key(url)] = url
        return url

    change_links(_UNFETCHED_LINK_TAG.sub("", html), record, "://")
    return links


def _shared_files(project: Project) -> Iterator[str]:
    """Give the files whose links are shown on other pages: the config, overwrite files, TOCs and templates."""
    if project.config_file:
        yield project.config_file
    finder = SourceFinder(project, discard_finding)
    for source in finder.sources(project.overwrite):
        yield source.path
    for source in finder.sources(project.content):
        if is_toc(source.path):
            yield source.path
    for template in project.templates:
        folder = project.root / template.value
        if not folder.is_dir():
            continue
        for name in files_below(folder, project.output):
            if name.endswith(_TEMPLATE_SUFFIXES):
                yield posixpath.join(template.value, name)


def _included_paths(text: str, including_path: str) -> Iterator[str]:
    for include in _INCLUDE.finditer(text):
        written = unquote(include[1] or include[2]).replace("\\", "/")
        if written.startswith("~/"):
            yield written[2:]
        else:
            yield posixpath.join(posixpath.dirname(including_path), written)


class _SourceReader:
    """Looks for links in the text of a project's files."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._allowed_roots = AllowedRoots(project)

    def find_links(self, paths: Iterable[str], keys: set[str]) -> Iterator[tuple[str, Location]]:
        """Find the links with these keys in the files, and in all that the files include."""
        if not keys:
            return
        for path, text in self._with_includes(paths):
            prose = without_code(text) if path.lower().endswith((".md", ".markdown")) else text
            yield from written_links(prose, path, keys, self._project.root_url)

    def _with_includes(self, paths: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Give each file once, with its text."""
        pending = list(paths)
        seen = set()
        while pending:
            path = posixpath.normpath(pending.pop())
            if path in seen:
                continue
            seen.add(path)
            text = self._read(path)
            yield path, text
            pending.extend(_included_paths(text, path))

    def _read(self, path: str) -> str:
        """Give a file's text, or nothing if it is missing or may not be read."""
        file = self._project.root / path
        with suppress(OSError, ValueError):
            if file.is_file() and self._allowed_roots.contains(str(file)):
                return decode(file.read_bytes())[0]
        return ""
