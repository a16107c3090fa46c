"""Resolve the path of a request as a static host does."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from urllib.parse import quote

from docbuild.formats.text import decode
from docbuild.hosting.rule_parser import RedirectRule, parse_azure_rules, parse_redirects_file
from docbuild.project.config.hosting import AZURE_CONFIG, HEADERS, REDIRECTS
from docbuild.project.site_paths import NOT_FOUND
from docbuild.serve.static_site import Site
from docbuild.system.serialization import digest

_PLAIN_NOT_FOUND = (
    b'<!DOCTYPE html>\n<html lang="en"><title>Not found</title><body><h1>Page not found</h1></body></html>\n'
)
# The version of a larger file comes from its size and time, since hashing it would be slow.
_MAX_HASHED_BYTES = 4_000_000


@dataclass(frozen=True)
class Resolution:
    """What a request leads to: a file, a redirect or the 404 page."""

    status: int
    # The output path that was found, or else the one that a page at this URL would have.
    path: str = ""
    content: Path | bytes = b""
    # The target of a redirect.
    location: str = ""

    @property
    def version(self) -> str:
        """A digest that changes whenever a browser would show something else."""
        if isinstance(self.content, bytes):
            return digest([self.status, self.location, self.content])
        try:
            stat = self.content.stat()
            if stat.st_size > _MAX_HASHED_BYTES:
                return digest([self.status, "", (stat.st_size, stat.st_mtime_ns)])
            return digest([self.status, "", self.content.read_bytes()])
        except OSError:
            return ""


async def resolve(site: Site, path: str, waits: bool = True) -> Resolution:
    """Find what is at a decoded URL path. With `waits`, a running build may first bring what is missing."""
    found = await _look_up(site, path)
    if found is None and waits and await site.catch_up():
        found = await _look_up(site, path)
    if found:
        return found
    if path in site.base_paths:
        # The URL that the terminal prints must lead somewhere, even in a site with no `index.html`.
        home = await site.home()
        if home not in (None, NOT_FOUND):
            return Resolution(302, location=quote(f"{path}{home}"))
    site_path = next(_site_paths(site, path), "")
    # A translation has a 404 page in its own folder.
    top_folder, slash, _ = site_path.partition("/")
    page = (slash and await site.find(f"{top_folder}/{NOT_FOUND}")) or await site.find(NOT_FOUND)
    return Resolution(404, _candidates(site_path)[-1], page or _PLAIN_NOT_FOUND)


async def _look_up(site: Site, path: str) -> Resolution | None:
    file = await _find_file(site, path)
    for rule in await _redirect_rules(site):
        if file is not None and not rule.is_forced:
            continue
        target = rule.target_of(path)
        if target is not None:
            return Resolution(rule.status, location=quote(target, safe="%/:?#[]@!$&'()*+,;=~"))
    base_path = site.base_paths[0]
    if file is None and path != base_path and path in ("/", base_path.rstrip("/")):
        return Resolution(302, location=quote(base_path))
    return file


async def _find_file(site: Site, path: str) -> Resolution | None:
    for site_path in _site_paths(site, path):
        if "//" in f"/{site_path}" or site_path in (REDIRECTS, HEADERS, AZURE_CONFIG):
            continue
        for candidate in _candidates(site_path):
            content = await site.find(candidate)
            if content is not None:
                return Resolution(200, candidate, content)
        may_be_folder = site_path != "" and not site_path.endswith("/")
        if may_be_folder and await site.find(f"{site_path}/index.html") is not None:
            return Resolution(301, location=quote(f"{path}/"))
    return None


def _site_paths(site: Site, path: str) -> Iterator[str]:
    """Yield a URL path without each base path that it starts with."""
    for base_path in site.base_paths:
        if path.startswith(base_path):
            yield path.removeprefix(base_path)


def _candidates(site_path: str) -> list[str]:
    """Return the output paths that a host tries for a path, in order."""
    if not site_path or site_path.endswith("/"):
        return [f"{site_path}index.html"]
    if site_path.endswith(".html"):
        return [site_path]
    return [site_path, f"{site_path}.html"]


async def _redirect_rules(site: Site) -> list[RedirectRule]:
    rules = []
    for name in (REDIRECTS, AZURE_CONFIG):
        if content := await site.find(name):
            data = content if isinstance(content, bytes) else content.read_bytes()
            rules += _parse_rules(name, data, site.rules_beat_files)
    return rules


@lru_cache(maxsize=2)
def _parse_rules(name: str, data: bytes, always_forced: bool) -> list[RedirectRule]:
    text = decode(data)[0]
    if name == REDIRECTS:
        return parse_redirects_file(text, always_forced)
    return parse_azure_rules(text)
