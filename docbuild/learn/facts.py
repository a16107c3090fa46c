"""What Learn's rules need to know of a page before the index is made."""

import re
from collections.abc import Mapping
from html import unescape
from typing import Any

from docbuild.index.model import Facts
from docbuild.pages.model import Page
from docbuild.system.serialization import pack

# The metadata that decides a file's versions.
REPLACE, RANGE, MONIKERS, EXCLUDE = "replace_monikers", "monikerRange", "monikers", "exclude_monikers"
BREADCRUMB = "breadcrumb_path"
# The ranges of the page's `::: moniker` parts.
PARTS = "::: moniker"

# The key in a model that tells that it has such parts.
HAS_PARTS = "_hasMonikerParts"

PART_START = re.compile(r'<div range="([^"]*)">')


def facts_of_metadata(metadata: Mapping[str, Any]) -> Facts:
    """Pick out the values that the index needs, each as a list of strings."""
    facts = {}
    for key in (REPLACE, RANGE, MONIKERS, EXCLUDE, BREADCRUMB):
        value = metadata.get(key)
        if value:
            facts[key] = [str(item).strip() for item in value] if isinstance(value, list) else [str(value).strip()]
    return facts


def is_noindex(metadata: Mapping[str, Any]) -> bool:
    """Tell whether `ROBOTS` keeps a page from search engines."""
    return "noindex" in str(metadata.get("ROBOTS") or metadata.get("robots") or "").lower()


def facts_of_page(page: Page) -> Facts:
    facts = facts_of_metadata(page.metadata)
    # Packing is the quickest way to look through every string of a model.
    packed = pack([page.model, page.view])
    if b'<div range="' in packed:
        facts[PARTS] = sorted({unescape(text) for text in PART_START.findall(packed.decode(errors="replace"))})
    return facts
