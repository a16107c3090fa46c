"""`check --external`: check a site, and then its links to other sites."""

import fnmatch
import re
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, Location, discard_finding
from docbuild.engine.api import BuildResult, apply_severity_rules, build_site
from docbuild.engine.incremental import Progress
from docbuild.linkcheck.collect import outside_links
from docbuild.linkcheck.http_probe import Prober
from docbuild.project.config.load import load_project
from docbuild.project.model import Project
from docbuild.project.options import Options
from docbuild.system.atomic_write import atomic_write

_CACHE = "external-links.json"
# Names that are reserved for examples, and so never lead anywhere.
_EXAMPLE = re.compile(r"https?://(?:[^/?]*\.)?(?:example\.(?:com|net|org)|example|invalid|test)(?:[:/?]|$)", re.I)


@dataclass
class ExternalLinkChecker:
    # How many addresses there are, and how many of them were asked for.
    links: int = 0
    asked: int = 0

    def run(self, path: Path, options: Options, progress: Progress | None = None) -> BuildResult:
        """Like `check_site`."""
        started = time.perf_counter()
        with TemporaryDirectory(prefix="docbuild-") as folder:
            result = build_site(path, replace(options, output=folder), progress)
            site, result.output = result.output, None
            if not result.pages:
                return result
            try:
                project = load_project(path, options, discard_finding)
                if site is None:
                    raise OSError("the config sets `dryRun`")
                places = outside_links(project, site)
            except (OSError, ValueError, KeyError, TypeError, FindingError) as error:
                result.findings.append(codes.UNREADABLE_FILE.at(None, f"cannot list the outside links: {error}"))
                return result
        cache = project.cache_folder / _CACHE if options.cache and not project.cache_folder.is_symlink() else None
        found = apply_severity_rules(list(self._findings(project, places, cache, progress)), project.rules, options)
        result.findings = sorted([*result.findings, *found], key=Finding.sort_key)
        result.seconds = time.perf_counter() - started
        return result

    def _findings(
        self, project: Project, places: Mapping[str, list[Location]], cache: Path | None, progress: Progress | None
    ) -> Iterator[Finding]:
        settings = project.hosting.external_links
        ignored = [
            re.compile(fnmatch.translate(re.sub(r"[?[]", r"[\g<0>]", each) + "*")) for each in settings.ignore
        ]
        urls = {url for url in places if not any(pattern.match(url) for pattern in (_EXAMPLE, *ignored))}
        # Only what works is kept: a broken link may be mended at the other end at any time.
        now, lifetime = time.time(), settings.cache_hours * 3600
        working = {url: seen for url, seen in _read(cache).items() if url in urls and 0 <= now - seen < lifetime}
        self.links, self.asked = len(urls), len(urls) - len(working)
        try:
            for done, (url, verdict) in enumerate(Prober(settings).check_all(urls - working.keys()), 1):
                if progress:
                    progress("links", done, self.asked)
                shown = re.sub(r"(?<=://)[^/]*@", "", url, count=1)
                if verdict.state == "works":
                    working[url] = now
                elif verdict.state == "broken":
                    message = f"`{shown}` is broken: {verdict.why}"
                    yield from (codes.BROKEN_EXTERNAL_LINK.at(place, message) for place in places[url])
                else:
                    message = f"`{shown}` could not be checked: {verdict.why}"
                    yield from (codes.UNCHECKED_EXTERNAL_LINK.at(place, message) for place in places[url])
        finally:
            with suppress(OSError):
                if cache:
                    atomic_write(cache, msgspec.json.encode(working))


def _read(cache: Path | None) -> dict[str, float]:
    with suppress(OSError, ValueError, msgspec.DecodeError):
        if cache:
            return msgspec.json.decode(cache.read_bytes(), type=dict[str, float])
    return {}
