"""Lay out a document whose type has no template, by the shape of its values and the words of its schema."""

import posixpath
import re
from collections.abc import Collection, Mapping
from html import escape
from typing import Any, NamedTuple

from docbuild.formats.pointer import ValuePath, value_at
from docbuild.links.anchors import Anchors
from docbuild.links.placeholders import FileLink, Placeholder, Xref, encode_placeholder, strip_markers, substitute
from docbuild.links.uids import anchor_of
from docbuild.markdown.context import Heading
from docbuild.markdown.rules.headings import slug
from docbuild.pages.document.blocks import (
    Block,
    Fact,
    ListBlock,
    ObjectBlock,
    Section,
    SectionHeading,
    TableBlock,
    ValueBlock,
    object_block,
)
from docbuild.pages.document.titles import subject_path, title_key, title_of
from docbuild.schema.labels import for_language, value_label
from docbuild.schema.model import Schema, Type
from docbuild.system.serialization import Address, Html
from docbuild.templates import i18n

_LEAD_KEYS = ("summary", "description", "conceptual")
_WEB_URL = re.compile(r"https?://\S+")
_IMAGE = re.compile(r".*\.(?:png|jpe?g|gif|svg|webp|avif)", re.I)
_MAX_TABLE_COLUMNS = 6
_TOP_LEVEL = 2


class _Node(NamedTuple):
    """A value of the document, with its type and its place."""

    value: Any
    schema_type: Type
    path: ValuePath

    def child(self, key: str | int) -> "_Node":
        return _Node(self.value[key], self.schema_type.member(key), (*self.path, key))


class AutoLayout:
    """Makes the `_view` that `layout/generated.jinja` draws, and gathers its headings and anchors on the way."""

    def __init__(
        self, schema: Schema, hidden_keys: Collection[str], language: str, words: Mapping[str, Any]
    ) -> None:
        self._language = language
        self._words = words
        self._schema = schema
        self._hidden_keys = {*hidden_keys, "documentType"}
        self._ids = Anchors()
        # The subject opens the page, so a list that holds it leaves it out.
        self._subject_path: ValuePath = ()
        self.headings: list[Heading] = []
        # The anchor of each nested object that defines a uid.
        self.anchors: dict[ValuePath, str] = {}

    def view_of(self, model: dict[str, Any]) -> dict[str, Any]:
        """Lay out the document's subject, and then whatever else the document holds."""
        root = _Node(model, self._schema.root, ())
        subject = self._find_subject(root)
        self._subject_path = subject.path
        view = self._object(subject, _TOP_LEVEL)
        if subject.path:
            view["sections"] += self._object(root, _TOP_LEVEL)["sections"]
        type_label = for_language(self._schema.root.altnames, self._language) or _in_words(self._schema.name)
        return {**view, "type": type_label}

    def _find_subject(self, root: _Node) -> _Node:
        path = [int(step) if step.isdecimal() else step for step in subject_path(self._schema)]
        subject = root
        if isinstance(value_at(root.value, path), dict):
            for step in path:
                subject = subject.child(step)
        return subject

    def _label(self, key: str, schema_type: Type) -> str:
        return for_language(schema_type.altnames, self._language) or schema_type.title or _in_words(key)

    def _shown_members(self, node: _Node) -> dict[str, _Node]:
        """Return the properties of an object that are shown, in the schema's order and then the document's."""
        declared_keys = [key for key in node.schema_type.properties if key in node.value]
        shown = {}
        for key in dict.fromkeys([*declared_keys, *node.value]):
            member = node.child(key)
            is_hidden = (
                member.schema_type.extensions.get("x-hidden")
                or (key == "uid" and node.schema_type.defines_uid)
                or (not node.path and key in self._hidden_keys)
            )
            if not (is_hidden or self._is_metadata(member) or _is_empty(member.value)):
                shown[key] = member
        return shown

    def _is_metadata(self, node: _Node) -> bool:
        if node.path == self._schema.metadata_path:
            return True
        return "metadata" in node.schema_type.tags and isinstance(node.value, dict)

    def _object(self, node: _Node, level: int, *, has_heading: bool = True) -> ObjectBlock:
        """Lay out an object. One that stands under its own heading does not repeat its title."""
        block = object_block([])
        for key, member in self._shown_members(node).items():
            if has_heading and key == title_key(node.value):
                continue
            label = self._label(key, member.schema_type)
            hint = member.schema_type.description
            if key in _LEAD_KEYS and _is_prose(member):
                block["lead"].append(self._block(member, level))
            elif _is_short(member.value):
                block["facts"].append(
                    Fact(label=label, hint=hint, value=self._inline(member.value, member.schema_type))
                )
            elif not self._holds_only_the_subject(member):
                heading = self._heading(label, member, level)
                block["sections"].append({**heading, "hint": hint, "body": self._block(member, level + 1)})
        return block

    def _holds_only_the_subject(self, node: _Node) -> bool:
        return isinstance(node.value, list) and len(node.value) == 1 and (*node.path, 0) == self._subject_path

    def _heading(self, label: str, node: _Node, level: int) -> SectionHeading:
        """Make a heading with an id of its own, and record it."""
        uid = None
        if isinstance(node.value, dict) and node.schema_type.defines_uid:
            uid = node.value.get("uid")
        if uid and isinstance(uid, str):
            anchor = self._ids.unique(anchor_of(uid))
        else:
            anchor = self._ids.unique(slug(label) or "section")
        if uid:
            self.anchors[node.path] = anchor
        self.headings.append(Heading(level, anchor, label))
        return SectionHeading(label=label, id=anchor, level=min(level, 6))

    def _block(self, node: _Node, level: int) -> Block:
        if isinstance(node.value, dict):
            return self._object(node, level, has_heading=False)
        if isinstance(node.value, list):
            return self._list(node, level)
        if isinstance(node.value, Html):
            return ValueBlock(kind="html", value=node.value)
        if _is_short(node.value):
            return ValueBlock(kind="text", value=self._inline(node.value, node.schema_type))
        return ValueBlock(kind="code", value=node.value)

    def _list(self, node: _Node, level: int) -> Block:
        """Lay out a list: objects as a table if they fit one or else as sections, and anything else as bullets."""
        items = [node.child(index) for index in range(len(node.value))]
        items = [item for item in items if item.path != self._subject_path and not _is_empty(item.value)]
        item_type = node.schema_type.member(0)
        if not all(isinstance(item.value, dict) for item in items):
            entries = [self._list_entry(item, level) for item in items]
            return ListBlock(kind="list", entries=entries, plain=item_type.content_type == "compat")
        table = self._table(items)
        if table:
            return table
        sections = []
        for number, item in enumerate(items, 1):
            label = title_of(item.value) or f"{item_type.title} {number}".strip()
            sections.append(self._section(label, item, level))
        return object_block(sections)

    def _table(self, items: list[_Node]) -> TableBlock | None:
        """Lay out objects as rows. Returns None if they need anchors, or are too large for that."""
        columns: dict[str, Type] = {}
        for item in items:
            if item.schema_type.defines_uid:
                return None
            for key, member in self._shown_members(item).items():
                columns[key] = member.schema_type
        if not 0 < len(columns) <= _MAX_TABLE_COLUMNS:
            return None
        if not all(_fits_a_cell(item.value.get(key)) for item in items for key in columns):
            return None
        labels = [self._label(key, schema_type) for key, schema_type in columns.items()]
        rows = []
        for item in items:
            rows.append([self._inline(item.value.get(key), item.schema_type.member(key)) for key in columns])
        return TableBlock(kind="table", columns=labels, rows=rows)

    def _list_entry(self, item: _Node, level: int) -> Block:
        if isinstance(item.value, dict) and item.schema_type.defines_uid:
            return object_block([self._section(title_of(item.value), item, level)])
        return self._block(item, level)

    def _section(self, label: str, node: _Node, level: int) -> Section:
        heading = self._heading(label, node, level)
        body = self._object(node, level + 1)
        return Section(label=label, id=heading["id"], level=heading["level"], body=body)

    def _inline(self, value: Any, schema_type: Type) -> Html:
        """Render a short value, or a list of them, as HTML for a fact or a cell."""
        if isinstance(value, Html) or value is None:
            return value or Html()
        if isinstance(value, list):
            items = [self._inline(item, schema_type.member(index)) for index, item in enumerate(value)]
            return Html(", ".join(items))
        if isinstance(value, Address):
            return Html(substitute(value, _link_or_image))
        label = value_label(schema_type, value, self._language)
        if label:
            return Html(_escaped(label))
        text = _escaped(_as_text(value, self._words))
        if schema_type.unit:
            return Html(f"{text}\N{NO-BREAK SPACE}{_escaped(schema_type.unit)}")
        if schema_type.content_type == "xref" or schema_type.extensions.get("x-link") == "uid":
            return Html(encode_placeholder(Xref("element", str(value))))
        if schema_type.content_type == "href" or _WEB_URL.fullmatch(text):
            return Html(f'<a href="{text}">{text}</a>')
        return Html(text)


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, str | list | dict) and not value)


