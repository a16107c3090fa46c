"""Split the page of an API: one for each tag, one or more for the types, and an overview. The uids stay."""

import posixpath
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from msgspec.structs import replace

from docbuild.links.placeholders import (
    CLOSE,
    FileLink,
    Placeholder,
    Xref,
    encode_placeholder,
    mark_start,
    substitute_in,
)
from docbuild.links.urls import with_extension
from docbuild.pages.model import Page, Part, Summary, summary_of
from docbuild.pages.reference.descriptions import words
from docbuild.pages.reference.rest.headings import headings_of
from docbuild.project.discovery import Source
from docbuild.system.serialization import Html

# With more types than this, each initial letter gets a page.
_MAX_TYPES_ON_A_PAGE = 200
_MAX_FILE_STEM = 80
_NO_SECTIONS: dict[str, Any] = {"tags": [], "children": [], "types": [], "security": []}
_OF_THE_OVERVIEW = ("uid", "title", "summary", "description", "conceptual", "footer", "facts")


class _Section(NamedTuple):
    title: str
    file_stem: str
    # The keys of the model that its page shows.
    content: dict[str, Any]


def split_by_tag(page: Page, summary: Summary, source: Source, dest: str, types_title: str) -> None:
    """Move the operations and types of a finished page to its parts, in a folder that is named as the page is."""
    sections = _with_distinct_stems([*_tag_sections(page.model), *_type_sections(page.model["types"], types_title)])
    folder = with_extension(dest, "").removesuffix(".")
    sources = [
        Source(
            f"{source.path}#{section.file_stem}", posixpath.join(folder, f"{section.file_stem}.yml"), source.group
        )
        for section in sections
    ]
    overview_prose = [page.model.get(key) for key in _OF_THE_OVERVIEW]
    home_of = dict.fromkeys(["db-security", *_anchors(overview_prose)], source.path)
    for section, part_source in zip(sections, sources, strict=True):
        home_of |= dict.fromkeys(_anchors(section.content), part_source.path)

    shared = {key: value for key, value in page.model.items() if key not in _OF_THE_OVERVIEW} | _NO_SECTIONS
    shared["section_of"] = _link(source.path, page.title)
    servers = [fact for fact in page.model["facts"] if fact["label"] == "Servers"]
    summaries = {source.path: summary}
    for section, part_source in zip(sections, sources, strict=True):
        model = shared | {"name": section.title, "facts": servers if "tags" in section.content else []}
        model = _with_moved_links(model | section.content, home_of)
        part = Page(page.kind, section.title, model, page.templates, headings=headings_of(model))
        summaries[part_source.path] = replace(summary_of(part, part_source.dest), part_of=source.path)
        page.parts.append(Part(part_source, part, summaries[part_source.path]))

    listed = [_list_entry(section, part_source) for section, part_source in zip(sections, sources, strict=True)]
    overview = page.model | _NO_SECTIONS | {"security": page.model["security"], "pages": listed}
    page.model = _with_moved_links(overview, home_of)
    page.headings = headings_of(page.model)
    _move_definitions(summaries, source.path, home_of)
    summary.toc_children = [part.source.path for part in page.parts]


def _tag_sections(model: dict[str, Any]) -> Iterator[_Section]:
    by_tag: dict[str, list[Any]] = {}
    for operation in model["children"]:
        by_tag.setdefault(operation["tag"], []).append(operation)
    for tag in model["tags"]:
        stem = re.sub(r"\W+", "-", str(tag["name"]).lower()).strip("-")[:_MAX_FILE_STEM] or "tag"
        yield _Section(str(tag["name"]), stem, {"tags": [tag], "children": by_tag.get(tag["id"], [])})


def _type_sections(types: list[Any], title: str) -> Iterator[_Section]:
    if len(types) <= _MAX_TYPES_ON_A_PAGE:
        if types:
            yield _Section(title, "types", {"types": types})
        return
    by_initial: dict[str, list[Any]] = {}
    for section in sorted(types, key=lambda section: str(section["name"]).lower()):
        letter = re.search("[a-z]", str(section["name"]).lower())
        by_initial.setdefault(letter[0] if letter else "_", []).append(section)
    for initial, sections in sorted(by_initial.items()):
        yield _Section(f"{title}: {initial.upper()}", f"types-{initial}", {"types": sections})


def _with_distinct_stems(sections: list[_Section]) -> list[_Section]:
    # These two names mean something else in a folder.
    taken = {"index", "toc"}
    distinct = []
    for section in sections:
        stem = section.file_stem
        while stem in taken:
            stem += "_"
        taken.add(stem)
        distinct.append(section._replace(file_stem=stem))
    return distinct


def _anchors(value: Any) -> Iterator[str]:
    """Yield the ids that a part of the model gives its page, those of the headings in its prose included."""
    if isinstance(value, Html):
        yield from re.findall(r'<\w+ id="([^"]+)"', value)
    elif isinstance(value, list):
        for item in value:
            yield from _anchors(item)
    elif isinstance(value, dict):
        yield from (value[key] for key in ("id", "bookmark") if isinstance(value.get(key), str) and value[key])
        yield from _anchors(list(value.values()))


def _with_moved_links(model: dict[str, Any], home_of: dict[str, str]) -> dict[str, Any]:
    """Copy a model, with each link to a fragment of the whole page aimed at the part that has it now."""

    def moved(link: Placeholder, content: str) -> str:
        if isinstance(link, FileLink) and not link.target and link.suffix[1:] in home_of:
            link = replace(link, target=home_of[link.suffix[1:]])
        return (
            mark_start(link) + content + CLOSE if content and isinstance(link, Xref) else encode_placeholder(link)
        )

    copy: dict[str, Any] = substitute_in(model, moved, moved)
    return copy


def _link(source_path: str, text: str) -> Html:
    return Html(f'<a href="{encode_placeholder(FileLink(source_path, "", ""))}">{words(text)}</a>')


def _list_entry(section: _Section, source: Source) -> dict[str, Any]:
    tag = section.content["tags"][0] if "tags" in section.content else {}
    return {"link": _link(source.path, section.title), "summary": tag.get("summary") or tag.get("description", "")}


def _move_definitions(summaries: dict[str, Summary], overview: str, home_of: dict[str, str]) -> None:
    definitions = summaries[overview].definitions
    summaries[overview].definitions = []
    for definition in definitions:
        home = home_of.get(definition.target.anchor, overview)
        summaries[home].definitions.append(replace(definition, target=replace(definition.target, source=home)))
