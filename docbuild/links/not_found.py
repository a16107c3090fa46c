"""The findings for links that lead nowhere, with what was probably meant."""

from urllib.parse import quote, unquote, unquote_plus

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location, Severity
from docbuild.diagnostics.suggest import hint
from docbuild.links.lookup import Lookup
from docbuild.links.urls import relative_path
from docbuild.project.files import folded

_SPECIAL_IN_URLS = str.maketrans({"%": "%25", "#": "%23", "?": "%3F", " ": "%20"})


def file_not_found(
    target: str, location: Location, lookup: Lookup, suffix: str = "", works: bool = False
) -> Finding:
    """Describe a link to `target`, which is no source.

    `suffix` is the link's query and fragment. A link that `works` leads somewhere when it is read as a URL.
    """
    if explained := lookup.explain_missing(target):
        return explained
    message = f"`{target}` is not a page or resource of this site"
    if works:
        finding = codes.INVALID_FILE_LINK.at(location, f"{message}, so the link is read as a URL")
        return replace(finding, severity=Severity.SUGGESTION)
    meant = _source_with_suffix(target, suffix, lookup)
    if meant:
        message += f", because `{suffix[0]}` ends the path of an address"
    else:
        meant = lookup.similar_source(target)
        if meant and folded(meant) == folded(target):
            message = (
                f"`{target}` differs from the file `{meant}` in letter case, so the link is broken on most hosts"
            )
    if meant == target:
        meant = None
    advice = hint(meant and relative_path(location.file, meant).translate(_SPECIAL_IN_URLS))
    return codes.INVALID_FILE_LINK.at(location, message, advice)


def uid_not_found(name: str, location: Location, lookup: Lookup) -> Finding:
    meant = lookup.similar_uid(name)
    advice = hint(meant)
    if meant and unquote_plus(meant) == name:
        # The author wrote the right uid, but it was read as a URL.
        advice = f"`+` and `%` are decoded here, so write `{quote(meant, safe='')}`"
    return codes.UID_NOT_FOUND.at(location, f"nothing defines the uid `{name}`", advice)


def _source_with_suffix(target: str, suffix: str, lookup: Lookup) -> str | None:
    """Find a source whose name holds the `#` or `?` that was taken to start a fragment or query."""
    if not suffix:
        return None
    whole = target + unquote(suffix)
    without_last_fragment = whole.rpartition("#")[0]
    for source in (whole, without_last_fragment):
        if lookup.output_of(source):
            return source
    return None
