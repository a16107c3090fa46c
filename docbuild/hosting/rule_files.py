"""Redirect rules and cache headers, in the files and the syntax of each host."""

import json
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, unquote, urljoin

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, Severity
from docbuild.formats.json_reader import repeated_key_findings
from docbuild.formats.text import decode_file
from docbuild.hosting.cache_headers import FOR_A_YEAR, cache_control, hashed_places
from docbuild.hosting.rule_parser import has_wildcard, match_pattern, patterns_with_cache_control
from docbuild.links.urls import split_suffix
from docbuild.project.config.hosting import (
    AZURE,
    AZURE_CONFIG,
    CLOUDFLARE,
    HEADERS,
    REDIRECTS,
    Hosting,
    without_html,
)
from docbuild.project.site_paths import NOT_FOUND

_NETLIFY_RULES = 10_000
_CLOUDFLARE_RULES = 2_000
_CLOUDFLARE_LINE = 1_000
_CLOUDFLARE_HEADER_RULES = 100
_AZURE_BYTES = 20_000
_STILL_WORK = "their redirect pages still work"


@dataclass(frozen=True)
class HostRules:
    """Makes the rule files of a site's host, from its output paths and its redirect pages."""

    hosting: Hosting
    paths: Collection[str]
    # The target of each redirect page, as that page has it.
    redirects: Mapping[str, str]
    report: FindingSink
    location: Location | None = None

    def files(self, own: Callable[[str], bytes | None]) -> Iterator[tuple[str, bytes]]:
        """Yield the name and content of each rule file. Raises FindingError.

        `own` returns the site's own file of a name, if it has one. Its rules are kept, and they win.
        """
        writers = {REDIRECTS: self._redirects_file, HEADERS: self._headers_file, AZURE_CONFIG: self._azure_file}
        for name in self.hosting.rule_files:
            given = own(name)
            text = writers[name](decode_file(given or b"", name, self.report))
            if text or given is not None:
                yield name, text.encode()

    def _redirects_file(self, own: str) -> str:
        if self.hosting.host == CLOUDFLARE:
            return self._cloudflare_redirects(own)
        return self._netlify_redirects(own)

    def _netlify_redirects(self, own: str) -> str:
        rules = self._rules()
        if len(rules) > _NETLIFY_RULES:
            self._report_left_out(len(rules) - _NETLIFY_RULES, f"Netlify advises at most {_NETLIFY_RULES:,}")
        # Without `!`, the redirect page would win.
        lines = [f"{start} {end} 301!\n" for start, end in rules[:_NETLIFY_RULES]]
        # Netlify does not look for the 404 page of a folder, such as a translation's, by itself.
        for path in sorted(path for path in self.paths if path.endswith(f"/{NOT_FOUND}")):
            lines.append(f"{self._url(path.removesuffix(NOT_FOUND))}* {self._url(path)} 404\n")
        return _lines(own) + "".join(lines)

    def _cloudflare_redirects(self, own: str) -> str:
        given = [line for line in map(str.strip, own.splitlines()) if line and not line.startswith("#")]
        taken = {line.split()[0] for line in given}
        wildcards = [pattern for pattern in taken if has_wildcard(pattern)]
        lines = []
        insecure = set()
        for start, end in self._rules():
            # The generated rules come first in the file, so one that meets a rule of the site's own must go.
            if start in taken or _matches_any(wildcards, start):
                continue
            if end.startswith("http://"):
                insecure.add(end)
            else:
                # Cloudflare takes a rule from a folder to an index page for a loop, and drops it.
                target = re.sub(r"^(/[^?#]*/|/)index(?:\.html)?$", r"\1", end) if start.endswith("/") else end
                lines.append(f"{start} {target} 301\n")
        for end in sorted(insecure):
            message = f"Cloudflare Pages takes no rule that leads to `{end}`, so only the redirect page does"
            finding = codes.HOST_LIMIT.at(self.location, message, "use `https://`")
            self.report(replace(finding, severity=Severity.SUGGESTION))
        room = max(_CLOUDFLARE_RULES - len(given), 0)
        kept = [line for line in lines if len(line) <= _CLOUDFLARE_LINE][:room]
        if len(kept) < len(lines):
            limits = f"{_CLOUDFLARE_RULES:,} of up to {_CLOUDFLARE_LINE:,} characters"
            self._report_left_out(len(lines) - len(kept), f"Cloudflare Pages takes {limits}")
        # Cloudflare counts every rule after one with a wildcard as dynamic, and takes only 100 of those.
        return "".join(kept) + _lines(own)

    def _headers_file(self, own: str) -> str:
        patterns = self._hashed_patterns()
        # A host joins the values of all rules that match, so the site's own would not win.
        if own_patterns := patterns_with_cache_control(own):
            urls = [self._url(path) for path in self.paths if cache_control(path) == FOR_A_YEAR]
            covered = [url for url in urls if _matches_any(own_patterns, url)]
            patterns = [pattern for pattern in patterns if not any(_matches_any([pattern], url) for url in covered)]
        if self.hosting.host == CLOUDFLARE:
            room = _CLOUDFLARE_HEADER_RULES - len(re.findall(r"(?m)^(?:/|https://)", own))
            patterns = patterns[: max(room, 0)]
        return _lines(own) + "".join(f"{pattern}\n  Cache-Control: {FOR_A_YEAR}\n" for pattern in patterns)

    def _azure_file(self, own: str) -> str:
        config = _azure_config(own)
        for finding in repeated_key_findings(own, AZURE_CONFIG):
            self.report(finding)
        if NOT_FOUND in self.paths and "navigationFallback" not in config:
            config["responseOverrides"].setdefault("404", {"rewrite": self._url(NOT_FOUND)})
        if not any(self._has_twin(path) for path in self.paths if path.endswith("/index.html")):
            # Or else Azure shows `guide/index.html` at `/guide`, where its relative links lead astray.
            # With this, `guide.html` could not be reached beside it.
            config.setdefault("trailingSlash", "auto")
        given = config["routes"]
        # One repeated route, even with another case or a last `/`, makes Azure refuse the whole file.
        taken = {_normalized(str(route.get("route"))) for route in given}
        headers = [{"route": url, "headers": {"Cache-Control": FOR_A_YEAR}} for url in self._hashed_patterns()]
        redirects = [{"route": start, "redirect": end, "statusCode": 301} for start, end in self._rules()]
        room = _AZURE_BYTES - len(_compact(config)) - 1
        left_out = 0
        # These go after the site's own: the first match wins, and that may be what keeps a page private.
        routes: list[Mapping[str, Any]] = [*headers[:10], *redirects, *headers[10:]]
        for route in routes:
            key = _normalized(route["route"])
            if key in taken:
                continue
            size = len(_compact(route)) + 1
            if size <= room:
                given.append(route)
                taken.add(key)
                room -= size
            elif "redirect" in route:
                left_out += 1
        if left_out:
            self._report_left_out(left_out, f"`{AZURE_CONFIG}` may hold {_AZURE_BYTES // 1000} KB")
        return _compact(config) + "\n"

    def _rules(self) -> list[tuple[str, str]]:
        """Return the start and end of each redirect.

        The URLs that links use come before all other forms, so that they survive when the list is cut.
        """
        first = []
        second = []
        for path, target in sorted(self.redirects.items()):
            if end := self._target(path, target):
                starts = [start for start in self._starts(path) if not self._loops(start, end)]
                first += [(start, end) for start in starts[:1]]
                second += [(start, end) for start in starts[1:]]
        return first + second

    def _starts(self, path: str) -> list[str]:
        """Return the URLs at which readers may ask for a page, with the usual one first."""
        bare = without_html(path)
        # Hosts take `/a` and `/a/` for one URL, so a rule for either would catch the other's page.
        has_twin = self._has_twin(path)
        if self.hosting.host == AZURE and (bare.endswith("/") or not bare):
            # There, the route of an index page matches its folder too.
            return [] if has_twin else [self._url(path)]
        forms = [path] if has_twin or bare == path else [path, bare]
        prefers_bare = self.hosting.clean_urls or self.hosting.host == CLOUDFLARE
        if prefers_bare:
            forms.reverse()
        urls = [self._url(form) for form in forms]
        # Hosts compare the encoded text, and other sites may link to `c++.html` as well as to `c%2B%2B.html`.
        urls += [self.hosting.base_path + quote(form, safe="/()!$&'+,;=@") for form in forms]
        return list(dict.fromkeys(urls))

    def _has_twin(self, path: str) -> bool:
        """Whether the site has both `a.html` and `a/index.html`, for a path that is either."""
        bare = without_html(path)
        return (f"{bare[:-1]}.html" if bare.endswith("/") else f"{bare}/index.html") in self.paths

    def _loops(self, start: str, end: str) -> bool:
        path = split_suffix(end)[0]
        # A host may itself send `/a.html` on to `/a`.
        return _normalized(start) in (_normalized(path), _normalized(without_html(path)))

    def _target(self, path: str, target: str) -> str | None:
        """Return a redirect's target as one word, from the host's root. Return None if it is no web URL."""
        written = quote(" ".join(target.split()).replace("\\", "/"), safe="%/:?#[]@!$&()+,;=~")
        try:
            full = urljoin(f"https://site.invalid{self._url(path)}", written)
        except ValueError:
            return None
        end = re.sub(r"^https://site\.invalid/+", "/", full)
        return end if end.startswith(("/", "http://", "https://")) else None

    def _hashed_patterns(self) -> list[str]:
        urls = [self._url(place) for place in hashed_places(self.paths)]
        return [f"{url}*" if url.endswith("/") else url for url in urls]

    def _url(self, path: str) -> str:
        # `*` and `:` are encoded too, since a rule would read them as wildcards.
        return self.hosting.base_path + quote(path, safe="/()!")

    def _report_left_out(self, count: int, why: str) -> None:
        rules = "1 redirect rule is" if count == 1 else f"{count:,} redirect rules are"
        self.report(codes.HOST_LIMIT.at(self.location, f"{rules} left out: {why}", _STILL_WORK))


def _matches_any(patterns: list[str], url: str) -> bool:
    return any(match_pattern(pattern, url) is not None for pattern in patterns)


def _lines(text: str) -> str:
    return text.rstrip("\n") + "\n" if text.strip() else ""


def _normalized(url: str) -> str:
    """Reduce a URL to a form that is the same for all spellings that a host may take as one."""
    return unquote(url).lower().rstrip("/")


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _azure_config(text: str) -> dict[str, Any]:
    """Parse the site's own config for Azure, which may be empty. Raises FindingError."""
    try:
        config = json.loads(text or "{}")
    except json.JSONDecodeError as error:
        place = Location(AZURE_CONFIG, error.lineno, error.colno)
        raise codes.INVALID_CONFIG.exception(place, f"this is not JSON: {error.msg}") from None
    if isinstance(config, dict):
        routes = config.setdefault("routes", [])
        overrides = config.setdefault("responseOverrides", {})
        has_routes = isinstance(routes, list) and all(isinstance(route, dict) for route in routes)
        if has_routes and isinstance(overrides, dict):
            return config
    message = "this must be a mapping, with a list of `routes` and a mapping of `responseOverrides`"
    raise codes.INVALID_CONFIG.exception(Location(AZURE_CONFIG), message)
