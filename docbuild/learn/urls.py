"""The URLs of Learn: in lower case, with no extension, and with `index` as its folder."""

import posixpath
import re
from collections import Counter
from collections.abc import Collection, Iterable
from urllib.parse import unquote

from docbuild.links.urls import split_suffix
from docbuild.project.files import folded

_LEARN_HOST = re.compile(r"(?:https?:)?//(?:review\.)?(?:learn|docs)\.microsoft\.com(?=/|\Z)", re.I)
_LOCALE = re.compile(r"/[a-z]{2}-(?:[a-z]{4}-)?[a-z]{2}(?=[/?#]|\Z)", re.I)
# A breadcrumb's TOC has a rarer name than a page, so its word counts for more than a redirection's.
_BREADCRUMB_VOTES = 3


def url_of_page(output: str) -> str:
    """Return the URL, after the docset's prefix, of the page at an output path."""
    url = folded(output).removesuffix(".html")
    return url.removesuffix("index") if posixpath.basename(url) == "index" else url


def readings(url: str) -> tuple[str, ...]:
    """List the URLs that a link may mean, the exact one first. `a` and `a/` are different URLs."""
    url = folded(url)
    if url.endswith("/") or not url:
        return url, url.removesuffix("/")
    if posixpath.basename(url) == "index":
        return url.removesuffix("index"), url.removesuffix("/index")
    return url, f"{url}/"


def without_locale(url: str) -> str:
    """Take a locale such as `/en-us` off a URL that starts with `/`."""
    found = _LOCALE.match(url)
    return "/" + url[found.end() :].removeprefix("/") if found else url


def without_learn_host(url: str) -> str:
    found = _LEARN_HOST.match(url)
    return without_locale(url[found.end() :] or "/") if found else url


def is_root_relative(url: str) -> bool:
    return url.startswith("/") and not url.startswith("//")


def within_prefix(path: str, prefix: str) -> str | None:
    """Return what follows the docset's prefix in a URL's path, or None if it lies outside the docset."""
    path = folded(unquote(without_locale(path)))
    return path[len(prefix) :] if prefix and f"{path}/".startswith(prefix) else None


def on_learn(url: str, root_url: str) -> str:
    """Make a URL that starts with `/` lead to Learn, or to whichever site stands in for it."""
    has_locale = _LOCALE.fullmatch("/" + root_url.rpartition("/")[2])
    return root_url + (without_locale(url) if has_locale else url)


def infer_prefix(
    redirect_urls: Iterable[str], pages: Collection[str], breadcrumbs: Iterable[str], tocs: Collection[str]
) -> str:
    """Find the start that most often leaves one of the docset's own URLs. Returns "" if none does."""
    votes: Counter[str] = Counter()
    for url in set(redirect_urls):
        for start, rest in _splits(url):
            # Every URL ends in the root page's, so that one tells nothing.
            if any(reading and reading in pages for reading in readings(rest)):
                votes[start] += 1
                break
    for url in set(breadcrumbs):
        for start, rest in _splits(url):
            # A breadcrumb of another docset ends in `toc.json` too.
            if rest in tocs and ("/" in rest or "bread" not in start):
                votes[start] += _BREADCRUMB_VOTES
                break
    return min(votes, key=lambda start: (-votes[start], start), default="")


def _splits(url: str) -> list[tuple[str, str]]:
    """Split a URL that starts with `/` at each of its slashes, the shortest start first."""
    url = without_learn_host(url)
    if not is_root_relative(url):
        return []
    path = folded(unquote(without_locale(split_suffix(url)[0])))
    return [(path[: slash.end()], path[slash.end() :]) for slash in re.finditer("/", path)]
