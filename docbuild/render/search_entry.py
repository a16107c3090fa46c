"""Decide whether search is to find a page, and take the page's text for it while it is rendered."""

from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from docbuild.cache.store import Store
from docbuild.links.plain_text import plain_text
from docbuild.pages.model import TOC, Page
from docbuild.project.metadata_values import is_true, language_of
from docbuild.project.site_paths import NOT_FOUND
from docbuild.render.group_view import GroupView
from docbuild.render.page_renderer import RenderServices
from docbuild.theme.navigation import navigation
from docbuild.theme.search_region import is_marked_for_search

if TYPE_CHECKING:
    from docbuild.render.search_page import SearchPage


class SearchEntry(Struct, array_like=True):
    """A page that search is to find."""

    output_path: str
    # As a tag in lower case.
    language: str
    # The part of the site that the page is in, and then the part within that, whose name starts with the first's.
    # Either may be missing.
    parts: list[str]
    # These three are plain text from the page's metadata.
    title: str
    description: str
    keywords: str
    # Once `stored` has run: the name of the SearchPage in the store, and the hash in the name of its fragment.
    page: str = ""
    fragment_hash: str = ""

    def make_page(self, html: str) -> tuple["SearchPage", str]:
        """Make the SearchPage of the rendered page, and the hash for its fragment."""
        from docbuild.render.search_page import search_page
        from docbuild.theme.search_document import search_document

        document = search_document(html, title=self.title, description=self.description, keywords=self.keywords)
        return search_page(self.output_path, document, self.parts)

    def stored(self, html: str, store: Store) -> "SearchEntry":
        page, fragment_hash = self.make_page(html)
        return replace(self, page=store.put(page), fragment_hash=fragment_hash)


class LanguageIndex(Struct):
    """The pages that search is to find in one language."""

    entries: list[SearchEntry] = []
    # The other languages that are mixed with this one, as opposed to being translations of the site.
    mixed_with: list[str] = []


def search_entry(
    page: Page, view_model: Any, output_path: str, html: str, group: GroupView, services: RenderServices
) -> SearchEntry | None:
    """Give the entry for a rendered page, or None if the page stays out of search."""
    if page.kind == TOC or output_path == NOT_FOUND or not output_path.endswith(".html"):
        return None
    if not services.features().search or not isinstance(view_model, dict):
        return None
    # A template's script may have changed the metadata.
    metadata = Page(page.kind, "", view_model, [], page.metadata_path).metadata
    if is_true(metadata.get("_noindex")) or is_true(metadata.get("_nosearch")):
        return None
    if "_enableSearch" in metadata:
        is_wanted = is_true(metadata["_enableSearch"]) or services.features().look.has_own_search
    else:
        # A site with none of the theme has no use for an index, unless it asks for one.
        is_wanted = services.folders.has_theme() or is_marked_for_search(html)
    if not is_wanted:
        return None
    names = [" ".join(name.split()) for name in _parts_of(output_path, metadata, group) if name.strip()]
    return SearchEntry(
        output_path,
        language_of(metadata).lower(),
        parts=[" › ".join(names[:depth]) for depth in (1, 2) if depth <= len(names)],
        title=" ".join(page.title.split()) or PurePosixPath(output_path).stem,
        description=_text_of(metadata.get("description")),
        keywords=_text_of(metadata.get("keywords")),
    )


def _text_of(value: Any) -> str:
    """Give a string, or a list of them, as one line of plain text."""
    if isinstance(value, list):
        return ", ".join(filter(None, map(_text_of, value)))
    if isinstance(value, str):
        return " ".join(plain_text(value).split())
    return str(value) if type(value) in (int, float) else ""


def _parts_of(output_path: str, metadata: Mapping[str, Any], group: GroupView) -> list[str]:
    """Name the parts of the site that a page is in, from the largest down: they are its breadcrumbs."""
    if "_searchPart" in metadata:
        return [_text_of(metadata["_searchPart"])]
    navbar = group.navbar("")
    place = navigation(output_path, group.toc_of(output_path) or group.folder_toc(""), navbar)
    names = [link.name for link in place.breadcrumbs]
    if place.toc and place.way:
        # A page that opens a branch of the TOC belongs to it.
        item = place.toc.pages[place.toc.places[output_path][0]]
        if item.items:
            names.append(item.name)
    if names or not navbar or "/" not in output_path:
        return names
    # A page with no place in a TOC goes with the navbar's entry for its folder.
    folder = output_path.partition("/")[0] + "/"
    return [item.name for item in navbar.toc.items if item.target and item.target.output.startswith(folder)][:1]
