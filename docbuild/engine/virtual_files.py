"""The documents that plugins have made, which a build reads as if they were files of the project."""

from msgspec import Struct

from docbuild.cache.store import Store
from docbuild.diagnostics.finding import Location
from docbuild.plugins.documents import Document
from docbuild.system.serialization import digest


class VirtualFile(Struct, array_like=True):
    """A plugin's document, whose content is in the store."""

    # The names of two blobs in the store.
    content: str
    origins: str
    size: int
    content_digest: str
    needs_mapping: bool

    @classmethod
    def stored(cls, document: Document, store: Store) -> "VirtualFile":
        data = document.text.encode(errors="replace")
        return cls(store.put(data), store.put(document.origins), len(data), digest(data), document.needs_mapping)

    @property
    def blobs(self) -> tuple[str, str]:
        return self.content, self.origins


class VirtualFiles:
    """The virtual files of one build. There are none until the stage that makes them has run."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.by_path: dict[str, VirtualFile] = {}

    def read(self, path: str) -> bytes | None:
        file = self.by_path.get(path)
        content: bytes | None = self._store.get(file.content, bytes) if file else None
        return content

    def origins(self, path: str) -> dict[str, Location] | None:
        """Return where the parts of a virtual file come from, or None for a real file."""
        file = self.by_path.get(path)
        origins: dict[str, Location] | None = self._store.get(file.origins, dict[str, Location]) if file else None
        return origins


def original_location(location: Location, origins: dict[str, Location]) -> Location | None:
    """Move a location in a virtual file to the place that this part of it was made from, if that is known."""
    pointer = location.pointer or ""
    if pointer in origins and location.in_value and location.line > 1 and origins[pointer].line:
        start = next((line for line in range(location.line, 1, -1) if f"{pointer}#{line}" in origins), 1)
        origin = origins[f"{pointer}#{start}" if start > 1 else pointer]
        return Location(origin.file, origin.line + location.line - start)
    while pointer and pointer not in origins:
        pointer = pointer.rpartition("/")[0]
    return origins.get(pointer)
