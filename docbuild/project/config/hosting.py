"""Where the site is hosted, and the URLs that its files have there."""

import re
from collections.abc import Iterable
from urllib.parse import quote, urlsplit

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.project.config.node import ConfigNode
from docbuild.project.options import Options
from docbuild.project.site_paths import NOT_FOUND

GITHUB = "github-pages"
NETLIFY = "netlify"
CLOUDFLARE = "cloudflare-pages"
AZURE = "azure-static-web-apps"
REDIRECTS = "_redirects"
HEADERS = "_headers"
AZURE_CONFIG = "staticwebapp.config.json"
_RULE_FILES = {GITHUB: (), NETLIFY: (REDIRECTS, HEADERS), CLOUDFLARE: (REDIRECTS, HEADERS), AZURE: (AZURE_CONFIG,)}
_SHORT_NAMES = {"github": GITHUB, "cloudflare": CLOUDFLARE, "azure": AZURE}


class ExternalLinks(Struct, frozen=True):
    """How `check --external` treats other sites."""

    # The starts of URLs, in which `*` stands for anything.
    ignore: tuple[str, ...] = ()
    per_host: int = 2
    timeout: int = 20
    cache_hours: int = 24


class Hosting(Struct, frozen=True):
    """Where a site is published, and how its output paths become URLs there."""

    # The full URL or the path of the target's root, which holds the versions if there are any. It ends in `/`,
    # or is empty.
    root: str = ""
    host: str = ""
    clean_urls: bool = False
    # The folder of this build, if it is one version of several.
    version: str = ""
    external_links: ExternalLinks = ExternalLinks()

    @property
    def base_url(self) -> str:
        """The full URL of the site. It ends in `/`, or is empty."""
        return self.root + self._folder if self.root[:1] not in ("", "/") else ""

    @property
    def base_path(self) -> str:
        """The path of the site's root at the host. It starts and ends with `/`."""
        try:
            return urlsplit(self.root).path.rstrip("/") + "/" + self._folder
        except ValueError:
            return "/" + self._folder

    @property
    def rule_files(self) -> tuple[str, ...]:
        """The host's files that this build writes. Those of a version are written when it is published."""
        return () if self.version else _RULE_FILES.get(self.host, ())

    @property
    def _folder(self) -> str:
        return f"{self.version}/" if self.version else ""

    def address(self, output: str) -> str:
        """The encoded URL that links give an output path, from the site's root."""
        return quote(without_html(output) if self.clean_urls else output, safe="/()!*")

    def final_address(self, output: str) -> str:
        """The URL that the host answers without a redirect."""
        drops_html = self.host in (CLOUDFLARE, AZURE)
        return self.address(without_html(output) if drops_html and not self.clean_urls else output)

    def public_url(self, output: str) -> str | None:
        """The full URL of an output path, if the site's is known."""
        return self.base_url + self.final_address(output) if self.base_url else None

    def canonical_url(self, output: str) -> str | None:
        """The canonical URL of a page. In a version it names that version, until publishing changes it."""
        if self.version and not self.base_url:
            return "../" * (output.count("/") + 1) + self._folder + self.final_address(output)
        return self.public_url(output)


def without_html(path: str) -> str:
    """Return the clean form of a path: `a` for `a.html`, and `d/` for `d/index.html`."""
    name = path.rpartition("/")[2]
    if name == "index.html":
        return path.removesuffix(name)
    return path.removesuffix(".html") if name.removesuffix(".html").strip(".") else path


def home_page(outputs: Iterable[str]) -> str | None:
    """The index or README nearest to the root, or else any page that is."""

    def rank(path: str) -> tuple[bool, bool, int, bool, str]:
        name = path.rpartition("/")[2].lower()
        is_front = name in ("index.html", "readme.html")
        return name in (NOT_FOUND, "toc.html"), not is_front, path.count("/"), name != "index.html", path

    return min((path for path in outputs if path.lower().endswith((".html", ".htm"))), key=rank, default=None)


def read_hosting(config: ConfigNode, options: Options) -> Hosting:
    """Read the settings of the host from the config and the flags. Raises FindingError."""
    own = config["docbuild"]
    host = _host(own["host"])
    if options.base_url is not None:
        root = _checked_root(options.base_url, Location("--base-url"))
    elif own["baseUrl"].text():
        root = _checked_root(own["baseUrl"].text(), own["baseUrl"].location)
    else:
        root = config["build"]["sitemap"]["baseUrl"].text()
    return Hosting(
        root=quote(root.rstrip("/"), safe="%/:@[]~()+,;=&!$") + "/" if root else "",
        host=host,
        # Cloudflare redirects every URL with `.html` to the one without.
        clean_urls=host == CLOUDFLARE if own["cleanUrls"].value is None else own["cleanUrls"].flag(),
        version=options.version or "",
        external_links=_external_links(own["externalLinks"]),
    )


def _host(section: ConfigNode) -> str:
    name = section.text().lower().replace(" ", "-")
    name = _SHORT_NAMES.get(name, name)
    if name and name not in _RULE_FILES:
        advice = did_you_mean(name, _RULE_FILES) or f"use one of {', '.join(_RULE_FILES)}"
        raise section.exception(f"`{section.text()}` is not a host that docbuild knows", advice)
    return name


def _checked_root(text: str, location: Location) -> str:
    # A user name, a query or a fragment would be repeated in every page.
    if text and not re.fullmatch(r"(?:https?://[^/?#@\s]+|(?=/(?!/)))(?:/[^?#]*)?", text, re.I):
        message = "a base URL is a web address or a path from `/`, with no password, query or fragment"
        raise codes.INVALID_CONFIG.exception(location, message, "write it like `https://example.org/docs/`")
    return text


def _external_links(section: ConfigNode) -> ExternalLinks:
    def number(key: str, default: int, least: int) -> int:
        value = default if section[key].value is None else section[key].integer()
        if value < least:
            raise section[key].exception(f"`{key}` must be at least {least}")
        return value

    usual = ExternalLinks()
    return ExternalLinks(
        tuple(item.text() for item in section["ignore"].items()),
        number("perHost", usual.per_host, 1),
        number("timeout", usual.timeout, 1),
        number("cacheHours", usual.cache_hours, 0),
    )
