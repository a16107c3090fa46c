"""Join the rows of an overview to the pages of the site that name their features."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from html import escape

from msgspec.structs import replace

from docbuild.compat.usage import FeaturePage
from docbuild.compat.view import Row
from docbuild.system.serialization import Html


def named_features(pages: Sequence[FeaturePage], prefix: str, max_depth: int | None) -> list[str]:
    """List in order the ids under `prefix` that pages name. An id is one level below each other that it extends."""
    ids = {page.feature for page in pages if not prefix or f"{page.feature}.".startswith(f"{prefix}.")}
    if max_depth is not None:
        ids = {feature for feature in ids if len(ids.intersection(_ancestors(feature))) <= max_depth}
    return sorted(ids, key=lambda feature: (feature.lower().split("."), feature))


def link_rows(
    rows: Sequence[Row], pages: Sequence[FeaturePage], link_to: Callable[[str], str], *, row_for_each_page: bool
) -> list[Row]:
    """Link each row to its feature's page, or else to that of the nearest feature above it.

    With `row_for_each_page`, a feature has a row for each page that names it, with that page's title.
    """
    pages_of = defaultdict(list)
    # A page that is about a feature comes before one that only shows its table.
    for page in sorted(pages, key=lambda page: (not page.is_subject, page.output_path)):
        pages_of[page.feature].append(page)
    linked = []
    for row in rows:
        if row_for_each_page:
            for page in pages_of[row.id]:
                caption = Html(escape(page.title)) if page.title else row.caption
                linked.append(replace(row, caption=caption, url=link_to(page.output_path)))
            continue
        named = next((feature for feature in (row.id, *_ancestors(row.id)) if feature in pages_of), None)
        linked.append(replace(row, url=link_to(pages_of[named][0].output_path)) if named else row)
    return linked


def _ancestors(feature: str) -> list[str]:
    """List the ids above this one, nearest first."""
    parts = feature.split(".")
    return [".".join(parts[:end]) for end in range(len(parts) - 1, 0, -1)]
