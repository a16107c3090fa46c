"""Write a value as XML, by the `xml` objects of its schema."""

import re
from html import escape
from typing import Any

from docbuild.formats.pointer import text_at
from docbuild.schema.labels import symbol
from docbuild.schema.model import Type

_INDENT = "  "
_SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance"


def to_xml(value: Any, schema_type: Type) -> str:
    """Write a whole document, whose root is always one element."""
    node = _Node([schema_type], "")
    return "\n".join(node.element(value))


class _Node:
    """How the values of a schema appear in XML. `key` is the property that holds them."""

    def __init__(self, types: list[Type], key: str) -> None:
        self._parts = [part for schema_type in types for part in schema_type.with_alternatives()]
        self._xml = {field: value for part in reversed(self._parts) for field, value in part.xml.items()}
        component = next((part.name for part in self._parts if part.name), "root")
        # Since OpenAPI 3.2, a component that says it is an element has its own name.
        is_own_element = any(part.name and part.xml.get("nodeType") == "element" for part in self._parts)
        self._name = text_at(self._xml, "name") or (component if is_own_element else key or component)
        self._key = key

    @property
    def _tag(self) -> str:
        name = re.sub(r"[^\w.:-]|^(?=[\d.-])", "_", self._name)
        return f"{self._xml['prefix']}:{name}" if text_at(self._xml, "prefix") else name

    def _node_type(self, value: Any) -> str:
        if text_at(self._xml, "nodeType"):
            return str(self._xml["nodeType"])
        if self._xml.get("attribute") is True:
            return "attribute"
        return "none" if isinstance(value, list) and self._xml.get("wrapped") is not True else "element"

    def _namespace(self) -> list[str]:
        if not text_at(self._xml, "namespace"):
            return []
        prefix = text_at(self._xml, "prefix")
        return [f'xmlns{":" if prefix else ""}{prefix}="{escape(self._xml["namespace"])}"']

    def element(self, value: Any) -> list[str]:
        attributes = self._namespace()
        if value is None:
            attributes.append(f'xmlns:xsi="{_SCHEMA_INSTANCE}" xsi:nil="true"')
        lines = self._content(value, attributes)
        start = " ".join([self._tag, *dict.fromkeys(attributes)])
        if not lines:
            return [f"<{start}/>"]
        if len(lines) == 1 and not re.match(r"<(?!!)", lines[0]):
            return [f"<{start}>{lines[0]}</{self._tag}>"]
        return [f"<{start}>", *(_INDENT + line for line in lines), f"</{self._tag}>"]

    def _content(self, value: Any, attributes: list[str]) -> list[str]:
        """Return the lines within this node. Members that are attributes are added to `attributes`."""
        if isinstance(value, dict):
            members = [(self._member(key, key), member) for key, member in value.items()]
        elif isinstance(value, list):
            is_wrapped = self._node_type(value) == "element"
            item_name = self._name if is_wrapped and self._key else self._key
            members = [(self._member(index, item_name), item) for index, item in enumerate(value)]
        else:
            return [] if value is None else [escape(symbol(value), quote=False)]
        return [line for node, member in members for line in node._lines(member, attributes)]

    def _member(self, key: str | int, name: str) -> "_Node":
        types = [part.member(key) for part in self._parts]
        node = _Node(types, name)
        if not name and node._name == "root":
            node._name = "item"
        return node

    def _lines(self, value: Any, attributes: list[str]) -> list[str]:
        match self._node_type(value):
            case "attribute":
                if value is not None:
                    attributes += [*self._namespace(), f'{self._tag}="{escape(symbol(value))}"']
                return []
            case "text":
                return [escape(symbol(value), quote=False)]
            case "cdata":
                return [f"<![CDATA[{symbol(value).replace(']]>', ']]]]><![CDATA[>')}]]>"]
            case "none":
                return self._content(value, attributes)
        return self.element(value)
