"""Work out, once for a site, what its template folders ask of the theme."""

import posixpath
from contextlib import suppress

from msgspec import Struct

from docbuild.diagnostics.finding import FindingError
from docbuild.project.model import Project
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.templates.docfx_master import DOCFX_MASTER, DOCFX_RUNTIME, STAND_INS, Master, read_master
from docbuild.templates.search_path import TemplateEntry, TemplateSearchPath
from docbuild.theme.docfx.bootstrap import uses_bootstrap

DEFAULT_STYLES = "styles/main.css"
DEFAULT_SCRIPT = "styles/main.js"
# A site's changed copy of the style sheet of DocFX's `default`.
DEFAULT_THEME_STYLES = "styles/docfx.css"
MODERN_STYLES = "public/main.css"
MODERN_SCRIPT = "public/main.js"
SEARCH_MODULE = "public/search.js"

_COMMENT = lazy_pattern(r"(?ms)/\*.*?\*/|^\s*//[^\n]*")
_NAMES_OUR_THEME = lazy_pattern(r"--db-|\.db-")
# Any colour may clash with the theme's. The selectors are those that DocFX's markup has and the theme's lacks.
_MEETS_THE_THEME = lazy_pattern(
    r"color|background|@import|--bs-|data-(?:layout|yaml-mime)|(?<![\w.#-])(?:nav|code|html|body)\b"
    r"|[.#](?:nav|logo|toc|side|affix|breadcrumb|footer|alert|hljs|article|content|table|form-|btn|card|next-)"
)
_LOOKS_FOR_ELEMENTS = lazy_pattern(r"querySelector|getElementsBy|getElementById")
_CSS_IMPORT = lazy_pattern(r"""@import\s+(?:url\(\s*)?["']?([^"')\s;]+)""")
_LINKED_STYLES = lazy_pattern(r"""href\s*=\s*["'](?:\./|\{\{+_rel\}\}+|~?/)*([^"']+?\.css|[^"']*/css2?\?)""")
_WRITES_MARKUP = lazy_pattern(r".*\.(?:tmpl|partial|jinja)|[^/]+\.js")
_CLASS_SELECTOR = lazy_pattern(r"\.([a-z][\w-]*)")
_EXPORTS_START = lazy_pattern(r"\bexport\s+(?:(?:async\s+)?function\s+|const\s+|\{[^}]*\b)start\b")
# A search box other than DocFX's own, whose input is `search-query`.
_OWN_SEARCH = lazy_pattern(r"""(?i)<input\b(?![^>]*["']search-query["'])[^>]*search|docsearch|algolia|<gcse""")


class SiteLook(Struct, frozen=True):
    """How the theme adapts to a site's template folders. The defaults are those of a site with none."""

    # The site's `main.css` files that pages link.
    styles: tuple[str, ...] = ()
    # `default` or `modern` if the site's styles or scripts are written for that theme of DocFX, and else empty.
    written_for: str = ""
    # Whether its styles know only one colour scheme, and whether they expect DocFX's dark top bar.
    has_one_scheme: bool = False
    has_dark_bar: bool = False
    # The master page from which the site's additions are taken, if it has any.
    master: str = ""
    # Whether the site has a whole export of one of DocFX's themes, whose master page is then every page's layout.
    is_exported: bool = False
    has_own_search: bool = False
    # Whether the site's own `public/search.js` is another script than the theme's of that name.
    shadows_search_module: bool = False
    # Whether every page needs the rules for Bootstrap's classes and properties.
    uses_bootstrap: bool = False
    # The classes that a style sheet for docbuild's theme has rules for. They do not call for Bootstrap's.
    own_classes: tuple[str, ...] = ()


class SiteFiles:
    """The files that a site's template folders hold, and those that its `theme` folders lay over them."""

    def __init__(self, project: Project, folders: TemplateSearchPath) -> None:
        self._project = project
        self._folders = folders

    def find(self, name: str) -> TemplateEntry | None:
        for theme in reversed(self._project.themes):
            path = self._project.root / theme.value / name
            if ".." not in name and path.is_file():
                return TemplateEntry(name, path, posixpath.join(theme.value, name), built_in=False)
        entry = self._folders.entries.get(name)
        return entry if entry and not entry.built_in else None

    def code(self, name: str) -> str:
        """Give a style sheet or a script without its comments, or nothing if it is missing or unreadable."""
        with suppress(FindingError):
            if entry := self.find(name):
                return _COMMENT.sub("", entry.read()).strip()
        return ""

    def style_sheets(self, names: list[str]) -> dict[str, str]:
        """Give the rules of these style sheets and of those that they import, by name."""
        sheets: dict[str, str] = {}
        to_read = list(names)
        while to_read:
            name = to_read.pop(0)
            if name not in sheets:
                sheets[name] = self.code(name)
                for url in _CSS_IMPORT.findall(sheets[name]):
                    to_read.append(posixpath.normpath(posixpath.join(posixpath.dirname(name), url)))
        return {name: rules for name, rules in sheets.items() if rules}


