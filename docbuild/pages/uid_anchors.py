"""Keep the anchors of a page's uids apart.

DocFX's anchor has `_` for each character that is no ASCII letter or digit, so `Boat.Имя` and `Boat.Код` share one.
"""

from msgspec.structs import replace

from docbuild.links.anchors import Anchors
from docbuild.links.uids import anchor_of
from docbuild.pages.model import Page, Summary


def separate_anchors(page: Page, summary: Summary) -> None:
    """Add `-1`, `-2` and so on to an anchor that an earlier uid has, in the page and in its parts.

    The filter `anchor` finds the new ones in the page's view. A Mustache template makes its ids itself.
    """
    for part in page.parts:
        separate_anchors(part.page, part.summary)
    if not page.templates or not page.templates[0].is_jinja:
        return
    anchors = Anchors()
    of_uid: dict[str, str] = {}
    renamed: dict[str, str] = {}
    for number, definition in enumerate(summary.definitions):
        target = definition.target
        if not target.anchor or target.anchor != anchor_of(target.uid):
            continue
        anchor = of_uid.setdefault(target.uid, anchors.unique(target.anchor))
        if anchor != target.anchor:
            renamed[target.uid] = anchor
            summary.definitions[number] = replace(definition, target=replace(target, anchor=anchor))
    if renamed:
        page.view = (page.view or {}) | {"anchors": renamed}
