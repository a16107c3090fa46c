"""Read JSON Structure to describe it, by where it differs from JSON Schema."""

from typing import Any

from docbuild.formats.pointer import ValuePath, list_at, mapping_at, text_at
from docbuild.schema.json_schema import JsonSchemaReader
from docbuild.schema.model import Type
from docbuild.schema.references import Document


def _by_purpose(entries: dict[str, Any]) -> dict[str, Any]:
    """JSON Structure says `lang:de` for `display:de`."""
    return {f"display:{key[5:]}" if key.startswith("lang:") else key: each for key, each in entries.items()}


def _texts(entries: dict[str, Any]) -> dict[str, str]:
    return {key: text for key, text in entries.items() if isinstance(text, str)}


class JsonStructureReader(JsonSchemaReader):
    def _kinds(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        written, at = raw.get("type"), (*result.path, "type")
        if isinstance(written, str):
            result.kinds = () if written in ("any", "choice") else (written,)
        elif isinstance(written, list):
            result.union = [self._member(each, document, (*at, str(n))) for n, each in enumerate(written)]
        elif text_at(written, "$ref"):
            self._referring(result, document, (*at, "$ref"))
        elif isinstance(written, dict):
            result.bases.append(self._type(document, at))

    def _member(self, written: Any, document: Document, path: ValuePath) -> Type:
        return Type(kinds=(written,)) if isinstance(written, str) else self._type(document, path)

    def _fill(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        super()._fill(result, raw, document)
        path = result.path
        result.abstract = raw.get("abstract") is True
        result.altnames = _texts(_by_purpose(mapping_at(raw, "altnames")))
        symbols = _by_purpose(mapping_at(raw, "altenums"))
        result.altsymbols |= {purpose: _texts(mapping_at(symbols, purpose)) for purpose in symbols}
        if "values" in raw:
            result.values = self._type(document, (*path, "values"))
        bases: list[ValuePath] = [(str(n),) for n in range(len(list_at(raw, "$extends")))]
        for steps in [()] if text_at(raw, "$extends") else bases:
            result.bases.append(self._referring(Type(), document, (*path, "$extends", *steps)))
        if sets := [each for each in list_at(raw, "required") if isinstance(each, list)]:
            result.bases.append(Type(union=[Type(required=list(map(str, each))) for each in sets], exclusive=True))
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
        keys = {name: text_at(raw, "properties", name, "altnames", "json") or name for name in result.properties}
        for name, member in result.properties.items():
            member.declared_as = name if keys[name] != name else ""
        result.properties = {keys[name]: member for name, member in result.properties.items()}
        result.required = [keys.get(name, name) for name in result.required]
