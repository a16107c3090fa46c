"""Answer a request for a path as a static host does."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from urllib.parse import quote

from docbuild.formats.text import decode
from docbuild.project.config.hosting import AZURE_CONFIG, HEADERS, REDIRECTS
from docbuild.project.site_paths import NOT_FOUND
from docbuild.serve.redirects import Rule, azure_rules, line_rules
from docbuild.serve.static_site import Site
from docbuild.system.serialization import digest

_PLAIN_NOT_FOUND = (
    b'<!DOCTYPE html>\n<html lang="en"><title>Not found</title><body><h1>Page not found</h1></body></html>\n'
)
_LARGE_FILE = 4_000_000


@dataclass(frozen=True)
class Answer:
    status: int
    # The output path that was found, or else the one that a page at this address would have.
    path: str = ""
    content: Path | bytes = b""
    location: str = ""

    @property
    def version(self) -> str:
        """Differs whenever a browser would show something else."""
        if isinstance(self.content, bytes):
            return digest([self.status, self.location, self.content])
        try:
            status = self.content.stat()
            is_large = status.st_size > _LARGE_FILE
            return digest(
                [self.status, "", (status.st_size, status.st_mtime_ns) if is_large else self.content.read_bytes()]
            )
        except OSError:
            return ""


async def answer(site: Site, path: str, waits: bool = True) -> Answer:
    """`path` is decoded, and starts at the host's root. `waits` is for a build that may bring what is missing."""
    found = await _look_up(site, path)
    if found is None and waits and await site.catch_up():
        found = await _look_up(site, path)
    if found:
        return found
    # The address that the terminal prints must lead somewhere, even in a site with no `index.html`.
    if path in site.base_paths and (home := await site.home()) not in (None, NOT_FOUND):
        return Answer(302, location=quote(f"{path}{home}"))
    below = next((path[len(base) :] for base in site.base_paths if path.startswith(base)), "")
    return Answer(404, _candidates(below)[-1], await site.find(NOT_FOUND) or _PLAIN_NOT_FOUND)


async def _look_up(site: Site, path: str) -> Answer | None:
    file = await _file(site, path)
    for rule in await _rules(site):
        if (rule.is_forced or file is None) and (target := rule.target_of(path)) is not None:
            return Answer(rule.status, location=quote(target, safe="%/:?#[]@!$&'()*+,;=~"))
    if file is None and path in ("/", site.base_paths[0].rstrip("/")) and path != site.base_paths[0]:
        return Answer(302, location=quote(site.base_paths[0]))
    return file


async def _file(site: Site, path: str) -> Answer | None:
    for below in (path[len(base) :] for base in site.base_paths if path.startswith(base)):
        if "//" in f"/{below}" or below in (REDIRECTS, HEADERS, AZURE_CONFIG):
            continue
        for candidate in _candidates(below):
            if (content := await site.find(candidate)) is not None:
                return Answer(200, candidate, content)
        if below and not below.endswith("/") and await site.find(f"{below}/index.html") is not None:
            return Answer(301, location=quote(f"{path}/"))
    return None


def _candidates(below: str) -> list[str]:
    if not below or below.endswith("/"):
        return [f"{below}index.html"]
    return [below] if below.endswith(".html") else [below, f"{below}.html"]


async def _rules(site: Site) -> list[Rule]:
    rules = []
    for name in (REDIRECTS, AZURE_CONFIG):
        if content := await site.find(name):
            rules += _parsed(
                name, content if isinstance(content, bytes) else content.read_bytes(), site.rules_beat_files
            )
    return rules


@lru_cache(maxsize=2)
def _parsed(name: str, data: bytes, always_forced: bool) -> list[Rule]:
    text = decode(data)[0]
    return line_rules(text, always_forced) if name == REDIRECTS else azure_rules(text)
