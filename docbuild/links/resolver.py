"""Resolve the symbolic links of one page, and report those that lead nowhere."""

import posixpath
from collections.abc import Callable
from html import escape
from typing import Any
from urllib.parse import unquote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, Location, discard_finding
from docbuild.diagnostics.suggest import hint
from docbuild.links.bookmarks import PageBookmarks
from docbuild.links.docfx_form import to_docfx_form
from docbuild.links.lookup import Lookup, folded
from docbuild.links.placeholders import (
    WORDS_ONLY,
    Embed,
    FileLink,
    Placeholder,
    Xref,
    strip_markers,
    substitute,
    substitute_in,
)
from docbuild.links.plain_text import plain_text
from docbuild.links.scan import EXTERNAL, Scanner
from docbuild.links.uids import Uid
from docbuild.links.urls import (
    encode_path,
    href_between,
    is_absolute,
    relative_path,
    runs_a_script,
    split_suffix,
)

MAX_TEMPLATE_DEPTH = 20
MAX_TEMPLATE_EXPANSIONS = 50_000
# Of those, the ones within other templates, which is how a small page could make a huge one.
MAX_NESTED_EXPANSIONS = 5_000
MAX_XREF_OUTPUT = 30_000_000

# An address in a template's output that needs neither resolving nor checking.
FINISHED = rf'{EXTERNAL}|[\w./][^"<#&:]*+'
_SPECIAL_IN_ADDRESSES = str.maketrans({"%": "%25", "#": "%23", "?": "%3F", " ": "%20"})


