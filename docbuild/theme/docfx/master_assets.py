"""Judge the scripts, style sheets, images and meta tags of a site's master page: which are its own and work."""

from collections.abc import Callable
from functools import lru_cache

from docbuild.links.urls import is_absolute, split_suffix
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.templates.docfx_master import DOCFX_RUNTIME
from docbuild.templates.search_path import TemplateSearchPath
from docbuild.theme.docfx.html_tree import Element
from docbuild.theme.docfx.look import DEFAULT_SCRIPT, DEFAULT_STYLES, MODERN_SCRIPT, MODERN_STYLES

# DocFX has its own of each, so a master page may name them although the site has none.
_DOCFX_DEFAULTS = (DEFAULT_STYLES, DEFAULT_SCRIPT, MODERN_STYLES, MODERN_SCRIPT, "favicon.ico", "logo.svg")
# Only the search of DocFX's script uses these.
_SEARCH_HELPER = lazy_pattern(r"/(?:jquery\.twbsPagination|jquery\.mark|lunr|url)(?:\.min)?\.js$")
_JQUERY_URL = lazy_pattern(r"""(?i)<script[^>]*\bjquery(?:[-.\d]|slim|min)*\.js""")
_CALLS_JQUERY = lazy_pattern(r"(?<![\w$.])(?:\$|jQuery)(?:\s*\(|\.\w+\()|\(jQuery\)")
_DEFINES_DOLLAR = lazy_pattern(r"function \$\(|[\s,;(]\$\s*=[^=]|jQuery (?:JavaScript Library )?v\d")
_SETS_DOCFX_SCHEME = lazy_pattern(r"""(?s)localStorage\.getItem\(["']theme["']\).*data-bs-theme""")
_META_OF_THE_THEME = lazy_pattern(r"viewport|title|generator|searchoption|x-ua-compatible|content-type|loc:.*")


class AssetFilter:
    """Tells whether an element of a rendered master page goes into the theme's page."""

    def __init__(
        self, page: str, root: str, folders: TemplateSearchPath, has_output: Callable[[str], bool]
    ) -> None:
        self._has_jquery = loads_jquery(page)
        self._root = root
        self._folders = folders
        self._has_output = has_output

    def __call__(self, element: Element) -> bool:
        if element.tag == "title":
            return False
        if element.tag == "meta":
            return bool(element.get("content")) and not _META_OF_THE_THEME.fullmatch(meta_key(element))
        url = element.get("src") or element.get("href")
        if element.tag == "script" and not url:
            return not _SETS_DOCFX_SCHEME.search(element.inner_html) and self._can_run(element.inner_html)
        if DOCFX_RUNTIME.search(url) or _SEARCH_HELPER.search(url):
            return False
        path = self.output_path(url)
        if path in _DOCFX_DEFAULTS and not self._folders.has_file(path) and not self._has_output(path):
            return False
        script = self._folders.file(path) if element.tag == "script" and path else None
        return script is None or self._can_run(script.text)

    def output_path(self, url: str) -> str:
        """Give the output path that a URL of the page names, or nothing if it is on another site."""
        path = split_suffix(url)[0].removeprefix("./").removeprefix(self._root).removeprefix("~/")
        return "" if is_absolute(path) else path

    def _can_run(self, script: str) -> bool:
        return self._has_jquery or not needs_jquery(script)


def meta_key(element: Element) -> str:
    """Give what a `<meta>` is about, or the relation of a `<link>`."""
    names = (element.get(name) for name in ("name", "property", "http-equiv", "rel"))
    return next(filter(None, names), "").lower()


def loads_jquery(html: str) -> bool:
    return _JQUERY_URL.search(html) is not None


@lru_cache(maxsize=64)
def needs_jquery(script: str) -> bool:
    """Tell whether a script calls jQuery, which DocFX's `default` loads and the theme does not."""
    return _CALLS_JQUERY.search(script) is not None and not _DEFINES_DOLLAR.search(script)
