"""Turn URLs, as authors write them, into link placeholders."""

import re
from collections.abc import Callable
from html import escape
from typing import Literal
from urllib.parse import unquote, unquote_plus

from docbuild.diagnostics.finding import Location
from docbuild.links.placeholders import FileLink, Xref
from docbuild.links.urls import encode_path, is_absolute, relative_path, split_suffix

_HAS_PARTS = re.compile("[#?%+]")
_OPTIONS = ("text", "alt", "title", "displayproperty", "altproperty")


def file_link(
    url: str, written_in: str, page: str, resolve: Callable[[str, str], str], location: Location | None
) -> FileLink | None:
    """Make the placeholder for a URL, or return None for one that is kept unchecked.

    `page` is the source whose output will hold the link. It differs from `written_in` within an include.
    """
    if is_absolute(url):
        return None
    path, suffix = split_suffix(url)
    if not path:
        return FileLink("", suffix, url, location) if "#" in suffix else None
    target = resolve(written_in, unquote(path))
    if path.startswith("~/") or written_in != page:
        url = encode_path(relative_path(page, target)) + suffix
    return FileLink(target, suffix, url, location)


def xref(
    form: Literal["text", "link", "element"],
    url: str,
    *,
    options: dict[str, str] | None = None,
    written: str = "",
    required: bool = False,
    location: Location | None = None,
) -> Xref:
    """Make the placeholder for `uid?query#fragment`. The given options beat those of the query."""
    if not _HAS_PARTS.search(url):
        return Xref(form, url, [], "", options or {}, written, required, location)
    rest, _, fragment = url.partition("#")
    uid, _, query = rest.partition("?")
    parameters, own_options = _split_query(query)
    all_options = own_options | (options or {})
    return Xref(form, unquote_plus(uid), parameters, fragment, all_options, written, required, location)


def _split_query(query: str) -> tuple[list[str], dict[str, str]]:
    """Split a query into the parameters that stay in the URL and the options that shape the link."""
    parameters = []
    options = {}
    for parameter in query.split("&"):
        name, _, value = parameter.partition("=")
        name = name.lower()
        if name in ("text", "alt"):
            options[name] = escape(unquote_plus(value))
        elif name in _OPTIONS:
            options[name] = unquote_plus(value)
        elif parameter:
            parameters.append(parameter)
    return parameters, options
