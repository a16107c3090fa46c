"""Lay out a document whose type has no template, by the shape of its values and the words of its schema."""

import posixpath
import re
from collections.abc import Collection
from html import escape
from typing import Any

from docbuild.formats.pointer import ValuePath, from_pointer, value_at
from docbuild.links.anchors import Anchors
from docbuild.links.placeholders import FileLink, Placeholder, Xref, encode_placeholder, strip_markers, substitute
from docbuild.links.plain_text import plain_text
from docbuild.links.uids import anchor_of
from docbuild.markdown.context import Heading
from docbuild.markdown.rules.headings import slug
from docbuild.schema.labels import for_language, value_label
from docbuild.schema.model import Schema, Type
from docbuild.system.serialization import Address, Html

_TITLE_KEYS = ("title", "name", "uid", "id")
_LEAD_KEYS = ("summary", "description", "conceptual")
_WEB_ADDRESS = re.compile(r"https?://\S+")
_IMAGE = re.compile(r".*\.(?:png|jpe?g|gif|svg|webp|avif)", re.I)
_WIDEST_TABLE = 6


def _subject_path(schema: Schema) -> tuple[str, ...]:
    return from_pointer(str(schema.root.extensions.get("x-subject", "")))


def _title_key(value: Any) -> str | None:
    members = value if isinstance(value, dict) else {}
    return next(
        (
            key
            for key in _TITLE_KEYS
            if isinstance(members.get(key), str) and type(members[key]) is not Address and members[key]
        ),
        None,
    )


def _title(value: Any) -> str:
    title = value[key] if (key := _title_key(value)) else ""
    return plain_text(title) if isinstance(title, Html) else title


def page_title(model: dict[str, Any], schema: Schema) -> str:
    subject = value_at(model, _subject_path(schema))
    metadata = value_at(model, schema.metadata_path)
    return _title(
        metadata if _title_key(subject) in (None, "uid", "id") and _title_key(metadata) == "title" else subject
    )


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, str | list | dict) and not value)


def _is_short(value: Any) -> bool:
    if isinstance(value, list):
        return all(not isinstance(item, list) and _is_short(item) for item in value)
    return not isinstance(value, dict | Html) and "\n" not in str(value).strip()


def _fits_a_cell(value: Any) -> bool:
    return _is_short(value) or (isinstance(value, Html) and value.startswith("<p>") and "\n<" not in value)


