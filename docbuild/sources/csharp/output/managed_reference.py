"""Write pages as ManagedReference files, DocFX's usual format, with their TOC."""

import json
from collections.abc import Iterator
from typing import Any

from docbuild.plugins import Document
from docbuild.sources.csharp.output.catalog import Namespace
from docbuild.sources.csharp.output.names import Style
from docbuild.sources.csharp.output.pages import Pages
from docbuild.sources.csharp.output.yaml_text import yaml_of
from docbuild.sources.csharp.settings import Settings


def managed_reference_files(pages: Pages, settings: Settings) -> Iterator[Document]:
    """Yield the files, whose paths start at the entry's folder."""
    member_layout = "SeparatePages" if settings.member_layout == "separatepages" else "SamePage"
    options: dict[str, Any] = {}
    if settings.should_skip_markup:
        options["shouldSkipMarkup"] = True
    if member_layout == "SeparatePages":
        options["memberLayout"] = member_layout
    # Most references are on many pages, so each is written only once.
    reference_texts: dict[str, str] = {}
    for page in pages.all():
        lines = ["### YamlMime:ManagedReference\n", yaml_of({"items": page.items}), "references:\n"]
        for uid, reference in page.references.items():
            if uid not in reference_texts:
                reference_texts[uid] = yaml_of([reference])
            lines.append(reference_texts[uid])
        lines.append(yaml_of(options))
        yield Document(pages.catalog.file_stems[page.items[0]["uid"]] + ".yml", "".join(lines), page.origins)

    entries = [_toc_entry(namespace, pages) for namespace in pages.catalog.top_namespaces]
    toc = yaml_of({"items": entries, "memberLayout": member_layout})
    yield Document("toc.yml", f"### YamlMime:TableOfContent\n{toc}")


def _toc_entry(namespace: Namespace, pages: Pages) -> dict[str, Any]:
    entries = [_toc_entry(inner, pages) for inner in namespace.namespaces]
    for documented in namespace.types:
        name = pages.names.of_type(documented.symbol.as_type, Style.WITH_OUTER_TYPES)
        entries.append({"uid": documented.uid, "name": name, "type": documented.symbol.kind.value})
    return {"uid": namespace.uid, "name": namespace.label, "type": "Namespace", "items": entries}


def manifest_file(pages: Pages) -> Document:
    """Make `.manifest`, which tells the file of each uid."""
    files = {uid: f"{stem}.yml" for uid, stem in pages.catalog.file_stems.items()}
    for uid, documented in pages.catalog.types.items():
        files |= dict.fromkeys(documented.members, files[uid])
    return Document(".manifest", json.dumps(files, indent=2, sort_keys=True, ensure_ascii=False))
