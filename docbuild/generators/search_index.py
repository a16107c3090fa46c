"""Make the search index: Pagefind's files for each language, and what the theme's dialog needs beside them."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.generators.docfx_search_index import wants_docfx_index
from docbuild.generators.search_vocabulary import WordCounter
from docbuild.project.discovery import Source
from docbuild.render.search_entry import SearchEntry
from docbuild.system.atomic_write import read_file
from docbuild.system.serialization import digest
from docbuild.theme.search_document import filter_element, search_document

FOLDER = "pagefind"
# Tells the dialog of each language's index. public/search-index.js reads it.
_MANIFEST = "docbuild.json"
_RECORD = "search-index"
_MIN_PAGES_TO_DIVIDE_A_PART = 50


class _LastIndex(Struct):
    """The index that the last build made."""

    # A digest of all that went into it.
    key: str
    # The digest of each file, by its name within the folder.
    files: dict[str, str]


class _LanguageIndex(Struct):
    """The pages of one language."""

    entries: list[SearchEntry] = []
    # The other languages that are mixed with this one, as opposed to being translations of the site.
    mixed_with: list[str] = []


def search_index(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate the index, unless search is off or the site brings an index of its own."""
    if not site.writes or not site.renderer.services.features().search:
        return
    if not site.is_free(f"{FOLDER}/pagefind.js"):
        return
    indexes = _by_language(site.search_entries())
    if indexes and _reads_one_index(site):
        indexes = {"und": _LanguageIndex([entry for index in indexes.values() for entry in index.entries])}
    if not indexes:
        if site.pages() and not wants_docfx_index(site):
            advice = "put `data-search` on the element around a page's content, or set `_enableSearch` to false"
            report(codes.NOTHING_TO_SEARCH.at(None, "search is on, but no page was indexed", advice))
        return
    try:
        files = _index_files(site, indexes)
    except (OSError, ImportError) as error:
        message = f"Pagefind could not make the search index: {error}"
        advice = "install `pagefind[bin]`, or set `_enableSearch` to false"
        report(codes.SEARCH_INDEX_FAILED.at(None, message, advice))
        return
    for name in sorted(files):
        yield f"{FOLDER}/{name}", files[name]


def _reads_one_index(site: GeneratorContext) -> bool:
    """Tell whether the site has a finder of its own that would miss the pages of every other language."""
    finder = site.renderer.services.folders.file("public/search-finder.js")
    return finder is not None and "search-index.js" not in finder.text and not site.project.languages


def _by_language(entries: Mapping[Source, SearchEntry]) -> dict[str, _LanguageIndex]:
    """Sort the pages into an index for each language, with one version of each page."""
    groups_by_language: dict[str, set[str]] = defaultdict(set)
    for source, entry in entries.items():
        groups_by_language[entry.language].add(source.group)
    names = {language: _index_name(language, groups_by_language) for language in groups_by_language}

    indexes: dict[str, _LanguageIndex] = defaultdict(_LanguageIndex)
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


def _index_files(site: GeneratorContext, indexes: dict[str, _LanguageIndex]) -> dict[str, bytes]:
    """Make the index's files, reusing what the output folder still has of the last index."""
    key = digest(indexes)
    last: _LastIndex = site.store.load_records(_RECORD, _LastIndex) or _LastIndex("", {})
    old_files = _intact_files(site, last)
    if last.key == key and len(old_files) == len(last.files):
        return old_files
    files = _run_pagefind(site, indexes, old_files)
    page_count = sum(len(index.entries) for index in indexes.values())
    if old_files and sum(name.startswith("fragment/") for name in files) != page_count:
        # Reuse rests on the format of Pagefind's metadata, which a later release may change.
        files = _run_pagefind(site, indexes, {})
    site.store.save_records(_RECORD, _LastIndex(key, {name: digest(data) for name, data in files.items()}))
    return files


def _intact_files(site: GeneratorContext, last: _LastIndex) -> dict[str, bytes]:
    files = {}
    for name, expected in last.files.items():
        with suppress(OSError):
            data = read_file(f"{site.project.output}/{FOLDER}/{name}")
            if digest(data) == expected:
                files[name] = data
    return files


def _run_pagefind(
    site: GeneratorContext, indexes: dict[str, _LanguageIndex], old_files: dict[str, bytes]
) -> dict[str, bytes]:
    from docbuild.generators.search_pagefind import PagefindRun

    with PagefindRun() as pagefind:
        for language, index in indexes.items():
            offered_parts = _offered_parts(index.entries)
            for entry in index.entries:
                filters = [filter_element("part", part) for part in _parts(entry) if part in offered_parts]
                pagefind.add_page(entry.output_path, language, _document_of(entry, site) + "".join(filters))
        pagefind.assume_files(old_files)
        with pagefind.writing():
            files = _files_for_dialog(site, indexes)
        for name, data in pagefind.files():
            files[name] = old_files[name] if data is None else data
    # Pagefind lists the languages in no fixed order.
    files["pagefind-entry.json"] = _as_json(json.loads(files["pagefind-entry.json"]))
    return files


def _parts(entry: SearchEntry) -> list[str]:
    """Give the full names of a page's parts. That of an inner part starts with that of the outer."""
    return [" › ".join(entry.parts[:depth]) for depth in range(1, len(entry.parts) + 1)]


def _offered_parts(entries: list[SearchEntry]) -> list[str]:
    """Choose the parts that a reader can narrow a search to. One that is most of a large site is divided."""
    sizes = Counter(part for entry in entries for part in _parts(entry))
    offered = set()
    for parts in map(_parts, entries):
        is_divided = bool(parts) and sizes[parts[0]] > max(len(entries) * 2 / 3, _MIN_PAGES_TO_DIVIDE_A_PART)
        offered.update(parts if is_divided else parts[:1])
    return sorted(part for part in offered if sizes[part] < len(entries))


def _document_of(entry: SearchEntry, site: GeneratorContext) -> str:
    try:
        document: str = site.store.get(entry.document, str)
    except FindingError:
        # The cache is damaged, but the page is in place.
        return search_document(read_file(site.project.output / entry.output_path).decode(), entry.fields)
    return document


def _files_for_dialog(site: GeneratorContext, indexes: dict[str, _LanguageIndex]) -> dict[str, bytes]:
    """Make the lists of each language's words, and the manifest."""
    files = {}
    manifest = {}
    for language, index in indexes.items():
        counter = WordCounter()
        for entry in index.entries:
            counter.add(_document_of(entry, site))
        vocabulary = counter.vocabulary()
        for number, words in enumerate(vocabulary.files):
            files[f"words/{language}.{number}.txt"] = " ".join(words).encode()
        manifest[language] = {
            "pages": len(index.entries),
            "parts": _offered_parts(index.entries),
            "mixedWith": index.mixed_with,
            "stopWords": vocabulary.stop_words,
            "wordFiles": len(vocabulary.files),
        }
    files[_MANIFEST] = _as_json(manifest)
    return files


def _as_json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), sort_keys=True).encode()
