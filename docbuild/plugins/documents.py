"""The types for plugins that make documents, such as API reference from source code."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from msgspec import Struct

from docbuild.cache.memo_table import MemoTable
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.plugins.inputs import Inputs

T = TypeVar("T")


class Document(Struct, frozen=True):
    """A source that a plugin makes. It is built as if it were a file of the project, but is never written there.

    Attributes:
        path: Where the file would be, from the config's folder. If a file is really there, that file is used.
        text: What the file would hold: Markdown, a YamlMime document or a TOC.
        origins: Where its parts come from, so that a finding points at a file that the author can edit. A key is
            a JSON pointer into the YAML, such as `/items/0/summary`, and the longest that fits is used. The empty
            key stands for the whole document, and gives the page its edit link. The lines of a text follow those
            of its origin, and where they stop doing so, a key such as `/summary#5` gives the origin of line 5.
        needs_mapping: Whether it is built only if a pattern under `content` takes its path.
    """

    path: str
    text: str
    origins: dict[str, Location] = {}
    needs_mapping: bool = False


class SourceContext:
    """What a function that was added with `add_source` works with.

    Attributes:
        inputs: The project's files and config.
    """

    def __init__(self, inputs: Inputs, memos: MemoTable) -> None:
        self.inputs = inputs
        self._memos = memos

    def memo(self, key: object, make: Callable[[], T], shape: Any) -> T:
        """Return what `make()` gives, from the cache if an earlier build asked with an equal `key`.

        Use it to parse only the files that have changed. `key` must hold all that the result depends on, such as a
        file's path and text, so `make` must not read through `inputs` or report findings. The result is stored as
        data, and `shape` is its type: plain values, dataclasses and msgspec structs can be stored.
        """
        return self._memos.get(key, make, shape)


DocumentSource = Callable[[SourceContext, FindingSink], Iterable[Document]]
