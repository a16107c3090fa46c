"""The output folder as the browser sees it, at a URL that exists only while printing."""

import os
from pathlib import Path
from urllib.parse import quote, unquote, urljoin, urlsplit

from docbuild.hosting.redirect_page import redirect_target
from docbuild.project.config.hosting import Hosting
from docbuild.system.atomic_write import read_file
from docbuild.system.serialization import digest

# A name under `localhost` makes a secure context, which scripts may need. Nothing listens there.
ORIGIN = "http://docbuild.localhost"
_MAX_REDIRECTS = 5


class BuiltSite:
    """Turns output paths into URLs and back, and reads the files of this build and no others."""

    def __init__(self, folder: Path, paths: set[str], hosting: Hosting) -> None:
        self._folder = folder
        self.paths = paths
        self._hosting = hosting
        self._root_url = ORIGIN + hosting.base_path
        self._digests: dict[str, str] = {}
        self._redirects: dict[str, str | None] = {}

    def url_of(self, path: str) -> str:
        return self._root_url + quote(path)

    def is_own(self, url: str) -> bool:
        """Whether a URL is one of the site's, here or where it is published."""
        return url.startswith((f"{ORIGIN}/", self._hosting.base_url or self._root_url))

    def path_of(self, url: str) -> str | None:
        """Give the output path that a host would answer a URL with. It need not exist."""
        if not self.is_own(url):
            return None
        path = unquote(urlsplit(url).path).removeprefix(unquote(self._hosting.base_path)).lstrip("/")
        candidates = (path, f"{path}.html", f"{path.rstrip('/')}/index.html".lstrip("/"))
        return next((candidate for candidate in candidates if self.has(candidate)), path)

    def has(self, path: str) -> bool:
        return path in self.paths

    def read(self, path: str) -> bytes | None:
        try:
            return read_file(os.path.join(self._folder, path)) if self.has(path) else None
        except OSError:
            return None

    def digest_of(self, path: str) -> str:
        """Give a digest of a file's content, which is empty if there is no such file."""
        if path not in self._digests:
            content = self.read(path)
            self._digests[path] = "" if content is None else digest(content)
        return self._digests[path]

    def after_redirects(self, url: str) -> str:
        """Give the URL at which a reader ends up, if `url` is that of a page that has moved."""
        for _ in range(_MAX_REDIRECTS):
            path = self.path_of(url)
            target = self._redirect_of(path) if path and path.endswith(".html") else None
            if not target:
                break
            fragment = urlsplit(url).fragment
            url = urljoin(url, target if "#" in target or not fragment else f"{target}#{fragment}")
        return url

    def links_key(self) -> str:
        """Give a digest of what decides where a link leads: the site's address and its redirects."""
        pages = sorted(path for path in self.paths if path.endswith(".html"))
        redirects = [(path, self._redirect_of(path)) for path in pages if self._redirect_of(path)]
        return digest([self._hosting.base_url, redirects])

    def _redirect_of(self, path: str) -> str | None:
        if path not in self._redirects:
            self._redirects[path] = redirect_target(self.read(path) or b"")
        return self._redirects[path]

    def public_url(self, url: str) -> str | None:
        """Give a URL as a reader of the PDF can follow it, or None if it works only on this machine."""
        if url.lower().startswith(("file:", "blob:")):
            return None
        if not url.startswith(f"{ORIGIN}/"):
            return url
        return urljoin(self._hosting.base_url, url.removeprefix(ORIGIN)) if self._hosting.base_url else None