class Resolver:
    """`apply_template` fills an xref template, if there is one; `embed` draws a table or a list.

    With a `base_path`, addresses start there and not at the page.
    """

    def __init__(
        self,
        lookup: Lookup,
        source: str,
        output: str,
        report: FindingSink,
        apply_template: Callable[[str, dict[str, Any]], str | None],
        embed: Callable[[Embed], str],
        base_path: str = "",
    ) -> None:
        self._base_path = base_path
        self._lookup = lookup
        self._source = source
        self._output = output
        self._report = report
        self._apply_template = apply_template
        self._embed = embed
        self._known: dict[str, str] = {}
        self._unknown_uids: set[str] = set()
        self._expanding: list[tuple[str, str]] = []
        self._expansions = self._nested_expansions = self._expanded_size = 0
        self.bookmarks = PageBookmarks()
        # Whether an unknown `<xref:uid>` stays as it was written, as in DocFX, or shows its uid.
        self.keeps_unknown = True

    def model(self, value: Any) -> Any:
        return substitute_in(value, self.in_html, self._resolve_bare_url, self._known)

    def resolve_foreign(self, value: Any) -> Any:
        """A value of another page, as seen from here. Its own page reports its faults."""
        quiet = Resolver(
            self._lookup, self._source, self._output, discard_finding, self._apply_template, self._embed
        )
        quiet.keeps_unknown = self.keeps_unknown
        return quiet.model(value)

    def describe(self, name: object) -> dict[str, Any] | None:
        """A uid's properties, with its address as `href`."""
        target = self._lookup.uid(name) if isinstance(name, str) else None
        if target is None:
            return None
        properties: dict[str, Any] = self.resolve_foreign(target.private | target.properties)
        return properties | {"uid": target.uid, "href": self._href(Xref("element", target.uid), target)}

    def docfx_form(self, value: Any) -> Any:
        return to_docfx_form(value, self._lookup.output_of, self._embed)

    def template_output(self, html: str) -> str:
        """Resolve the `~/` addresses and cross references that a site's template wrote."""
        scanner = Scanner(self._template_link, self.bookmarks.anchors, self._report, FINISHED)
        return substitute(scanner.scan(strip_markers(html), lambda offset, length: None), self.in_html)

    def in_html(self, link: Placeholder, content: str) -> str:
        if isinstance(link, FileLink):
            return escape(self._address(link, self.bookmarks.link))
        if not isinstance(link, Xref):
            return self._embed(link)
        html = self._xref(link, content)
        self._expanded_size += len(html)
        if self._expanded_size > MAX_XREF_OUTPUT:
            message = f"cross references expand past {MAX_XREF_OUTPUT:,} characters in one page"
            raise codes.TOO_DEEP.exception(link.location or Location(self._source), message)
        return html

    def require_uid(self, name: str, location: Location | None) -> None:
        # A template's output repeats the model's unknown uids, which have been reported with their place.
        if self._lookup.uid(name) is None and (location or name not in self._unknown_uids):
            self._unknown_uids.add(name)
            self._report(uid_not_found(name, location or Location(self._source), self._lookup))

    def _resolve_bare_url(self, link: Placeholder, content: str) -> str:
        assert isinstance(link, FileLink)
        return self._address(link, self.bookmarks.mention)

    def _address(self, link: FileLink, note: Callable[[str, str, Location | None], None]) -> str:
        output = self._lookup.output_of(link.target) if link.target else self._output
        if output is None:
            if link.location:
                self._report(file_not_found(link.target, link.location, self._lookup, link.suffix))
            return link.written
        note(output, link.suffix.partition("#")[2], link.location)
        if not link.target:
            return link.written
        return self._way_to(output, encoded=link.encoded) + link.suffix

    def _way_to(self, output: str, *, encoded: bool = True) -> str:
        start = "" if self._base_path else self._output
        return self._base_path + (href_between(start, output) if encoded else relative_path(start, output))

    def _template_link(self, address: str, location: Location | None) -> FileLink | None:
        path, suffix = split_suffix(address)
        if path.startswith("~/"):
            # A `file` value is not encoded, so its `#` or `%` may be part of the name.
            whole = "#" in address or "%" in address
            if whole and self._lookup.output_of(address[2:]):
                return FileLink(address[2:], "", address)
            target = posixpath.normpath(unquote(path[2:]))
            return FileLink(target, suffix, self._way_to(target) + suffix)
        if "#" in suffix and not is_absolute(address):
            beside = posixpath.normpath(posixpath.join(posixpath.dirname(self._output), unquote(path)))
            self.bookmarks.link(beside if path else self._output, suffix.partition("#")[2], None)
        return None

    def _xref(self, xref: Xref, content: str) -> str:
        target = self._lookup.uid(xref.uid)
        if xref.required and not target:
            self.require_uid(xref.uid, xref.location)
        if target and "template" in xref.options and (expanded := self._expand(xref, target)) is not None:
            return expanded
        href = self._href(xref, target) if target else None
        text = content if content.strip() else xref.options.get("text")
        if target and href:
            text = text or self._property(xref, target, xref.options.get("displayproperty", "name"))
            title = f' title="{escape(xref.options["title"])}"' if "title" in xref.options else ""
            text = text or escape(xref.uid)
            return (
                text if WORDS_ONLY in xref.options else f'<a class="xref" href="{escape(href)}"{title}>{text}</a>'
            )
        if xref.form == "element" or not (self.keeps_unknown or xref.written.startswith("@")):
            text = text or xref.options.get("alt")
            if target and not text:
                text = self._property(xref, target, xref.options.get("altproperty", "fullName"))
            return f'<span class="xref">{text or escape(xref.uid)}</span>'
        return f"{xref.written}{content}</a>" if xref.form == "link" else escape(xref.written)

    def _href(self, xref: Xref, target: Uid) -> str | None:
        if target.source is not None:
            output = self._lookup.output_of(target.source) or ""
            if xref.fragment:
                self.bookmarks.link(output, xref.fragment, xref.location)
            address = self._way_to(output) + (f"#{target.anchor}" if target.anchor else "")
        else:
            address = self._resolve_unreported(target.properties.get("href"))
            if not address or not isinstance(address, str) or runs_a_script(address):
                return None
        if not (xref.parameters or xref.fragment or "?" in address or address.endswith("#")):
            return address
        rest, _, fragment = address.partition("#")
        path, _, query = rest.partition("?")
        parameters = {each.partition("=")[0]: each for each in (*query.split("&"), *xref.parameters) if each}
        fragment = xref.fragment or fragment
        return (
            path
            + ("?" + "&".join(parameters.values()) if parameters else "")
            + (f"#{fragment}" if fragment else "")
        )

    def _resolve_unreported(self, value: Any) -> Any:
        """An exported address as seen from here. Its own page reports it if it is broken."""
        if type(value) is str:
            return value
        portable = self.docfx_form(value)
        link = self._template_link(portable, None) if portable != value else None
        return self._resolve_bare_url(link, "") if link else portable

    def _property(self, xref: Xref, target: Uid, wanted: str) -> str | None:
        for name in (f"{wanted}.csharp", wanted, "name.csharp", "name"):
            value = target.properties.get(name)
            if isinstance(value, str) and value:
                return escape(plain_text(value) if hasattr(value, "__html__") else self._resolve_unreported(value))
            if value not in (None, ""):
                message = f"`{name}` of the uid `{target.uid}` is not a string, so it cannot be a link's text"
                self._report(codes.XREF_PROPERTY_NOT_STRING.at(xref.location or Location(self._source), message))
        return None

    def _expand(self, xref: Xref, target: Uid) -> str | None:
        template, place = xref.options["template"], xref.location or Location(self._source)
        if (template, target.uid) in self._expanding:
            message = f"the template `{template}` for `{target.uid}` leads back to itself"
            self._report(codes.CIRCULAR_REFERENCE.at(place, message))
            return None
        self._count_expansion(place)
        model = self.docfx_form(target.properties) | {"uid": target.uid}
        if target.source is not None:
            model["href"] = f"~/{encode_path(target.source)}" + (f"#{target.anchor}" if target.anchor else "")
        html = self._apply_template(template, model)
        if html is None:
            self._report(codes.XREF_TEMPLATE_NOT_FOUND.at(place, f"no template folder has `{template}`"))
            return None
        self._expanding.append((template, target.uid))
        html = self.template_output(html)
        self._expanding.pop()
        return html

    def _count_expansion(self, place: Location) -> None:
        self._expansions += 1
        self._nested_expansions += bool(self._expanding)
        for count, limit, unit in (
            (len(self._expanding) + 1, MAX_TEMPLATE_DEPTH, "levels"),
            (self._expansions, MAX_TEMPLATE_EXPANSIONS, "uses"),
            (self._nested_expansions, MAX_NESTED_EXPANSIONS, "uses within each other"),
        ):
            if count > limit:
                raise codes.TOO_DEEP.exception(place, f"xref templates expand past {limit:,} {unit} in one page")


def file_not_found(target: str, location: Location, lookup: Lookup, suffix: str = "") -> Finding:
    message, whole = f"`{target}` is not a page or resource of this site", target + unquote(suffix)
    # All of the address may be the name, or all but its last fragment.
    meant = next((each for each in (whole, whole.rpartition("#")[0]) if suffix and lookup.output_of(each)), None)
    if meant:
        message += f", because `{suffix[0]}` ends the path of an address"
    elif (meant := lookup.similar_source(target)) and folded(meant) == folded(target):
        message = f"`{target}` differs from the file `{meant}` in letter case, so the link is broken on most hosts"
    advice = hint(meant and relative_path(location.file, meant).translate(_SPECIAL_IN_ADDRESSES))
    return codes.INVALID_FILE_LINK.at(location, message, advice)


def uid_not_found(name: str, location: Location, lookup: Lookup) -> Finding:
    return codes.UID_NOT_FOUND.at(location, f"nothing defines the uid `{name}`", hint(lookup.similar_uid(name)))
