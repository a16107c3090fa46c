"""Which links of a built site lead to other sites, and where each is written.

The pages say what is a link, so an address in a code sample is none. The sources say where it is. A link that no
source spells out, such as an edit link or one from an xref map, is nobody's to mend and is left out.
"""

import json
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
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
_NOT_FETCHED = re.compile(r"""<link\s[^<>]*?rel=["']?(?:canonical|preconnect|dns-prefetch)[^<>]*>""", re.I)
_TEMPLATES = (".tmpl", ".partial", ".jinja")


def outside_links(project: Project, site: Path) -> dict[str, list[Location]]:
    """By address, without the fragment. `site` is the folder of a finished build. Raises OSError."""
    sources = _Sources(project)
    urls: dict[str, str] = {}
    places: dict[str, set[Location]] = defaultdict(set)
    # Those that the page's own sources do not have.
    elsewhere: set[str] = set()
    for source, output in _pages(site):
        links = _links_in((site / output).read_text("utf-8", errors="replace"))
        urls |= links
        found = list(sources.find(sources.with_includes([source, f"{source}.md"]), set(links)))
        elsewhere |= links.keys() - {key for key, _ in found}
        for key, place in found:
            places[key].add(place)
    for key, place in sources.find(sources.with_includes(_shared_files(project)), elsewhere):
        places[key].add(place)
    by_url: dict[str, list[Location]] = defaultdict(list)
    for key, found_at in places.items():
        # `[https://a](https://a)` is one link.
        by_line = {(each.file, each.line): each for each in sorted(found_at, key=lambda each: each.column)}
        by_url[urls[key].partition("#")[0]] += by_line.values()
    return by_url


def _pages(site: Path) -> Iterator[tuple[str, str]]:
    for entry in json.loads((site / "manifest.json").read_bytes())["files"]:
        for output in (each["relative_path"] for each in entry["output"].values()):
            if output.lower().endswith((".html", ".htm")) and (site / output).is_file():
                yield entry["source_relative_path"], output


def _links_in(html: str) -> dict[str, str]:
    links = {}

    def note(address: str) -> str:
        if address.lower().startswith(("http://", "https://")):
            links[link_key(address)] = address
        return address

    change_links(_NOT_FETCHED.sub("", html), note, "://")
    return links


def _shared_files(project: Project) -> Iterator[str]:
    """Those whose links are shown on other pages."""
    yield from filter(None, [project.config_file])
    finder = SourceFinder(project, discard_finding)
    yield from (source.path for source in finder.sources(project.overwrite))
    yield from (source.path for source in finder.sources(project.content) if is_toc(source.path))
    for folder in (each.value for each in project.templates if (project.root / each.value).is_dir()):
        names = files_below(project.root / folder, project.output)
        yield from (posixpath.join(folder, name) for name in names if name.endswith(_TEMPLATES))


class _Sources:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._boundary = AllowedRoots(project)

    def with_includes(self, paths: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Each file once, with its text."""
        pending, seen = list(paths), set()
        while pending:
            if (path := posixpath.normpath(pending.pop())) not in seen and (text := self._text(path)):
                seen.add(path)
                yield path, text
                for written in (unquote(each[1] or each[2]).replace("\\", "/") for each in _INCLUDE.finditer(text)):
                    beside = posixpath.join(posixpath.dirname(path), written)
                    pending.append(written[2:] if written.startswith("~/") else beside)

    def find(self, files: Iterable[tuple[str, str]], keys: set[str]) -> Iterator[tuple[str, Location]]:
        for path, text in files if keys else ():
            prose = without_code(text) if path.lower().endswith(".md") else text
            yield from written_links(prose, path, keys, self._project.root_url)

    def _text(self, path: str) -> str:
        file = self._project.root / path
        try:
            return decode(file.read_bytes())[0] if file.is_file() and self._boundary.contains(str(file)) else ""
        except (OSError, ValueError):
            return ""
