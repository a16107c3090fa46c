"""What the built-in layout knows of a page, as `_page`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from html import escape, unescape
from typing import Any
from urllib.parse import quote

from msgspec import Struct

from docbuild.links.placeholders import strip_markers
from docbuild.links.plain_text import plain_text
from docbuild.links.urls import encode_path, is_absolute, runs_a_script
from docbuild.markdown.context import Heading
from docbuild.project.config.hosting import Hosting
from docbuild.project.model import Project
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html
from docbuild.templates.i18n import direction_of, language_of
from docbuild.templates.mustache_engine import is_true
from docbuild.templates.search_path import TemplateSearchPath
from docbuild.templates.word_breaks import with_breaks
from docbuild.theme import postprocess
from docbuild.theme.navigation import Navigation

_HEADING = lazy_pattern(r'<h([23]) id="([^"]+)"[^>]*>(.*?)</h\1>', re.S)
_DEFAULT_SCHEME = lazy_pattern(r"""(?m)^(?!\s*(?://|/?\*)).*?\bdefaultTheme["']?\s*:\s*["'`](light|dark)""")
_SITE_STYLES = ("styles/main.css", "public/main.css")
_SITE_SCRIPT = "public/main.js"


class Features(Struct, frozen=True):
    """What the theme does on the whole site."""

    search: bool
    markdown_copies: bool
    mermaid_url: str
    # Whether links to other sites open a new tab unless a page says otherwise, as in DocFX's `modern`.
    new_tabs: bool

    @classmethod
    def of(cls, project: Project) -> "Features":
        stated = [value for key, _, value in project.file_metadata if key == "_enableSearch"]
        return cls(
            search=any(map(is_true, [project.global_metadata.get("_enableSearch", True), *stated])),
            markdown_copies=project.theme.llms_txt,
            mermaid_url=project.theme.mermaid_url,
            new_tabs=any(each.value == "modern" for each in project.templates),
        )


@dataclass
class PageContext:
    title: str
    # The page's metadata, wherever its schema keeps it.
    meta: dict[str, Any]
    # The way back to the site's root: `../`, or a base path.
    root: str
    home: str
    navigation: Navigation
    headings: list[Heading]
    edit_url: str | None
    folders: TemplateSearchPath
    # The page's output path.
    address: str
    hosting: Hosting
    features: Features
    # The interface text in the page's language.
    words: dict[str, Any]
    # False for a page that only helps to find others.
    is_content: bool = False
    uid: Callable[[object], dict[str, Any] | None] = lambda name: None
    data: Callable[[str], list[dict[str, Any]]] = lambda kind: []
    on_bad_formula: Callable[[str, str], None] = lambda formula, fault: None

    def finish(self, html: str) -> Html:
        """The content with MathML, highlighted lines, and the theme's own words in the page's language."""
        return Html(postprocess.finish(str(html), self.words, self.on_bad_formula))

    def outline_of(self, html: str) -> list[Heading]:
        """For a page whose template writes the headings."""
        return [
            Heading(int(each[1]), unescape(each[2]), plain_text(strip_markers(each[3])))
            for each in _HEADING.finditer(html)
        ]

    def outline_html(self, headings: list[Heading]) -> Html:
        """The `<li>` elements of "on this page"."""
        return Html("".join(_outline_entry(each.level, each.id, each.text) for each in headings))

    @property
    def outline(self) -> list[Heading]:
        return [heading for heading in self.headings if heading.level in (2, 3) and heading.text]

    @property
    def language(self) -> str:
        return language_of(self.meta)

    @property
    def direction(self) -> str:
        return direction_of(self.language)

    @property
    def has_search(self) -> bool:
        return self.features.search and is_true(self.meta.get("_enableSearch", True))

    @property
    def is_indexed(self) -> bool:
        return self.is_content and not is_true(self.meta.get("_noindex"))

    @property
    def opens_new_tabs(self) -> bool:
        asked = self.features.new_tabs or is_true(self.meta.get("_enableNewTab"))
        return asked and not is_true(self.meta.get("_disableNewTab"))

    @property
    def site_styles(self) -> list[str]:
        return [self.url(name) for name in _SITE_STYLES if self.folders.has_file(name)]

    def script_settings(self, content: str) -> Html:
        """What public/docbuild.js needs to know, as attributes of its element."""
        values = {key: self.words.get(key, "") for key in ("copy", "copied", "permalink")}
        if self.opens_new_tabs:
            values["new-tabs"] = ""
        if self.folders.has_file(_SITE_SCRIPT):
            values["site-script"] = ""
        if tag := self.meta.get("_googleAnalyticsTagId"):
            values["analytics"] = tag
        if 'class="lang-mermaid' in content:
            values["mermaid"] = self.features.mermaid_url.removeprefix("~/")
        return Html("".join(f' data-{key}="{escape(str(value))}"' for key, value in values.items()))

    @property
    def default_scheme(self) -> str | None:
        """The site's script arrives after the first paint, so a `defaultTheme` that is spelled out is read here."""
        file = self.folders.file(_SITE_SCRIPT)
        return _scheme_in(file.text) if file else None

    def url(self, path: object) -> str:
        """The address of an output path, or an absolute address unchanged."""
        return _url(self.root, str(path))

    def public_url(self, path: object) -> str | None:
        """The same as a full address, if the site's is known."""
        text = str(path).removeprefix("~/")
        if is_absolute(text):
            return text if text.lower().startswith(("http:", "https:")) else None
        return self.hosting.public_url(text)

    def image(self, key: str, default: str) -> str | None:
        """The image that the metadata `key` names, or else `default` if a template folder has it."""
        path = self.meta.get(key) or (default if self.folders.has_file(default) else None)
        return self.url(path) if path else None


@lru_cache(maxsize=1024)
def _outline_entry(level: int, anchor: str, text: str) -> str:
    return f'<li class="db-level-{level}"><a href="#{quote(anchor)}">{with_breaks(text)}</a></li>\n'


@lru_cache(maxsize=256)
def _url(root: str, path: str) -> str:
    text = path.removeprefix("~/")
    if is_absolute(text):
        return "" if runs_a_script(text) else text
    return root + encode_path(text)


@lru_cache(maxsize=1)
def _scheme_in(script: str) -> str | None:
    found = _DEFAULT_SCHEME.search(script)
    return found[1] if found else None
