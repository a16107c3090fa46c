"""What a generator can know of the site, once every page is written."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from docbuild.cache.store import Store
from docbuild.diagnostics.finding import FindingSink
from docbuild.pages.model import REDIRECTION, TOC, Summary
from docbuild.project.discovery import Source
from docbuild.project.model import Project

if TYPE_CHECKING:
    from docbuild.index.model import SiteIndex
    from docbuild.render.search_entry import SearchEntry
    from docbuild.render.site_renderer import SiteRenderer


class SitePage(NamedTuple):
    """A page of the built site.

    Attributes:
        source: The path of its source, from the config's folder.
        path: Its path in the output folder.
        url: Its full URL if the site has a base URL, and otherwise its path from the host's root.
        type: `Conceptual` for an article, or the YamlMime type of a document.
        title: Its title, as plain text.
        description: Its `description` metadata, or an empty string.
        language: The code of its language on a translated site, and otherwise an empty string.
    """

    source: str
    path: str
    url: str
    type: str
    title: str
    description: str
    language: str = ""


@dataclass(frozen=True)
class GeneratorContext:
    """The built site. A generator runs again only when something that it read from here has changed.

    Plugins can rely on `pages`, `metadata`, `global_metadata`, `base_url` and `is_free`. The other members are for
    docbuild's own generators, and may change.
    """

    project: Project
    index: "SiteIndex"
    # The pages and TOCs that were built.
    summaries: Mapping[Source, Summary]
    resources: Sequence[Source]
    renderer: "SiteRenderer"
    store: Store
    # False for `check`, which has no output folder to read.
    writes: bool
    # The digest of each file that a page wrote. A generator that calls this runs again when any of them changes.
    page_files: Callable[[], Mapping[str, str]]
    # Every path written so far in this build, with those of the generators before this one.
    paths: Callable[[], list[str]]
    # The file behind an output path that a resource or a template folder supplies.
    copied_from: Callable[[str], Path | None]
    # Whether no page, resource or source has this output path.
    is_free: Callable[[str], bool]
    # The model of the page at an output path.
    model_of: Callable[[str], dict[str, Any]]
    # The pages that search is to find.
    search_entries: Callable[[], Mapping[Source, "SearchEntry"]]

    @property
    def base_url(self) -> str:
        """The site's full URL, which ends in `/`. It is empty if the config does not say."""
        return self.project.hosting.base_url

    @property
    def global_metadata(self) -> Mapping[str, Any]:
        """The metadata that every page gets, such as `_appName`."""
        return self.project.global_metadata

    def pages(self) -> list[SitePage]:
        """List the site's pages by path, without TOCs, redirects and the untranslated copies in a translation."""
        hosting = self.project.hosting
        pages = []
        for path, source in sorted(self._sources_by_output.items()):
            languages = self.renderer.languages.of_page(source.key)
            if languages and languages.is_untranslated:
                continue
            language = languages.current.code if languages else ""
            summary = self.summaries[source]
            url = hosting.public_url(path) or hosting.base_path + hosting.final_address(path)
            source_path = summary.part_of or source.path
            pages.append(
                SitePage(source_path, path, url, summary.kind, summary.title, summary.description, language)
            )
        return pages

    def metadata(self, page: SitePage) -> dict[str, Any]:
        """Return a page's front matter or properties, with its metadata.

        An article's HTML is under `conceptual`.
        """
        return self.model_of(page.path)

    def source_at(self, output_path: str) -> Source:
        return self._sources_by_output[output_path]

    @cached_property
    def _sources_by_output(self) -> dict[str, Source]:
        return {
            summary.outputs[0]: source
            for source, summary in self.summaries.items()
            if summary.kind not in (TOC, REDIRECTION)
        }


# Yields output paths, each with its content or the file to copy.
Generator = Callable[[GeneratorContext, FindingSink], Iterable[tuple[str, str | bytes | Path]]]