def _is_prose(node: _Node) -> bool:
    return isinstance(node.value, str) and node.schema_type.content_type in ("default", "markdown")


def _is_short(value: Any) -> bool:
    """Tell whether a value is a scalar of one line, or a flat list of such."""
    if isinstance(value, list):
        return all(not isinstance(item, list) and _is_short(item) for item in value)
    return not isinstance(value, dict | Html) and "\n" not in str(value).strip()


def _fits_a_cell(value: Any) -> bool:
    is_one_paragraph = isinstance(value, Html) and value.startswith("<p>") and "\n<" not in value
    return is_one_paragraph or _is_short(value)


def _in_words(key: str) -> str:
    """Turn a key such as `netPrice` or `net_price` into the label `Net price`."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|[_-]+", " ", key).strip()
    rest = re.sub(r"(?<= )[A-Z](?=[a-z])", lambda initial: initial[0].lower(), words[1:])
    return words[:1].upper() + rest


def _as_text(value: Any, words: Mapping[str, Any]) -> str:
    if isinstance(value, bool):
        return i18n.label(words, "Yes" if value else "No")
    return str(value)


def _escaped(text: str) -> str:
    return escape(strip_markers(text))


def _link_or_image(link: Placeholder, content: str) -> str:
    assert isinstance(link, FileLink)
    stem = re.sub(r"\.(md|ya?ml)$", "", posixpath.basename(link.target))
    name = _escaped(stem or link.written)
    url = encode_placeholder(FileLink(link.target, link.suffix, link.written, link.location))
    if _IMAGE.fullmatch(link.target):
        return f'<img src="{url}" alt="{name}">'
    return f'<a href="{url}">{name}</a>'
