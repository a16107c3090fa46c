"""Turn addresses, as authors write them, into symbolic links."""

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
    address: str, written_in: str, page: str, resolve: Callable[[str, str], str], location: Location | None
) -> FileLink | None:
    """None for an address that is kept unchecked. `page` is the source whose output will hold the link."""
    if is_absolute(address):
        return None
    path, suffix = split_suffix(address)
    if not path:
        return FileLink("", suffix, address, location) if "#" in suffix else None
    target = resolve(written_in, unquote(path))
    if path.startswith("~/") or written_in != page:
        address = encode_path(relative_path(page, target)) + suffix
    return FileLink(target, suffix, address, location)


def xref(
    form: Literal["text", "link", "element"],
    address: str,
    *,
    options: dict[str, str] | None = None,
    written: str = "",
    required: bool = False,
    location: Location | None = None,
) -> Xref:
    """From `uid?query#fragment`. The given options beat those of the query."""
    if not _HAS_PARTS.search(address):
        return Xref(form, address, [], "", options or {}, written, required, location)
    rest, _, fragment = address.partition("#")
    uid, _, query = rest.partition("?")
    parameters, found = [], {}
    for parameter in filter(None, query.split("&")):
        name, _, value = parameter.partition("=")
        if (name := name.lower()) in _OPTIONS:
            found[name] = escape(unquote_plus(value)) if name in ("text", "alt") else unquote_plus(value)
        else:
            parameters.append(parameter)
    return Xref(form, unquote_plus(uid), parameters, fragment, found | (options or {}), written, required, location)