def site_look(project: Project, folders: TemplateSearchPath) -> SiteLook:
    """Read the site's style sheets, scripts and master page. The reads are not tracked, so the result must be."""
    site_names = [name for name, entry in folders.entries.items() if not entry.built_in]
    if not site_names and not project.themes:
        return SiteLook()
    files = SiteFiles(project, folders)
    own_master = _readable_master(folders, DOCFX_MASTER)
    if own_master and own_master.is_exported:
        return SiteLook(is_exported=True)
    docfx_theme = _docfx_theme(project, own_master)
    styles = _main_styles(files, docfx_theme)
    master_name, master = _master_with_additions(folders, own_master, docfx_theme)
    linked = linked_styles(master)
    rules = "\n".join(files.style_sheets([*styles, *linked]).values())
    is_for_our_theme = bool(_NAMES_OUR_THEME.search(rules))
    if master is None and docfx_theme == "default" and not is_for_our_theme and files.code(DEFAULT_SCRIPT):
        master_name = STAND_INS + DOCFX_MASTER

    expects_docfx = (
        bool(master_name)
        or _MEETS_THE_THEME.search(rules) is not None
        or _LOOKS_FOR_ELEMENTS.search(files.code(MODERN_SCRIPT)) is not None
    )
    written_for = docfx_theme if expects_docfx and not is_for_our_theme and folders.has_theme() else ""
    # Only docbuild loads `public/main.css` beside `default`, so that file knows of two schemes.
    default_sheets = files.style_sheets([name for name in (*styles, *linked) if name != MODERN_STYLES])
    has_one_scheme = written_for == "default" and bool(default_sheets or linked)
    own_classes = tuple(sorted(set(_CLASS_SELECTOR.findall(rules)))) if is_for_our_theme else ()
    templates = (files.code(name) for name in site_names if _WRITES_MARKUP.fullmatch(name))
    search_module = files.code(SEARCH_MODULE)
    return SiteLook(
        styles=tuple(styles),
        written_for=written_for,
        has_one_scheme=has_one_scheme,
        has_dark_bar=has_one_scheme and ".navbar" in rules,
        master=master_name,
        has_own_search=master is not None and any(_OWN_SEARCH.search(file.text) for file in master.files.values()),
        shadows_search_module=bool(search_module) and not _EXPORTS_START.search(search_module),
        uses_bootstrap=bool(written_for) or any(uses_bootstrap(text, own_classes) for text in (rules, *templates)),
        own_classes=own_classes,
    )


def linked_styles(master: Master | None) -> list[str]:
    """List the style sheets that a master page links, but for DocFX's own."""
    urls = [url for file in master.files.values() for url in _LINKED_STYLES.findall(file.text)] if master else []
    return [url for url in urls if not DOCFX_RUNTIME.search(url)]


def _readable_master(folders: TemplateSearchPath, name: str) -> Master | None:
    # A file that cannot be read is reported by whatever needs it.
    with suppress(FindingError):
        return read_master(folders, name)
    return None


def _docfx_theme(project: Project, master: Master | None) -> str:
    """Tell which of DocFX's themes would draw the site: the one that its master page is from, or the last named."""
    if master and any("docfx.min." in name for name in master.runtime):
        return "modern"
    if master and (master.runtime or "partials/head" in master.partials):
        return "default"
    named = [template.value for template in project.templates if template.value in ("default", "modern")]
    return named[-1] if named else "default"


def _main_styles(files: SiteFiles, docfx_theme: str) -> list[str]:
    """List the style sheets that are linked by their names alone, the weakest first."""
    default_rules = "\n".join(files.style_sheets([DEFAULT_STYLES]).values())
    if _NAMES_OUR_THEME.search(default_rules):
        names = [DEFAULT_STYLES, MODERN_STYLES]
    elif docfx_theme == "modern":
        names = [MODERN_STYLES]
    elif _NAMES_OUR_THEME.search(files.code(MODERN_STYLES)):
        names = [DEFAULT_STYLES, MODERN_STYLES]
    else:
        names = [DEFAULT_THEME_STYLES, DEFAULT_STYLES, MODERN_STYLES]
    return [name for name in names if files.find(name)]


def _master_with_additions(
    folders: TemplateSearchPath, own_master: Master | None, docfx_theme: str
) -> tuple[str, Master | None]:
    """Find the master page that brings in files of the site's. That of `modern` names no partial to override."""
    if not folders.has_theme():
        return "", None
    if own_master:
        return DOCFX_MASTER, own_master
    stand_in = _readable_master(folders, STAND_INS + DOCFX_MASTER) if docfx_theme == "default" else None
    if stand_in and any(folders.has_file(f"{partial}.tmpl.partial") for partial in stand_in.partials):
        return STAND_INS + DOCFX_MASTER, stand_in
    return "", None
