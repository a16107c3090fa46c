"""Decide which TOCs become PDFs, so that pages can link to them before they are printed."""

import posixpath
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from docbuild.cache.dependencies import DependencyTracker
from docbuild.index.model import Group, SiteIndex
from docbuild.links.urls import with_extension
from docbuild.project.config.hosting import home_page
from docbuild.project.metadata import Metadata
from docbuild.project.metadata_values import is_true
from docbuild.project.model import Project
from docbuild.toc.choice import TocChooser
from docbuild.toc.from_folders import folder_toc
from docbuild.toc.model import Item, Target, Toc, walk


class PlannedPdf(NamedTuple):
    output_path: str
    group: str
    toc: Toc
    # The TOC's metadata and its own keys, among them DocFX's `pdf…` keys.
    settings: Mapping[str, Any]
    # Whether this is the PDF of a site that asks for none. It also has the TOCs that the root TOC leads to.
    is_whole_site: bool


def plan_pdfs(project: Project, index: SiteIndex) -> list[PlannedPdf]:
    """List the PDFs of this build."""
    if project.pdfs is None:
        return []
    metadata = Metadata(project)

    def planned(group: str, toc: Toc, is_whole_site: bool) -> PlannedPdf:
        settings = {**metadata(toc.source), **toc.fields}
        path = with_extension(toc.dest, "pdf")
        if name := settings.get("pdfFileName"):
            path = posixpath.normpath(posixpath.join(posixpath.dirname(toc.dest), str(name).replace("\\", "/")))
        return PlannedPdf(path, group, toc, settings, is_whole_site)

    candidates = [planned(name, toc, False) for name, group in index.groups.items() for toc in group.tocs]
    pdfs = [pdf for pdf in candidates if is_true(pdf.settings.get("pdf"))]
    if not pdfs and project.pdfs.at_least_one:
        pdfs = [planned(name, toc, True) for name, group in index.groups.items() for toc in _root_tocs(group)]
    return [pdf for pdf in pdfs if _has_pages(pdf.toc) and pdf.output_path not in project.pdfs.failed]


def _root_tocs(group: Group) -> Iterator[Toc]:
    """Give the TOC at a group's root. Without one, its folders stand in, or else its only page."""
    toc = TocChooser(group.tocs, group.root_toc).navbar
    home = home_page(group.outputs.values())
    if toc:
        yield toc
    elif home:
        dest = posixpath.join(posixpath.dirname(home), "toc.yml")
        only_page = Toc(dest, dest, [Item({"name": group.titles.get(home, home)}, Target(home))], {}, 0)
        from_folders = folder_toc(group.titles, dest)
        yield Toc(dest, dest, from_folders.items, {}, 0) if from_folders else only_page


def _has_pages(toc: Toc) -> bool:
    return any(item.target and item.target.output.endswith(".html") for item in walk(toc.items))


class PdfLinks:
    """Finds the PDF that a page links to: that of its TOC, or that of the whole site."""

    def __init__(self, project: Project, index: SiteIndex, tracker: DependencyTracker) -> None:
        # For each group, the PDF by its TOC's source. The empty source stands for any.
        by_group: dict[str, dict[str, str]] = {}
        for pdf in plan_pdfs(project, index):
            by_group.setdefault(pdf.group, {})["" if pdf.is_whole_site else pdf.toc.source] = pdf.output_path
        self._pdfs_of_group = tracker.input("PDFs of the group", lambda group: by_group.get(group, {}))

    def of_page(self, group: str, toc_key: str) -> str | None:
        """Give the PDF's output path. `toc_key` is the page's `_tocKey`."""
        pdfs = self._pdfs_of_group(group)
        return pdfs.get(toc_key.removeprefix("~/")) or pdfs.get("")
