"""Follow the `$ref` of JSON Schema and OpenAPI: within a file, and to the files beside it. Nothing is fetched."""

import posixpath
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, unquote, urldefrag, urljoin

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, from_pointer, mapping_at, text_at, value_at
from docbuild.links.urls import is_absolute

# From a file's path and the place that names it to its content, or None. It may raise a FindingError.
ReadFile = Callable[[str, Location], ParsedFile | None]
_NOT_SCHEMAS = ("enum", "const", "default", "examples", "example")
_BY_NAME = ("properties", "definitions", "$defs", "responses")


@dataclass(eq=False)
class Document:
    data: ParsedFile
    # The address of the file and of each schema in it with an `$id`, by path.
    addresses: dict[ValuePath, str] = field(default_factory=dict)
    anchors: dict[tuple[ValuePath, str], ValuePath] = field(default_factory=dict)
    # Each `$ref` that a validator would refuse: as it must be written, or None if it leads to nothing.
    repairs: dict[ValuePath, str | None] = field(default_factory=dict)

    def resource_of(self, path: ValuePath) -> ValuePath:
        return next(path[:end] for end in range(len(path), -1, -1) if path[:end] in self.addresses)


Target = tuple[Document, ValuePath]


def _as_uri(written: str) -> str:
    address, mark, fragment = written.partition("#")
    return quote(address.replace("\\", "/") + mark + fragment, safe="%/:?#@!$&'()*+,;=")


def _join(base: str, reference: str) -> str:
    try:
        return urldefrag(urljoin(base, _as_uri(reference))).url
    except ValueError:
        return reference


def _index(data: ParsedFile) -> Document:
    document = Document(data, {(): f"file:///{quote(data.file.lstrip('/'))}"})
    id_key = "id" if "draft-04" in text_at(data.value, "$schema") else "$id"
    waiting: list[tuple[Any, ValuePath, ValuePath]] = [(data.value, (), ())]
    while waiting:
        value, path, resource = waiting.pop()
        address, _, anchor = text_at(value, id_key).partition("#")
        if address:
            document.addresses[path], resource = _join(document.addresses[resource], address), path
        if isinstance(value, dict):
            for name in filter(None, (anchor, text_at(value, "$anchor"), text_at(value, "$dynamicAnchor"))):
                document.anchors[resource, name] = path
        holds_names = bool(path) and path[-1] in _BY_NAME
        members = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
        for key, member in members:
            if isinstance(member, dict | list) and (holds_names or key not in _NOT_SCHEMAS):
                waiting.append((member, (*path, str(key)), resource))
    return document


class References:
    """Paths have text for every step, so that one place has one path."""

    def __init__(self, data: ParsedFile, read_file: ReadFile, report: FindingSink) -> None:
        self._read_file = read_file
        self._report = report
        self.main = _index(data)
        self.documents: dict[str, Document | None] = {data.file: self.main}
        # The files by the addresses that a validator will ask for.
        self.by_address: dict[str, Document] = {}

    def follow(self, document: Document, path: ValuePath, keyword: str = "$ref") -> Target | None:
        """Where the reference in the object at `path` leads. If nowhere, that is reported."""
        return self.resolve(document, (*path, keyword), text_at(document.data.value, *path, keyword))

    def resolve(self, document: Document, at: ValuePath, written: str) -> Target | None:
        if (encoded := _as_uri(written)) != written:
            document.repairs[at] = encoded
        try:
            return self._target(document, at, written)
        except FindingError as failure:
            document.repairs[at] = None
            self._report(failure.finding)
            return None

    def _target(self, document: Document, at: ValuePath, written: str) -> Target:
        address, _, fragment = written.partition("#")
        owner, resource = document, document.resource_of(at)
        if address:
            owner, resource = self._resource(document, at, address)
        fragment = unquote(fragment)
        if not fragment or fragment.startswith("/"):
            path: ValuePath = (*resource, *from_pointer(fragment))
            # Many schemas with an `$id` on every level still point from the top of the file.
            for each in (path, path[len(resource) :]):
                if value_at(owner.data.value, each) is not None:
                    return owner, each
            advice = did_you_mean(str(path[-1]), mapping_at(owner.data.value, *path[:-1])) if path else None
        elif (resource, fragment) in owner.anchors:
            return owner, owner.anchors[resource, fragment]
        else:
            advice = did_you_mean(fragment, [name for _, name in owner.anchors])
        raise codes.RULES["ref-unresolved"].exception(
            document.data.locate(at), f"`{written}` names nothing", advice
        )

    def _resource(self, document: Document, at: ValuePath, written: str) -> Target:
        base = document.addresses[document.resource_of(at)]
        address = _join(base, written)
        for path, own in document.addresses.items():
            if own == address:
                return document, path
        if address in self.by_address and is_absolute(written):
            return self.by_address[address], ()
        folder = base.rpartition("/")[0] + "/"
        is_remote = is_absolute(written) and not address.startswith(folder)
        name = (
            address.rpartition("/")[2]
            if is_remote
            else address.removeprefix(folder)
            if is_absolute(written)
            else written
        )
        file = posixpath.normpath(posixpath.join(posixpath.dirname(document.data.file), unquote(_as_uri(name))))
        # Hosts often serve `base.json` as `base` too.
        other = self._document(file, document.data.deferred_location(at)) or self._document(
            f"{file}.json", document.data.deferred_location(at)
        )
        # A file beside this one stands for a remote address only if it says so.
        if other and (not is_remote or other.addresses[()] == address):
            self.by_address[address] = other
            return other, ()
        if is_absolute(written):
            message, advice = f"`{written}` is not fetched", "to use it, save it beside this file"
            raise codes.REMOTE_REFERENCE.exception(document.data.locate(at), message, advice)
        raise codes.RULES["ref-unresolved"].exception(document.data.locate(at), f"there is no file `{file}`")

    def _document(self, file: str, named_at: Location) -> Document | None:
        if file not in self.documents:
            data = self._read_file(file, named_at)
            # The file may be found under another spelling of its name.
            self.documents[file] = self.documents.setdefault(data.file, _index(data)) if data else None
        return self.documents[file]
