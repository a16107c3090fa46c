"""The specifications that define a feature."""

from collections.abc import Iterable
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


def specifications(urls: Iterable[str]) -> list[Specification]:
    """Describe each web URL once. The data has no titles, so a document is named by its URL."""
    described = []
    for url in dict.fromkeys(urls):
        if url.startswith(("https://", "http://")):
            document, _, section = url.partition("://")[2].partition("#")
            described.append(Specification(url, document.rstrip("/"), unquote(section)))
    return described
