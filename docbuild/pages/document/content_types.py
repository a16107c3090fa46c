"""Turn a document's values into what templates get, by `reference` and `contentType`."""

from functools import partial
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.front_matter import split_front_matter
from docbuild.formats.pointer import ValuePath, kind_of
from docbuild.links.parse import file_link
from docbuild.links.placeholders import CompatTable, FileLink, encode_placeholder
from docbuild.links.signature import signature
from docbuild.links.urls import is_absolute, runs_a_script
from docbuild.markdown.context import PageState, Place
from docbuild.pages.model import LoadContext
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.schema.model import Type
from docbuild.system.serialization import Address, Html


class Interpreter:
    def __init__(self, inputs: LoadContext, origins: SourceMap, notes: PageState, report: FindingSink) -> None:
        self._inputs = inputs
        self._origins = origins
        self._notes = notes
        self._report = report
        self.required_uids: list[tuple[str, Location]] = []

    def __call__(self, value: Any, kind: Type, path: ValuePath) -> Any:
        if isinstance(value, Html):
            return value
        origin, path_there = self._origins.of(path)
        file, location = origin.data.file, origin.place(path_there)
        place: Place | None = partial(origin.place, path_there)
        if not isinstance(value, str):
            keyword = "reference" if kind.content_type == "default" else "contentType"
            message = f"a value with a `{keyword}` must be a string, but this is {kind_of(value)}"
            self._report(codes.VIOLATE_SCHEMA.at(location, message))
            return None
        if kind.reference == "file":
            file, place = self._inputs.files.resolve(file, value), None
            value = self._inputs.files.text(file, self._report, location)
            if value is None:
                advice = self._inputs.files.suggest(file)
                self._report(codes.REFERENCE_NOT_FOUND.at(location, f"there is no file `{file}`", advice))
                return None
        match kind.content_type:
            case "markdown" if kind.extensions.get("x-markup") == "xref":
                return signature(value, location, self._report)
            case "markdown":
                return self._inputs.markdown.text(split_front_matter(value)[1], file, self._notes, place).render()
            case "href" if value:
                return self._href(value.strip(), file, location)
            case "file" if value:
                return self._file(value, file, location)
            case "compat" if value:
                return Html(encode_placeholder(CompatTable(value, location, *kind.table_options)))
            case "xref" if value:
                self.required_uids.append((value, location))
        return value

    def _href(self, address: str, file: str, location: Location) -> str | None:
        if runs_a_script(address):
            self._report(codes.UNSAFE_LINK.at(location, "this address would run a script"))
            return None
        link = file_link(address, file, file, self._inputs.files.resolve, location)
        return (
            Address(encode_placeholder(FileLink(link.target, link.suffix, address, location))) if link else address
        )

    def _file(self, path: str, file: str, location: Location) -> str | None:
        if is_absolute(path) or runs_a_script(path):
            advice = "for an address, use the contentType `href`"
            self._report(codes.INVALID_RELATIVE_PATH.at(location, f"`{path}` is not a relative path", advice))
            return None
        return Address(
            encode_placeholder(FileLink(self._inputs.files.resolve(file, path), "", path, location, encoded=False))
        )
