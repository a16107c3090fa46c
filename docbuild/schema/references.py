"""Follow the `$ref` of JSON Schema and OpenAPI: within a file, and to the files beside it. Nothing is fetched."""

import posixpath
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, unquote, urldefrag, urljoin

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, from_pointer, list_at, mapping_at, text_at, value_at
from docbuild.links.urls import is_absolute

# Reads a file, given its path and the place that names it. It gives None for no file, and may raise FindingError.
ReadFile = Callable[[str, Location], ParsedFile | None]
_NOT_SCHEMAS = ("enum", "const", "default", "examples", "example")
_BY_NAME = ("properties", "definitions", "$defs", "responses")


@dataclass(eq=False)
class Document:
    """A parsed file, with an index of the places that a `$ref` can name."""

    data: ParsedFile
    # The URL of the file and of each schema in it with an `$id`, by path.
    base_urls: dict[ValuePath, str] = field(default_factory=dict)
    # The place of each `$anchor`, by the path of its resource and its name.
    anchors: dict[tuple[ValuePath, str], ValuePath] = field(default_factory=dict)
    # Each `$ref` that a validator would refuse: as it must be written, or None if it leads to nothing.
    repairs: dict[ValuePath, str | None] = field(default_factory=dict)

    def resource_of(self, path: ValuePath) -> ValuePath:
        """Return the path of the nearest schema around `path` that has a URL of its own."""
        return next(path[:end] for end in range(len(path), -1, -1) if path[:end] in self.base_urls)


SchemaPlace = tuple[Document, ValuePath]


def _as_uri(written: str) -> str:
    url, mark, fragment = written.partition("#")
    return quote(url.replace("\\", "/") + mark + fragment, safe="%/:?#@!$&'()*+,;=")


def _join(base: str, reference: str) -> str:
    try:
        return urldefrag(urljoin(base, _as_uri(reference))).url
    except ValueError:
        return reference


def _index(data: ParsedFile) -> Document:
    document = Document(data, {(): f"file:///{quote(data.file.lstrip('/'))}"})
    # OpenAPI 3.2 states the file's own URL with `$self`.
    if own_url := text_at(data.value, "$self"):
        document.base_urls[()] = _join(document.base_urls[()], own_url)
    id_key = "id" if "draft-04" in text_at(data.value, "$schema") else "$id"
    waiting: list[tuple[Any, ValuePath, ValuePath]] = [(data.value, (), ())]
    while waiting:
        value, path, resource = waiting.pop()
        url, _, anchor = text_at(value, id_key).partition("#")
        if url:
            document.base_urls[path] = _join(document.base_urls[resource], url)
            resource = path
        if isinstance(value, dict):
            for name in filter(None, (anchor, text_at(value, "$anchor"), text_at(value, "$dynamicAnchor"))):
                document.anchors[resource, name] = path
        holds_names = bool(path) and path[-1] in _BY_NAME
        members = value.items() if isinstance(value, dict) else enumerate(list_at(value))
        for key, member in members:
            if isinstance(member, dict | list) and (holds_names or key not in _NOT_SCHEMAS):
                waiting.append((member, (*path, str(key)), resource))
    return document


class References:
    """Resolves the references of one file, and reads the files that they lead to.

    Every step of a path is text, a list's index too, so that one place has one path.
    """

    def __init__(self, data: ParsedFile, read_file: ReadFile, report: FindingSink) -> None:
        self._read_file = read_file
        self.report = report
        self.main = _index(data)
        self.documents: dict[str, Document | None] = {data.file: self.main}
        # The files by the URLs that a validator will ask for.
        self.by_url: dict[str, Document] = {}
        # A shared component is reached from many places.
        self._followed: dict[tuple[Document, ValuePath], SchemaPlace | None] = {}

    @classmethod
    def within(cls, data: ParsedFile) -> "References":
        """Make references that lead to no other file, and report nothing."""
        return cls(data, lambda file, named_at: None, discard_finding)

    def follow(self, document: Document, path: ValuePath, keyword: str = "$ref") -> SchemaPlace | None:
        """Find where the reference in the object at `path` leads. If it leads nowhere, report that."""
        at = (*path, keyword)
        if (document, at) not in self._followed:
            self._followed[document, at] = self.resolve(document, at, text_at(document.data.value, *at))
        return self._followed[document, at]

    def resolve(self, document: Document, at: ValuePath, written: str) -> SchemaPlace | None:
        """Find where the reference `written`, which stands at `at`, leads. If nowhere, report that."""
        if (encoded := _as_uri(written)) != written:
            document.repairs[at] = encoded
        try:
            return self._target(document, at, written)
        except FindingError as failure:
            document.repairs[at] = None
            self.report(failure.finding)
            return None

    def find(self, document: Document, at: ValuePath, written: str) -> SchemaPlace | None:
        """Resolve a reference that a validator does not follow, and report nothing."""
        try:
            return self._target(document, at, written)
        except FindingError:
            return None

    def _target(self, document: Document, at: ValuePath, written: str) -> SchemaPlace:
        url, _, fragment = written.partition("#")
        owner, resource = self._resource(document, at, url) if url else (document, document.resource_of(at))
        fragment = unquote(fragment)
        if not fragment or fragment.startswith("/"):
            path: ValuePath = (*resource, *from_pointer(fragment))
            # Many schemas with an `$id` on every level still point from the top of the file.
            for candidate in (path, path[len(resource) :]):
                if value_at(owner.data.value, candidate) is not None:
                    return owner, candidate
            advice = did_you_mean(str(path[-1]), mapping_at(owner.data.value, *path[:-1])) if path else None
        elif (resource, fragment) in owner.anchors:
            return owner, owner.anchors[resource, fragment]
        else:
            advice = did_you_mean(fragment, [name for _, name in owner.anchors])
        raise codes.RULES["ref-unresolved"].exception(
            document.data.locate(at), f"`{written}` names nothing", advice
        )

    def _resource(self, document: Document, at: ValuePath, written: str) -> SchemaPlace:
        """Find the file, or the schema with an `$id`, that the part before `#` names."""
        base = document.base_urls[document.resource_of(at)]
        url = _join(base, written)
        for path, own in document.base_urls.items():
            if own == url:
                return document, path
        if url in self.by_url and is_absolute(written):
            return self.by_url[url], ()
        folder = base.rpartition("/")[0] + "/"
        is_remote = is_absolute(written) and not url.startswith(folder)
        if is_remote:
            name = url.rpartition("/")[2]
        elif is_absolute(written):
            name = url.removeprefix(folder)
        else:
            name = written
        file = posixpath.normpath(posixpath.join(posixpath.dirname(document.data.file), unquote(_as_uri(name))))
        # Hosts often serve `base.json` as `base` too.
        named_at = document.data.deferred_location(at)
        other = self._document(file, named_at) or self._document(f"{file}.json", named_at)
        # A file beside this one stands for a remote URL only if that is its `$id`.
        if other and (not is_remote or other.base_urls[()] == url):
            self.by_url[url] = other
            return other, ()
        if is_absolute(written):
            message = f"`{written}` is not fetched"
            advice = "to use it, save it beside this file"
            raise codes.REMOTE_REFERENCE.exception(document.data.locate(at), message, advice)
        raise codes.RULES["ref-unresolved"].exception(document.data.locate(at), f"there is no file `{file}`")

    def _document(self, file: str, named_at: Location) -> Document | None:
        if file not in self.documents:
            data = self._read_file(file, named_at)
            # The file may be found under another spelling of its name.
            self.documents[file] = self.documents.setdefault(data.file, _index(data)) if data else None
        return self.documents[file]
