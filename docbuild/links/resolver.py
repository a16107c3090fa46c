"""Resolve the link placeholders of one page, and report those that lead nowhere."""

import posixpath
from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import Any
from urllib.parse import unquote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, discard_finding
from docbuild.links.bookmarks import PageBookmarks
from docbuild.links.docfx_form import to_docfx_form
from docbuild.links.embeds import Embed
from docbuild.links.lookup import Lookup
from docbuild.links.not_found import file_not_found, uid_not_found
from docbuild.links.placeholders import (
    WORDS_ONLY,
    FileLink,
    Placeholder,
    Xref,
    strip_markers,
    substitute,
    substitute_in,
)
from docbuild.links.plain_text import plain_text
from docbuild.links.scan import EXTERNAL, Scanner
from docbuild.links.uid_names import name_of_uid
from docbuild.links.uids import Uid
from docbuild.links.urls import (
    encode_path,
    href_between,
    is_absolute,
    relative_path,
    runs_a_script,
    split_suffix,
    with_query_and_fragment,
)
from docbuild.links.xref_limits import MAX_XREF_OUTPUT, ExpansionCounter

# A URL in a template's output that needs neither resolving nor checking.
FINISHED = rf'{EXTERNAL}|[\w./][^"<#&:]*+'


class ScannedOutput:
    """A template's output, with placeholders for its cross references. It must have no `~/` URL."""

    def __init__(self, html: str) -> None:
        self.anchors: set[str] = set()
        self.urls: list[str] = []
        scanner = Scanner(lambda url, location: self.urls.append(url), self.anchors, discard_finding, FINISHED)
        self.html = scanner.scan(strip_markers(html), lambda offset, length: None)


