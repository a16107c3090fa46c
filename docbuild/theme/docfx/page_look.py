"""What the layout needs to give one page the look of its site, as `_page.look`."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from html import escape
from typing import Any

from docbuild.diagnostics.finding import FindingError, discard_finding
from docbuild.system.serialization import Html
from docbuild.templates.docfx_master import DOCFX_MASTER
from docbuild.templates.mustache_files import MustacheFiles
from docbuild.templates.search_path import TemplateSearchPath
from docbuild.theme.docfx.additions import CONTENT_MARK, Additions, find_additions
from docbuild.theme.docfx.html_tree import parse_html
from docbuild.theme.docfx.look import SiteLook
from docbuild.theme.docfx.master_assets import AssetFilter, meta_key
from docbuild.theme.docfx.models import with_docfx_tokens
from docbuild.theme.markup import page_content


class PageLook:
    """The site's look, with what its master page adds to this page.

    `resolve_links` turns the `~/` URLs and cross references that the master page writes into links.
    """

    def __init__(
        self,
        site: SiteLook,
        folders: TemplateSearchPath,
        model: Mapping[str, Any],
        has_output: Callable[[str], bool],
        resolve_links: Callable[[str], str],
    ) -> None:
        self.site = site
        self.added = Additions()
        # The site's `main.css` files that the master page does not link itself.
        self.styles = list(site.styles)
        # A fault in the master page is reported once, with the other faults of the template folders.
        with suppress(FindingError):
            if site.master:
                page = render_master(site.master, folders, model)
                if "~/" in page or "<xref" in page:
                    page = resolve_links(page)
                assets = AssetFilter(page, model["_rel"], folders, has_output)
                self.added = find_additions(page, assets)
                links = (element for element in self.added.head if meta_key(element) == "stylesheet")
                linked = {assets.output_path(link.get("href")) for link in links}
                self.styles = [name for name in site.styles if name not in linked]

    @property
    def fixed_scheme(self) -> str:
        """The page's only colour scheme, if it has only one. scripts/docfx/schemes.js may correct it."""
        for element in self.added.head:
            if meta_key(element) == "color-scheme" and element.get("content") in ("light", "dark"):
                return element.get("content")
        return "light" if self.site.has_one_scheme else ""

    @property
    def has_icon(self) -> bool:
        return any("icon" in meta_key(element).split() for element in self.added.head)

    def classes(self, part: str, theme_classes: str = "") -> Html:
        """Write the `class` attribute of a part of the page, with the classes that the master page gives it."""
        names = f"{theme_classes} {self.added.classes.get(part, '')}".split()
        return Html(f' class="{escape(" ".join(dict.fromkeys(names)))}"' if names else "")

    def merge_metadata(self, theme_tags: str) -> Html:
        """Give the theme's `<meta>` tags, without those that the master page writes too."""
        added = {meta_key(tag) for tag in self.added.head if tag.tag == "meta" or meta_key(tag) == "canonical"}
        if not added:
            return Html(theme_tags)
        for tag in parse_html(theme_tags).children:
            # Of several `robots` tags the strictest counts, so a page's `_noindex` must stay.
            if meta_key(tag) in added - {"robots"}:
                theme_tags = theme_tags.replace(f"{tag.html}\n", "")
        return Html(theme_tags)


def in_exported_master(themed_page: str, folders: TemplateSearchPath, model: Mapping[str, Any]) -> str:
    """Move the content of a page that the theme drew into a site's exported master page. Raises a FindingError."""
    return _render(DOCFX_MASTER, page_content(themed_page), folders, model)


def render_master(name: str, folders: TemplateSearchPath, model: Mapping[str, Any]) -> str:
    """Render a master page around `CONTENT_MARK`. Raises a FindingError."""
    # The theme loads the analytics tag itself.
    return _render(name, CONTENT_MARK, folders, {**model, "_googleAnalyticsTagId": None})


def _render(name: str, content: str, folders: TemplateSearchPath, model: Mapping[str, Any]) -> str:
    page = MustacheFiles(folders).render_master(name, content, with_docfx_tokens(model), discard_finding)
    # Master pages write `./{{_rel}}`, and on the 404 page `_rel` starts with a slash.
    return page.replace('=".//', '="/')
