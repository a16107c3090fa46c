"""Read JSON Structure to describe it, by where it differs from JSON Schema."""

import re
from typing import Any

from docbuild.formats.pointer import ValuePath, list_at, mapping_at, text_at
from docbuild.schema.json_schema import JsonSchemaReader
from docbuild.schema.model import Type
from docbuild.schema.references import Document


def _by_purpose(entries: dict[str, Any]) -> dict[str, Any]:
    """Respell the keys as JSON-CS does: `lang:de` becomes `display:de`."""
    return {re.sub("^lang:", "display:", key): entry for key, entry in entries.items()}


def _texts(entries: dict[str, Any]) -> dict[str, str]:
    return {key: text for key, text in entries.items() if isinstance(text, str)}


class JsonStructureReader(JsonSchemaReader):
    """Reads JSON Structure, which adds inheritance, choices and more kinds to JSON Schema."""

    def _read_kinds(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        written = raw.get("type")
        at = (*result.path, "type")
        if isinstance(written, str):
            result.kinds = () if written in ("any", "choice") else (written,)
        elif isinstance(written, list):
            result.union = [self._member(entry, document, (*at, str(index))) for index, entry in enumerate(written)]
        elif text_at(written, "$ref"):
            self._refer(result, document, (*at, "$ref"))
        elif isinstance(written, dict):
            result.bases.append(self._type(document, at))

    def _member(self, written: Any, document: Document, path: ValuePath) -> Type:
        return Type(kinds=(written,)) if isinstance(written, str) else self._type(document, path)

    def _fill(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        super()._fill(result, raw, document)
        path = result.path
        result.knows_inherited_keys = True
        result.abstract = raw.get("abstract") is True
        result.altnames = _texts(_by_purpose(mapping_at(raw, "altnames")))
        symbols = _by_purpose(mapping_at(raw, "altenums"))
        result.altsymbols |= {purpose: _texts(mapping_at(symbols, purpose)) for purpose in symbols}
        if "values" in raw:
            result.values = self._type(document, (*path, "values"))
        if text_at(raw, "$extends"):
            result.bases.append(self._refer(Type(), document, (*path, "$extends")))
        for index in range(len(list_at(raw, "$extends"))):
            result.bases.append(self._refer(Type(), document, (*path, "$extends", str(index))))
        # `required` may list several sets of keys, of which exactly one must be present.
        if key_sets := [keys for keys in list_at(raw, "required") if isinstance(keys, list)]:
            members = [Type(required=list(map(str, keys))) for keys in key_sets]
            result.bases.append(Type(union=members, exclusive=True))
        if order := list_at(raw, "tuple"):
            result.constraints["tuple"] = list(map(str, order))
        self._choices(result, raw, document)
        self._use_document_keys(result, raw)

    def _choices(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        for key in mapping_at(raw, "choices"):
            member = self._type(document, (*result.path, "choices", key))
            if selector := text_at(raw, "selector"):
                tag = Type(constraints={"const": key})
                result.union.append(Type(bases=[member], properties={selector: tag}, required=[selector]))
            else:
                result.union.append(Type(kinds=("object",), properties={key: member}, required=[key]))
            result.exclusive = True

    def _use_document_keys(self, result: Type, raw: dict[str, Any]) -> None:
        """Key the properties by their `json` altnames, as documents do."""
        keys = {name: text_at(raw, "properties", name, "altnames", "json") or name for name in result.properties}
        for name, member in result.properties.items():
            member.declared_as = name if keys[name] != name else ""
        result.properties = {keys[name]: member for name, member in result.properties.items()}
        result.required = [keys.get(name, name) for name in result.required]