class Resolver:
    """Turns the placeholders of one page into URLs and HTML, as seen from that page.

    `apply_template` fills an xref template, if there is one; `embed` draws a table or a list.
    With a `base_path`, URLs start there and not at the page.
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
        self._resolved_xrefs: dict[str, str] = {}
        self._unknown_uids: set[str] = set()
        # The template and uid of each xref template that is being expanded, outermost first.
        self._expanding: list[tuple[str, str]] = []
        self._expansions = ExpansionCounter()
        self._expanded_size = 0
        self.bookmarks = PageBookmarks()
        # How often a template has asked for something of another page.
        self.foreign_reads = 0
        # Whether an unknown `<xref:uid>` stays as it was written, as in DocFX, or shows its uid.
        self.keeps_unknown = True
        # Whether it shows a name that is made from its uid, in the place of the uid.
        self.names_unknown = False

    def model(self, value: Any) -> Any:
        """Copy a model with all its placeholders resolved."""
        return substitute_in(value, self.in_html, self._resolve_bare_url, self._resolved_xrefs)

    def resolve_foreign(self, value: Any) -> Any:
        """Resolve a value of another page as seen from here. Its own page reports its faults."""
        self.foreign_reads += 1
        quiet = Resolver(
            self._lookup, self._source, self._output, discard_finding, self._apply_template, self._embed
        )
        quiet.keeps_unknown = self.keeps_unknown
        quiet.names_unknown = self.names_unknown
        return quiet.model(value)

    def describe(self, name: object) -> dict[str, Any] | None:
        """Return a uid's properties, with its URL as `href`, or None if it is unknown."""
        self.foreign_reads += 1
        target = self._lookup.uid(name) if isinstance(name, str) else None
        if target is None:
            return None
        properties: dict[str, Any] = self.resolve_foreign(target.private | target.properties)
        return properties | {"uid": target.uid, "href": self._href(Xref("element", target.uid), target)}

    def docfx_form(self, value: Any) -> Any:
        """Copy a model with its links as DocFX hands them to scripts."""
        return to_docfx_form(value, self._lookup.output_of, self._embed)

    def template_output(self, html: str) -> str:
        """Resolve the `~/` URLs and cross references that a site's template wrote."""
        scanner = Scanner(self._template_link, self.bookmarks.anchors, self._report, FINISHED)
        scanned = scanner.scan(strip_markers(html), lambda offset, length: None)
        return substitute(scanned, self.in_html)

    def scanned_output(self, scanned: ScannedOutput) -> str:
        """Do what `template_output` does, for HTML that several pages share and that was scanned once."""
        self.bookmarks.anchors.update(scanned.anchors)
        for url in scanned.urls:
            self._template_link(url, None)
        return substitute(scanned.html, self.in_html)

    def in_html(self, link: Placeholder, content: str) -> str:
        """Return the HTML that takes the place of one placeholder."""
        if isinstance(link, FileLink):
            return escape(self._file_url(link, self.bookmarks.link))
        if not isinstance(link, Xref):
            return self._embed(link)
        html = self._xref(link, content)
        self._expanded_size += len(html)
        if self._expanded_size > MAX_XREF_OUTPUT:
            message = f"cross references expand past {MAX_XREF_OUTPUT:,} characters in one page"
            raise codes.TOO_DEEP.exception(link.location or Location(self._source), message)
        return html

    def require_uid(self, name: str, location: Location | None) -> None:
        """Report the uid if nothing defines it."""
        # A template's output repeats the model's unknown uids, which have been reported with their place.
        if self._lookup.uid(name) is None and (location or name not in self._unknown_uids):
            self._unknown_uids.add(name)
            self._report(uid_not_found(name, location or Location(self._source), self._lookup))

    def _resolve_bare_url(self, link: Placeholder, content: str) -> str:
        assert isinstance(link, FileLink)
        return self._file_url(link, self.bookmarks.mention)

    def _file_url(self, link: FileLink, record_fragment: Callable[[str, str, Location | None], None]) -> str:
        output = self._lookup.output_of_link(link.target, link.suffix) if link.target else self._output
        if output is None:
            return self._url_without_file(link)
        if "#" in link.suffix and self._lookup.checks_fragment(link.suffix):
            record_fragment(output, link.suffix.partition("#")[2], link.location)
        if not link.target:
            return link.written
        return self._url_of(output, encoded=link.encoded) + link.suffix

    def _url_without_file(self, link: FileLink) -> str:
        """Report a link that names no source, and return the URL that stands in the page."""
        destination = self._lookup.follow_url(link.written, self._source)
        if link.location:
            self._report(
                file_not_found(link.target, link.location, self._lookup, link.suffix, works=bool(destination))
            )
        if destination is None:
            return link.written
        return self._url_of(destination.output) + destination.rest if destination.output else destination.rest

    def _url_of(self, output: str, *, encoded: bool = True) -> str:
        start = "" if self._base_path else self._output
        path = href_between(start, output) if encoded else relative_path(start, output)
        return self._base_path + path

    def _template_link(self, url: str, location: Location | None) -> FileLink | None:
        """Make a placeholder of a `~/` URL. Of any other, only the fragment is checked."""
        path, suffix = split_suffix(url)
        if path.startswith("~/"):
            # A `file` value is not encoded, so its `#` or `%` may be part of the name.
            if ("#" in url or "%" in url) and self._lookup.output_of(url[2:]):
                return FileLink(url[2:], "", url)
            target = posixpath.normpath(unquote(path[2:]))
            return FileLink(target, suffix, self._url_of(target) + suffix)
        if "#" in suffix and not is_absolute(url):
            output = self._output
            if path:
                output = posixpath.normpath(posixpath.join(posixpath.dirname(self._output), unquote(path)))
            self.bookmarks.link(output, suffix.partition("#")[2], None)
        return None

    @cached_property
    def _own_uids(self) -> dict[str, Uid]:
        return self._lookup.uids_of_page(self._source)

    def _xref(self, xref: Xref, content: str) -> str:
        target = self._own_uids.get(xref.uid) or self._lookup.uid(xref.uid)
        if target is None:
            if xref.required:
                self.require_uid(xref.uid, xref.location)
            return self._unlinked_xref(xref, None, content)
        if "template" in xref.options:
            expanded = self._expand(xref, target)
            if expanded is not None:
                return expanded
        href = self._href(xref, target)
        if not href:
            return self._unlinked_xref(xref, target, content)
        text = (
            _given_text(xref, content)
            or self._property(xref, target, xref.options.get("displayproperty", "name"))
            or escape(xref.uid)
        )
        if WORDS_ONLY in xref.options:
            return text
        title = f' title="{escape(xref.options["title"])}"' if "title" in xref.options else ""
        return f'<a class="xref" href="{escape(href)}"{title}>{text}</a>'

    def _unlinked_xref(self, xref: Xref, target: Uid | None, content: str) -> str:
        """Return the HTML of a cross reference whose uid is unknown or has no URL."""
        stays_as_written = self.keeps_unknown or xref.written.startswith("@")
        if xref.form != "element" and stays_as_written:
            return f"{xref.written}{content}</a>" if xref.form == "link" else escape(xref.written)
        text = _given_text(xref, content) or xref.options.get("alt")
        if target and not text:
            text = self._property(xref, target, xref.options.get("altproperty", "fullName"))
        if self.names_unknown and not text:
            text = escape(name_of_uid(xref.uid, xref.options.get("displayproperty", "name")))
        return f'<span class="xref">{text or escape(xref.uid)}</span>'

    def _href(self, xref: Xref, target: Uid) -> str | None:
        if target.source is not None:
            output = self._lookup.output_of_uid(target)
            if xref.fragment:
                self.bookmarks.link(output, xref.fragment, xref.location)
            url = self._url_of(output) + target.fragment
        else:
            url = self._resolve_unreported(target.properties.get("href"))
            if not url or not isinstance(url, str) or runs_a_script(url):
                return None
        if xref.parameters or xref.fragment or "?" in url or url.endswith("#"):
            return with_query_and_fragment(url, xref.parameters, xref.fragment)
        return url

    def _resolve_unreported(self, value: Any) -> Any:
        """Resolve a URL that a uid exports, as seen from here. Its own page reports it if it is broken."""
        if type(value) is str:
            return value
        in_docfx_form = self.docfx_form(value)
        link = self._template_link(in_docfx_form, None) if in_docfx_form != value else None
        return self._resolve_bare_url(link, "") if link else in_docfx_form

    def _property(self, xref: Xref, target: Uid, wanted: str) -> str | None:
        """Return the `wanted` property of a uid, or else its name, as the HTML of a link's text."""
        for name in (f"{wanted}.csharp", wanted, "name.csharp", "name"):
            value = target.properties.get(name)
            if isinstance(value, str) and value:
                return escape(plain_text(value) if hasattr(value, "__html__") else self._resolve_unreported(value))
            if value not in (None, ""):
                message = f"`{name}` of the uid `{target.uid}` is not a string, so it cannot be a link's text"
                self._report(codes.XREF_PROPERTY_NOT_STRING.at(xref.location or Location(self._source), message))
        return None

    def _expand(self, xref: Xref, target: Uid) -> str | None:
        """Apply a cross reference's template. Returns None if that fails, which is reported."""
        template = xref.options["template"]
        place = xref.location or Location(self._source)
        if (template, target.uid) in self._expanding:
            message = f"the template `{template}` for `{target.uid}` leads back to itself"
            self._report(codes.CIRCULAR_REFERENCE.at(place, message))
            return None
        self._expansions.count(len(self._expanding), place)
        model = self.docfx_form(target.properties) | {"uid": target.uid}
        if target.source is not None:
            model["href"] = f"~/{encode_path(target.source)}{target.fragment}"
        html = self._apply_template(template, model)
        if html is None:
            self._report(codes.XREF_TEMPLATE_NOT_FOUND.at(place, f"no template folder has `{template}`"))
            return None
        self._expanding.append((template, target.uid))
        html = self.template_output(html)
        self._expanding.pop()
        return html


def _given_text(xref: Xref, content: str) -> str | None:
    """Return the text that the author gave a cross reference, if any."""
    return content if content.strip() else xref.options.get("text")
