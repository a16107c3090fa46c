"""Write pages in the formats `apiPage` and `markdown`, with their TOC."""

import re
from collections.abc import Iterator
from typing import Any

from docbuild.plugins import Document
from docbuild.sources.csharp.output.blocks import PLURALS, Block, BlockLayout, Span, title_of
from docbuild.sources.csharp.output.catalog import Namespace
from docbuild.sources.csharp.output.names import Style
from docbuild.sources.csharp.output.pages import Pages
from docbuild.sources.csharp.output.yaml_text import yaml_of
from docbuild.sources.csharp.settings import Settings


def api_page_files(pages: Pages, settings: Settings) -> Iterator[Document]:
    layout = BlockLayout(".yml")
    for page in pages.all():
        text = yaml_of({"title": title_of(page), "body": layout.blocks(page), "languageId": "csharp"})
        yield Document(pages.catalog.file_stems[page.items[0]["uid"]] + ".yml", f"#YamlMime:ApiPage\n{text}")
    yield _toc_file(pages, settings, ".yml")


def markdown_files(pages: Pages, settings: Settings) -> Iterator[Document]:
    layout = BlockLayout(".md")
    for page in pages.all():
        text = "\n\n".join(map(_markdown_of, layout.blocks(page))) + "\n"
        origins = {"": page.origins[""]} if page.origins else {}
        yield Document(pages.catalog.file_stems[page.items[0]["uid"]] + ".md", text, origins)
    yield _toc_file(pages, settings, ".md")


def _toc_file(pages: Pages, settings: Settings, extension: str) -> Document:
    stems = pages.catalog.file_stems

    def entry_of(namespace: Namespace) -> dict[str, Any]:
        entries = list(map(entry_of, namespace.namespaces))
        by_category: dict[str, list[dict[str, Any]]] = {plural: [] for plural in ("", *PLURALS.values())}
        for documented in namespace.types:
            name = pages.names.of_type(documented.symbol.as_type, Style.WITH_OUTER_TYPES)
            category = "" if settings.category_layout == "none" else PLURALS[documented.symbol.kind]
            by_category[category].append({"name": name, "href": stems[documented.uid] + extension})
        for category, types in by_category.items():
            if not (category and types):
                entries += types
            elif settings.category_layout == "nested":
                entries.append({"name": category, "items": types})
            else:
                entries += [{"name": category}, *types]
        return {"name": namespace.label, "href": stems[namespace.uid] + extension, "items": entries}

    toc = yaml_of(list(map(entry_of, pages.catalog.top_namespaces)))
    return Document("toc.yml", f"### YamlMime:TableOfContent\n{toc}")


def _markdown_of(block: Block) -> str:
    kind, value = next(iter(block.items()))
    match kind:
        case "markdown":
            return str(value)
        case "code":
            return f"```csharp\n{value}\n```"
        case "facts":
            return "  \n".join(f"{fact['name']}: {_linked(fact['value'])}" for fact in value)
        case "list":
            return ",\n".join(map(_linked, value))
        case "inheritance":
            return " ←\n".join(map(_linked, value))
        case "parameters":
            return "\n\n".join(map(_described, value))
    anchor = f'<a id="{block["id"]}"></a> ' if "id" in block else ""
    return f"{'#' * int(kind[-1])} {anchor}{_escaped(value)}"


def _described(entry: Block) -> str:
    name = f"`{entry['name']}`" if "name" in entry else ""
    head = f"{name} {_linked(entry.get('type', []))}".strip()
    return f"{head}\n\n{entry.get('description', '')}".rstrip()


def _linked(span: Span) -> str:
    pieces = []
    for piece in span:
        text = _escaped(piece["text"])
        pieces.append(f"[{text}](<{piece['url']}>)" if "url" in piece else text)
    return "".join(pieces)


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>~&@]", r"\\\g<0>", text)
