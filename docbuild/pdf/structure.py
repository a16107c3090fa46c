"""Join the tags of a book's chapters into one structure tree, which screen readers follow."""

from collections.abc import Iterator
from typing import Any

from docbuild.pdf.pdf_file import PdfFile, array, dictionary, reference
from docbuild.pdf.source_pdf import SourcePdf


class StructureTree:
    """The book's `Document` element, which has a `Part` for each chapter."""

    def __init__(self, file: PdfFile) -> None:
        self._file = file
        self._root = file.reserve()
        self._document = file.reserve()
        self._parts: list[int] = []
        # Sheets and links find their tags by a key into the parent tree. It has a leaf for each chapter.
        self._parent_leaves: list[int] = []
        self._id_leaves: list[int] = []
        self._next_key = 0

    def add_chapter(self, source: SourcePdf) -> int:
        """Take over the top of a chapter's tree. Give what must be added to the chapter's keys."""
        key_offset = self._next_key
        if "/StructTreeRoot" not in source.catalog:
            return key_offset
        root = source.catalog["/StructTreeRoot"]
        source.leave_out(root, self._document)
        top = root["/K"]
        for element in top if isinstance(top, list) else [top]:
            number = source.take_over(element.get_object())
            self._file.write(number, dictionary(**source.entries(element.get_object()) | {"S": b"/Part"}))
            self._parts.append(number)

        parents = [
            (b"%d" % (key + key_offset), value) for key, value in _pairs(source, root, "/ParentTree", "/Nums")
        ]
        if parents:
            self._parent_leaves.append(self._add_leaf("Nums", parents))
            self._next_key = int(parents[-1][0]) + 1
        ids = [(source.syntax(name), value) for name, value in _pairs(source, root, "/IDTree", "/Names")]
        if ids:
            self._id_leaves.append(self._add_leaf("Names", ids))
        return key_offset

    def finish(self) -> int:
        """Write the top of the tree, and give the number of its root."""
        parts = array(map(reference, self._parts))
        self._file.write(
            self._document, dictionary(Type=b"/StructElem", S=b"/Document", P=reference(self._root), K=parts)
        )
        root = dictionary(
            Type=b"/StructTreeRoot",
            K=reference(self._document),
            ParentTree=self._add_tree(self._parent_leaves),
            ParentTreeNextKey=self._next_key,
            IDTree=self._add_tree(self._id_leaves),
        )
        self._file.write(self._root, root)
        return self._root

    def _add_leaf(self, kind: str, pairs: list[tuple[bytes, bytes]]) -> int:
        items = array(b"%s %s" % pair for pair in pairs)
        return self._file.add(dictionary(Limits=array([pairs[0][0], pairs[-1][0]]), **{kind: items}))

    def _add_tree(self, leaves: list[int]) -> bytes | None:
        return reference(self._file.add(dictionary(Kids=array(map(reference, leaves))))) if leaves else None


def _pairs(source: SourcePdf, root: Any, tree_key: str, items_key: str) -> Iterator[tuple[Any, bytes]]:
    """Yield the keys and values of a number tree or a name tree, whose own nodes are not to be copied."""
    nodes = [root[tree_key]] if tree_key in root else []
    while nodes:
        node = nodes.pop(0).get_object()
        source.leave_out(node)
        nodes[:0] = node.get("/Kids", [])
        items = list(node.get(items_key, []))
        for key, value in zip(items[::2], items[1::2], strict=True):
            yield key, source.syntax(value)
