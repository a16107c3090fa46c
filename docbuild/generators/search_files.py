"""Make the files of the search index: Pagefind's, and what the theme's dialog needs beside them."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from docbuild.diagnostics.finding import FindingError
from docbuild.generators.context import GeneratorContext
from docbuild.generators.search_pagefind import PagefindRun
from docbuild.generators.search_vocabulary import WordCounter
from docbuild.render.search_entry import LanguageIndex, SearchEntry
from docbuild.render.search_page import SearchPage, input_name, input_name_in
from docbuild.system.atomic_write import read_file

# The files in these folders are named after their content, so those of the last index may serve again.
REUSED_FOLDERS = ("index/", "filter/")
# Tells the dialog of each language's index. public/search-index.js reads it.
_MANIFEST = "docbuild.json"
_PAGEFIND_MANIFEST = "pagefind-entry.json"
_MIN_PAGES_TO_DIVIDE_A_PART = 50


def index_files(
    site: GeneratorContext, indexes: Mapping[str, LanguageIndex], old_files: Mapping[str, bytes]
) -> Iterator[tuple[str, bytes]]:
    """Yield every file of the index, by its name in the index's folder. Raises OSError or ImportError.

    Most files come while Pagefind is still at work, so that the caller writes them in that time.
    """
    pages = [(language, entry) for language, index in indexes.items() for entry in index.entries]
    names = _fragment_names(pages)
    counters = {language: WordCounter(len(index.entries)) for language, index in indexes.items()}
    # Each page is read from the cache twice, so that a large site's text need not be in memory at once.
    with PagefindRun() as pagefind:
        for language, entry in pages:
            pagefind.add_page(input_name(entry.output_path), language, _page_of(entry, site).html)
        with pagefind.running():
            pagefind.skip_files([*names.values(), *old_files])
            for language, entry in pages:
                page = _page_of(entry, site)
                counters[language].add(page.text())
                if entry.output_path in names:
                    yield names[entry.output_path], page.fragment_file()
            yield from _files_for_dialog(indexes, counters)
        yield from _files_of_pagefind(site, pagefind, [entry for _, entry in pages])
        for name in pagefind.those_in_use(old_files):
            yield name, old_files[name]


def _files_of_pagefind(
    site: GeneratorContext, pagefind: PagefindRun, entries: list[SearchEntry]
) -> Iterator[tuple[str, bytes]]:
    files = dict(pagefind.made_files())
    # Where a name was not foreseen, Pagefind has made a fragment of the bare words, which ours replaces.
    if unforeseen := [name for name in files if name.startswith("fragment/")]:
        by_input_name = {input_name(entry.output_path): entry for entry in entries}
        for name in unforeseen:
            files[name] = _page_of(by_input_name[input_name_in(files[name])], site).fragment_file()
    # Pagefind lists the languages in no fixed order.
    files[_PAGEFIND_MANIFEST] = _as_json(json.loads(files[_PAGEFIND_MANIFEST]))
    yield from sorted(files.items())


def _fragment_names(pages: list[tuple[str, SearchEntry]]) -> dict[str, str]:
    """Name each page's fragment, by output path. Names that collide are left to Pagefind, which lengthens one."""
    names = {
        entry.output_path: f"fragment/{language}_{entry.fragment_hash}.pf_fragment" for language, entry in pages
    }
    uses = Counter(names.values())
    return {path: name for path, name in names.items() if uses[name] == 1}


def _page_of(entry: SearchEntry, site: GeneratorContext) -> SearchPage:
    try:
        page: SearchPage = site.store.get(entry.page, SearchPage)
    except FindingError:
        # The cache is damaged, but the rendered page is in place.
        page, _ = entry.make_page(read_file(site.project.output / entry.output_path).decode())
    return page


def _offered_parts(entries: list[SearchEntry]) -> list[str]:
    """Choose the parts that a reader can narrow a search to. One that is most of a large site is divided."""
    parts_by_page = [entry.parts for entry in entries]
    sizes = Counter(part for parts in parts_by_page for part in parts)
    offered = set()
    for parts in parts_by_page:
        is_divided = bool(parts) and sizes[parts[0]] > max(len(entries) * 2 / 3, _MIN_PAGES_TO_DIVIDE_A_PART)
        offered.update(parts if is_divided else parts[:1])
    return sorted(part for part in offered if sizes[part] < len(entries))


def _files_for_dialog(
    indexes: Mapping[str, LanguageIndex], counters: Mapping[str, WordCounter]
) -> Iterator[tuple[str, bytes]]:
    """Yield the lists of each language's words, and the manifest."""
    manifest = {}
    for language, index in indexes.items():
        vocabulary = counters[language].vocabulary()
        for number, words in enumerate(vocabulary.files):
            yield f"words/{language}.{number}.txt", " ".join(words).encode()
        manifest[language] = {
            "pages": len(index.entries),
            "parts": _offered_parts(index.entries),
            "mixedWith": index.mixed_with,
            "stopWords": vocabulary.stop_words,
            "wordFiles": len(vocabulary.files),
        }
    yield _MANIFEST, _as_json(manifest)


def _as_json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), sort_keys=True).encode()
