"""Learn's rules for TOCs: the versions of their items, and breadcrumbs."""

from collections.abc import Callable
from urllib.parse import unquote, urljoin

from msgspec.structs import replace

from docbuild.learn.docset import Docset
from docbuild.learn.model import Crumb
from docbuild.learn.urls import is_root_relative, within_prefix
from docbuild.links.urls import is_absolute, runs_a_script, split_suffix
from docbuild.project.files import folded
from docbuild.toc.model import Item, Toc, WrittenItem


class ItemVersions:
    """Marks the items of a TOC that only some of its versions show, with the field `monikers`."""

    def __init__(self, toc_monikers: list[str], docset: Docset) -> None:
        self._all = toc_monikers
        self._docset = docset
        # A wrong guess at what these belong to must not hide a page.
        self._always = {name for name in toc_monikers if docset.monikers.is_edition(name)}

    def mark(self, toc: Toc) -> Toc:
        return replace(toc, items=[self._marked(item)[0] for item in toc.items])

    def _marked(self, item: Item) -> tuple[Item, set[str]]:
        """Return the item with its mark, and the versions that show it: those of its page and its children."""
        shown = self._of_target(item)
        children = []
        for child in item.items:
            marked, child_shown = self._marked(child)
            children.append(marked)
            shown |= child_shown
        fields = item.fields
        if not shown.issuperset(self._all):
            fields = fields | {"monikers": [name for name in self._all if name in shown]}
        return Item(fields, item.target, item.toc, children), shown

    def _of_target(self, item: Item) -> set[str]:
        if item.target is None:
            return set() if item.items else set(self._all)
        variant = self._docset.by_output.get(item.target.output)
        if variant is None or item.target.by_url:
            return set(self._all)
        index = self._docset.index
        shown = set(self._always)
        for sharing in index.urls[variant.url]:
            shown.update(index.group_monikers[sharing.group] or self._all)
            if shown.issuperset(self._all):
                break
        return shown


def read_crumbs(items: list[WrittenItem], toc_url: str, url_of_file: Callable[[str], str | None]) -> list[Crumb]:
    """Read the items of a breadcrumb TOC, whose own URL from the host's root is `toc_url`."""

    def from_the_root(written: str) -> str:
        written = written.strip()
        if runs_a_script(written):
            return ""
        if not written or is_absolute(written):
            return written
        return url_of_file(written) or urljoin(toc_url, written)

    crumbs = []
    for item in items:
        url = from_the_root(item.fields.get("topicHref") or item.fields.get("href") or "")
        start = folded(from_the_root(item.fields.get("tocHref") or "") or split_suffix(url)[0])
        children = read_crumbs(item.items, toc_url, url_of_file)
        crumbs.append(Crumb(str(item.fields.get("name", "")), url, start.removesuffix("toc.json"), children))
    return crumbs


def crumbs_above(crumbs: list[Crumb], url: str) -> list[Crumb]:
    """Return the way down to the item whose `tocHref` is the longest start of a page's URL."""
    best: list[Crumb] = []
    for crumb in crumbs:
        below = crumbs_above(crumb.items, url)
        start = crumb.start.removesuffix("index").removesuffix("/")
        if below or (crumb.start and f"{url}/".startswith(f"{start}/")):
            way = [crumb, *below]
            if not best or len(way[-1].start) > len(best[-1].start):
                best = way
    return best


def breadcrumb_source(written: str, page: str, docset: Docset, resolve: Callable[[str, str], str]) -> str | None:
    """Find the source of the TOC that a `breadcrumb_path` names, as a URL or as a file."""
    path = unquote(split_suffix(written)[0])
    if is_root_relative(path):
        variants = docset.at_url(within_prefix(path, docset.prefix) or "-")
    else:
        variants = (
            docset.of_source(resolve(page, path))
            or docset.of_source(resolve("", path))
            or docset.at_url(folded(path.removeprefix("~/")))
        )
    return variants[0].source if variants else None
