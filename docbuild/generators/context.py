"""What the makers of the site's own files can know of it, once every page is written."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from docbuild.cache.store import Store
from docbuild.diagnostics.finding import FindingSink
from docbuild.index.model import SiteIndex
from docbuild.pages.model import Summary
from docbuild.project.discovery import Source
from docbuild.project.model import Project
from docbuild.render.site_renderer import SiteRenderer


@dataclass(frozen=True)
class GeneratorContext:
    project: Project
    index: SiteIndex
    # The pages and TOCs that were built.
    summaries: Mapping[Source, Summary]
    resources: Sequence[Source]
    renderer: SiteRenderer
    store: Store
    # False for `check`, which has no output folder to read.
    writes: bool
    # The digest of each file that a page wrote. A maker that calls this runs again when any of them changes.
    page_files: Callable[[], Mapping[str, str]]
    # Every path written so far in this build, with those of the makers before this one.
    paths: Callable[[], list[str]]
    # The file behind an output path that a resource or a template folder supplies.
    copied_from: Callable[[str], Path | None]
    # Whether no page, resource or source has this output path.
    is_free: Callable[[str], bool]


# Gives output paths with their content. It runs again only when something that it read has changed.
Generator = Callable[[GeneratorContext, FindingSink], Iterable[tuple[str, bytes | Path]]]
