"""Put the values of variables into a TOC."""

from collections.abc import Mapping

from docbuild.diagnostics.finding import FindingSink
from docbuild.project.variables import fill_variables
from docbuild.toc.model import WrittenItem

_KEYS = ("name", "displayName", "href", "topicHref", "tocHref", "topicUid")


def fill_items(items: list[WrittenItem], variables: Mapping[str, str], report: FindingSink) -> None:
    """Fill in the names and links of items, and of all items below them."""
    if not variables:
        return
    for item in items:
        for key in _KEYS:
            text = item.fields.get(key)
            if isinstance(text, str) and "{{" in text:
                item.fields[key] = fill_variables(text, variables, report, item.locate(key))
        fill_items(item.items, variables, report)
