"""The specifications that define a feature."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING
from urllib.parse import unquote

from docbuild.compat.model import Feature, as_list
from docbuild.compat.view import Specification

if TYPE_CHECKING:
    from docbuild.compat.stack import SourceStack


def spec_urls(feature: Feature, stack: "SourceStack") -> list[str]:
    """List the feature's own `spec_url`, or if it has none, those of the features below it."""
    if feature.record and feature.record.spec_url:
        return as_list(feature.record.spec_url)
    urls = []
    for descendant in stack.descendants(feature.path):
        if descendant.record:
            urls += as_list(descendant.record.spec_url)
    return urls


def specifications(urls: Iterable[str], title_of: Callable[[str], str]) -> list[Specification]:
    """Describe each web URL once. A document for which `title_of` gives nothing is named by its URL."""
    described = []
    for url in dict.fromkeys(urls):
        if not url.startswith(("https://", "http://")):
            continue
        document_url, _, fragment = url.partition("#")
        document = title_of(document_url) or document_url.partition("://")[2].rstrip("/")
        # What follows `:~:` is text for the browser to highlight.
        section = unquote(fragment.partition(":~:")[0])
        described.append(Specification(url, document, section))
    return described