def _in_words(key: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|[_-]+", " ", key).strip()
    return words[:1].upper() + re.sub(r"(?<= )[A-Z](?=[a-z])", lambda first: first[0].lower(), words[1:])


class GeneratedView:
    """Makes the `_view` that `layout/generated.jinja` draws. Its parts are plain data, with symbolic links."""

    def __init__(self, schema: Schema, hidden: Collection[str], language: str) -> None:
        self._language = language
        self._schema = schema
        self._hidden = {*hidden, "documentType"}
        self._ids = Anchors()
        self.headings: list[Heading] = []
        # The anchor of each nested object that defines a uid.
        self.anchors: dict[ValuePath, str] = {}

    def of(self, model: dict[str, Any]) -> dict[str, Any]:
        subject: Any = model
        kind, path = self._schema.root, self._subject()
        if not isinstance(value_at(model, path), dict):
            path = ()
        for step in path:
            subject, kind = subject[step], kind.member(step)
        self._skipped = path
        view = self._object(subject, kind, path, 2)
        if path:
            view["sections"] += self._object(model, self._schema.root, (), 2)["sections"]
        return view | {
            "type": for_language(self._schema.root.altnames, self._language) or _in_words(self._schema.name)
        }

    def _label(self, key: str, kind: Type) -> str:
        return for_language(kind.altnames, self._language) or kind.title or _in_words(key)

    def _subject(self) -> ValuePath:
        return tuple(int(step) if step.isdecimal() else step for step in _subject_path(self._schema))

    def _members(self, value: dict[str, Any], kind: Type, path: ValuePath) -> list[tuple[str, Type]]:
        """What is to be shown, in the schema's order and then the document's."""
        shown = []
        for key in {**dict.fromkeys(key for key in kind.properties if key in value), **value}:
            member = kind.member(key)
            is_metadata = (*path, key) == self._schema.metadata_path or (
                "metadata" in member.tags and isinstance(value[key], dict)
            )
            is_hidden = (
                member.extensions.get("x-hidden")
                or (key == "uid" and kind.defines_uid)
                or (not path and key in self._hidden)
            )
            if not (is_metadata or is_hidden or _is_empty(value[key])):
                shown.append((key, member))
        return shown

    def _object(
        self, value: dict[str, Any], kind: Type, path: ValuePath, level: int, *, titled: bool = True
    ) -> dict[str, Any]:
        view: dict[str, Any] = {"kind": "object", "lead": [], "facts": [], "sections": []}
        for key, member in self._members(value, kind, path):
            here = (*path, key)
            if titled and key == _title_key(value):
                continue
            if key in _LEAD_KEYS and isinstance(value[key], str) and member.content_type in ("default", "markdown"):
                view["lead"].append(self._block(value[key], member, here, level))
            elif _is_short(value[key]):
                fact = {
                    "label": self._label(key, member),
                    "hint": member.description,
                    "value": self._inline(value[key], member),
                }
                view["facts"].append(fact)
            elif not (isinstance(value[key], list) and len(value[key]) == 1 and (*here, 0) == self._skipped):
                heading = self._heading(self._label(key, member), value[key], member, here, level)
                body = self._block(value[key], member, here, level + 1)
                view["sections"].append(heading | {"hint": member.description, "body": body})
        return view

    def _heading(self, label: str, value: Any, kind: Type, path: ValuePath, level: int) -> dict[str, Any]:
        uid = value.get("uid") if isinstance(value, dict) and kind.defines_uid else None
        name = self._ids.unique(anchor_of(uid) if isinstance(uid, str) and uid else slug(label) or "section")
        if uid:
            self.anchors[path] = name
        self.headings.append(Heading(level, name, label))
        return {"label": label, "id": name, "level": min(level, 6)}

    def _block(self, value: Any, kind: Type, path: ValuePath, level: int) -> dict[str, Any]:
        if isinstance(value, dict):
            return self._object(value, kind, path, level, titled=False)
        if isinstance(value, Html):
            return {"kind": "html", "value": value}
        if not isinstance(value, list):
            return (
                {"kind": "text", "value": self._inline(value, kind)}
                if _is_short(value)
                else {"kind": "code", "value": value}
            )
        item_kind = kind.member(0)
        items = [
            (item, (*path, n))
            for n, item in enumerate(value)
            if (*path, n) != self._skipped and not _is_empty(item)
        ]
        if not all(isinstance(item, dict) for item, _ in items):
            blocks = [self._list_item(item, kind.member(place[-1]), place, level) for item, place in items]
            return {"kind": "list", "entries": blocks, "plain": item_kind.content_type == "compat"}
        columns = {
            key: member
            for item, place in items
            for key, member in self._members(item, kind.member(place[-1]), place)
        }
        has_uids = any(kind.member(place[-1]).defines_uid for _, place in items)
        may_be_a_table = not has_uids and 0 < len(columns) <= _WIDEST_TABLE
        if may_be_a_table and all(_fits_a_cell(item.get(key)) for item, _ in items for key in columns):
            rows = [
                [self._inline(item.get(key), kind.member(place[-1]).member(key)) for key in columns]
                for item, place in items
            ]
            return {"kind": "table", "columns": [self._label(*column) for column in columns.items()], "rows": rows}
        sections = [
            self._heading(
                _title(item) or f"{item_kind.title} {number}".strip(), item, kind.member(place[-1]), place, level
            )
            | {"body": self._object(item, kind.member(place[-1]), place, level + 1)}
            for number, (item, place) in enumerate(items, 1)
        ]
        return {"kind": "object", "lead": [], "facts": [], "sections": sections}

    def _list_item(self, item: Any, kind: Type, path: ValuePath, level: int) -> dict[str, Any]:
        if not (isinstance(item, dict) and kind.defines_uid):
            return self._block(item, kind, path, level)
        section = self._heading(_title(item), item, kind, path, level) | {
            "body": self._object(item, kind, path, level + 1)
        }
        return {"kind": "object", "lead": [], "facts": [], "sections": [section]}

    def _inline(self, value: Any, kind: Type) -> Html:
        if isinstance(value, Html) or value is None:
            return value or Html()
        if isinstance(value, list):
            return Html(", ".join(self._inline(item, kind.member(n)) for n, item in enumerate(value)))
        if isinstance(value, Address):
            return Html(substitute(value, _link))
        text = escape(strip_markers(("Yes" if value else "No") if isinstance(value, bool) else str(value)))
        if label := value_label(kind, value, self._language):
            return Html(escape(strip_markers(label)))
        if kind.unit:
            return Html(f"{text}\N{NO-BREAK SPACE}{escape(strip_markers(kind.unit))}")
        if kind.content_type == "xref" or kind.extensions.get("x-link") == "uid":
            return Html(encode_placeholder(Xref("element", str(value))))
        return Html(
            f'<a href="{text}">{text}</a>' if kind.content_type == "href" or _WEB_ADDRESS.fullmatch(text) else text
        )


def _link(link: Placeholder, content: str) -> str:
    assert isinstance(link, FileLink)
    name = escape(strip_markers(re.sub(r"\.(md|ya?ml)$", "", posixpath.basename(link.target)) or link.written))
    address = encode_placeholder(FileLink(link.target, link.suffix, link.written, link.location))
    return (
        f'<img src="{address}" alt="{name}">'
        if _IMAGE.fullmatch(link.target)
        else f'<a href="{address}">{name}</a>'
    )
