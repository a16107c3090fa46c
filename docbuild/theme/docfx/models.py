"""Give a site's Mustache templates what the scripts and tokens of DocFX's own theme would add to their models."""

from collections.abc import Mapping
from typing import Any

# The tokens of DocFX's theme that docbuild's has no use for, or has under another name.
_DOCFX_TOKENS = {
    "backToTop": "Back to top",
    "condition": "Condition",
    "declaration": "Declaration",
    "description": "Description",
    "downloadPdf": "Download PDF",
    "eiisInSubtitle": "Explicit interface implementations",
    "eventType": "Event type",
    "fieldValue": "Field value",
    "name": "Name",
    "pageFirst": "First",
    "pageLast": "Last",
    "pageNext": "Next",
    "pagePrev": "Previous",
    "propertyValue": "Property value",
    "searchResults": "Results for",
    "searchResultsCount": "Results for “{query}”: {count}",
    "seealso": "See also",
    "syntax": "Syntax",
    "tocToggleButton": "Contents",
    "viewSource": "View source",
    **{
        f"{plural}InSubtitle": plural.capitalize()
        for plural in (
            *("namespaces", "classes", "structs", "interfaces", "enums", "delegates"),
            *("constructors", "fields", "properties", "methods", "events", "operators"),
        )
    },
}


def with_docfx_tokens(model: Mapping[str, Any]) -> dict[str, Any]:
    """Add the interface text that DocFX's partials ask for to a model's `__global`."""
    tokens = model.get("__global")
    return {**model, "__global": _DOCFX_TOKENS | tokens} if isinstance(tokens, dict) else dict(model)


def toc_model(model: dict[str, Any]) -> dict[str, Any]:
    """Give a TOC and each of its entries `level`, `leaf` and `items`, so that a partial can recurse over them."""
    return {"title": "Table of Content", **_toc_entry(model, 1), "_disableToc": True}


def _toc_entry(entry: dict[str, Any], level: int) -> dict[str, Any]:
    children = [_toc_entry(child, level + 1) for child in entry.get("items") or () if isinstance(child, dict)]
    # Mustache would look for a missing key in the entry's parent.
    blanks = {key: entry.get(key) or "" for key in ("name", "href", "topicHref", "tocHref")}
    return entry | blanks | {"items": children, "level": level, "leaf": not children}
