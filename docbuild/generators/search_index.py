"""Generate the search index: decide which pages go into that of each language, and whether it must be made anew."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.generators.docfx_search_index import wants_docfx_index
from docbuild.project.discovery import Source
from docbuild.render.search_entry import LanguageIndex, SearchEntry
from docbuild.system.atomic_write import read_file
from docbuild.system.serialization import digest

FOLDER = "pagefind"
_RECORD = "search-index"


class _LastIndex(Struct):
    """The index that the last build made."""

    # A digest of all that went into it.
    key: str
    # The digest of each file, by its name within the folder.
    files: dict[str, str]


def search_index(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate the index, unless search is off or the site brings an index of its own."""
    if not site.writes or not site.renderer.services.features().search:
        return
    if not site.is_free(f"{FOLDER}/pagefind.js"):
        return
    indexes = _by_language(site.search_entries())
    if indexes and _reads_one_index(site):
        indexes = {"und": LanguageIndex([entry for index in indexes.values() for entry in index.entries])}
    if not indexes:
        if site.pages() and not wants_docfx_index(site):
            advice = "put `data-search` on the element around a page's content, or set `_enableSearch` to false"
            report(codes.NOTHING_TO_SEARCH.at(None, "search is on, but no page was indexed", advice))
        return
    try:
        for name, data in _index_files(site, indexes):
            yield f"{FOLDER}/{name}", data
    except (OSError, ImportError) as error:
        message = f"Pagefind could not make the search index: {error}"
        advice = "install `pagefind[bin]`, or set `_enableSearch` to false"
        report(codes.SEARCH_INDEX_FAILED.at(None, message, advice))


def _reads_one_index(site: GeneratorContext) -> bool:
    """Tell whether the site has a finder of its own that would miss the pages of every other language."""
    finder = site.renderer.services.folders.file("public/search-finder.js")
    return finder is not None and "search-index.js" not in finder.text and not site.project.languages


def _by_language(entries: Mapping[Source, SearchEntry]) -> dict[str, LanguageIndex]:
    """Sort the pages into an index for each language, with one version of each page."""
    groups_by_language: dict[str, set[str]] = defaultdict(set)
    for source, entry in entries.items():
        groups_by_language[entry.language].add(source.group)
    names = {language: _index_name(language, groups_by_language) for language in groups_by_language}

    indexes: dict[str, LanguageIndex] = defaultdict(LanguageIndex)
    for entry in _one_version_of_each_page(entries):
        indexes[names[entry.language]].entries.append(entry)
    for language, groups in groups_by_language.items():
        neighbours = {names[other] for other, its_groups in groups_by_language.items() if groups & its_groups}
        index = indexes[names[language]]
        index.mixed_with = sorted(neighbours.union(index.mixed_with) - {names[language]})
    return dict(sorted(indexes.items()))


def _index_name(language: str, groups_by_language: Mapping[str, set[str]]) -> str:
    """Name the index for a language. Pages in `en-us` join those in `en`, unless they are a translation."""
    general = language.partition("-")[0]
    if groups_by_language[language] & groups_by_language.get(general, set()):
        language = general
    # The name goes into file names.
    return language if re.fullmatch(r"[a-z0-9-]{1,20}", language) else "und"


def _one_version_of_each_page(entries: Mapping[Source, SearchEntry]) -> Iterable[SearchEntry]:
    """Of a file that is built in several groups, keep the page with the plainest URL."""
    by_page: dict[tuple[str, str], SearchEntry] = {}
    for source, entry in sorted(entries.items(), key=lambda item: _plainness(item[1].output_path)):
        by_page.setdefault((source.path, entry.language), entry)
    return by_page.values()


def _plainness(output_path: str) -> tuple[int, str]:
    return output_path.count("/"), output_path


def _index_files(site: GeneratorContext, indexes: dict[str, LanguageIndex]) -> Iterator[tuple[str, bytes]]:
    """Yield the index's files, reusing what the output folder still has of the last index."""
    key = digest(indexes)
    last: _LastIndex = site.store.load_records(_RECORD, _LastIndex) or _LastIndex("", {})
    if last.key == key and len(files := _intact_files(site, last.files)) == len(last.files):
        yield from files.items()
        return
    from docbuild.generators.search_files import REUSED_FOLDERS, index_files

    reusable = {name: expected for name, expected in last.files.items() if name.startswith(REUSED_FOLDERS)}
    digests = {}
    for name, data in index_files(site, indexes, _intact_files(site, reusable)):
        digests[name] = digest(data)
        yield name, data
    site.store.save_records(_RECORD, _LastIndex(key, digests))


def _intact_files(site: GeneratorContext, digests: Mapping[str, str]) -> dict[str, bytes]:
    files = {}
    for name, expected in digests.items():
        with suppress(OSError):
            data = read_file(f"{site.project.output}/{FOLDER}/{name}")
            if digest(data) == expected:
                files[name] = data
    return files
