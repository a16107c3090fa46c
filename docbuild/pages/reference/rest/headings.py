"""List the headings that `layout/rest.jinja` writes for a model."""

from typing import Any

from docbuild.markdown.context import Heading


def headings_of(model: dict[str, Any]) -> list[Heading]:
    # On a page that was split off, the one section is the page's title, and its entries move up a level.
    is_section = bool(model.get("section_of"))
    entry_level = 2 if is_section else 3
    by_tag: dict[str, list[Heading]] = {}
    for operation in model["children"]:
        by_tag.setdefault(operation["tag"], []).append(Heading(entry_level, operation["id"], operation["name"]))
    headings = []
    for tag in model["tags"]:
        if not is_section:
            headings.append(Heading(2, tag["id"], tag["name"]))
        headings += by_tag.get(tag["id"], [])
    if model["security"]:
        headings.append(Heading(2, "db-security", "Authorization"))
    if model["types"] and not is_section:
        headings.append(Heading(2, "db-types", "Types"))
    return headings + [Heading(entry_level, section["id"], section["name"]) for section in model["types"]]
