"""`check --external`: check a site, and then its links to other sites."""

import fnmatch
import re
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, Location, discard_finding
from docbuild.engine.api import BuildResult, apply_severity_rules, build_site
from docbuild.engine.incremental import Progress
from docbuild.linkcheck.collect import external_links
from docbuild.linkcheck.http_probe import LinkStatus, Prober
from docbuild.project.config.load import load_project
from docbuild.project.model import Project
from docbuild.project.options import Options
from docbuild.system.atomic_write import atomic_write

_CACHE_FILE = "external-links.json"
# Names that are reserved for examples, and so never lead anywhere.
_EXAMPLE_URL = re.compile(
    r"https?://(?:[^/?]*\.)?(?:example\.(?:com|net|org)|example|invalid|test)(?:[:/?]|$)", re.I
)


@dataclass
class ExternalLinkChecker:
    """Runs `check --external`, and keeps the counts for its summary."""

    # How many distinct URLs there are, and how many of them were requested because the cache did not know them.
    links: int = 0
    asked: int = 0

    def run(self, path: Path, options: Options, progress: Progress | None = None) -> BuildResult:
        """Build the site in a temporary folder, and then check its external links over the network."""
        started = time.perf_counter()
        with TemporaryDirectory(prefix="docbuild-") as folder:
            result = build_site(path, replace(options, output=folder), progress)
            site = result.output
            result.output = None
            if not result.pages:
                return result
            try:
                project = load_project(path, options, discard_finding)
                if site is None:
                    raise OSError("the config sets `dryRun`")
                locations = external_links(project, site)
            except (OSError, ValueError, KeyError, TypeError, FindingError) as error:
                result.findings.append(codes.UNREADABLE_FILE.at(None, f"cannot list the external links: {error}"))
                return result
        cache_file = None
        if options.cache and not project.cache_folder.is_symlink():
            cache_file = project.cache_folder / _CACHE_FILE
        findings = list(self._check_links(project, locations, cache_file, progress))
        findings = apply_severity_rules(findings, project.rules, options)
        result.findings = sorted([*result.findings, *findings], key=Finding.sort_key)
        result.seconds = time.perf_counter() - started
        return result

    def _check_links(
        self,
        project: Project,
        locations: Mapping[str, list[Location]],
        cache_file: Path | None,
        progress: Progress | None,
    ) -> Iterator[Finding]:
        settings = project.hosting.external_links
        urls = _without_ignored(locations, settings.ignore)
        now = time.time()
        # Only working links are cached: a broken one may be mended at the other end at any time.
        working = {
            url: checked_at
            for url, checked_at in _read_cache(cache_file).items()
            if url in urls and 0 <= now - checked_at < settings.cache_hours * 3600
        }
        self.links = len(urls)
        self.asked = len(urls) - len(working)
        try:
            for done, (url, status) in enumerate(Prober(settings).check_all(urls - working.keys()), 1):
                if progress:
                    progress("links", done, self.asked)
                if status.state == "works":
                    working[url] = now
                else:
                    yield from _findings(url, status, locations[url])
        finally:
            if cache_file:
                with suppress(OSError):
                    atomic_write(cache_file, msgspec.json.encode(working))


def _without_ignored(urls: Iterable[str], ignore: Sequence[str]) -> set[str]:
    """Leave out example URLs, and those that start with a pattern of the `ignore` setting."""
    patterns = [_EXAMPLE_URL]
    for prefix in ignore:
        # Only `*` is a wildcard, since `?` and `[` are common in URLs.
        glob = re.sub(r"[?[]", r"[\g<0>]", prefix) + "*"
        patterns.append(re.compile(fnmatch.translate(glob)))
    return {url for url in urls if not any(pattern.match(url) for pattern in patterns)}


def _findings(url: str, status: LinkStatus, locations: Iterable[Location]) -> Iterator[Finding]:
    public_url = re.sub(r"(?<=://)[^/]*@", "", url, count=1)
    for location in locations:
        if status.state == "broken":
            yield codes.BROKEN_EXTERNAL_LINK.at(location, f"`{public_url}` is broken: {status.reason}")
        else:
            yield codes.UNCHECKED_EXTERNAL_LINK.at(
                location, f"`{public_url}` could not be checked: {status.reason}"
            )


def _read_cache(cache_file: Path | None) -> dict[str, float]:
    """Give the time at which each URL was last seen to work."""
    if cache_file:
        with suppress(OSError, ValueError, msgspec.DecodeError):
            return msgspec.json.decode(cache_file.read_bytes(), type=dict[str, float])
    return {}
