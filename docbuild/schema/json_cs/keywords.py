"""Read the constraints and annotations of one type."""

from typing import Any

from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.pointer import ValuePath, text_at
from docbuild.schema.json_cs import formats
from docbuild.schema.json_cs.source import IDENTIFIER, PRIMITIVES, SchemaSource
from docbuild.schema.labels import literal, symbol
from docbuild.schema.model import CONTENT_TYPES, MERGE_TYPES, REFERENCES, Type, kinds_of
from docbuild.schema.validation import CostModel, Validator

_CHOICES = {
    "contentType": ("content_type", CONTENT_TYPES),
    "reference": ("reference", REFERENCES),
    "mergeType": ("merge_type", MERGE_TYPES),
}
_LISTS = {"tags": "tags", "xrefProperties": "xref_properties"}


def _is_texts(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(text, str) for text in value.values())


class KeywordReader:
    """Reads the keywords of one JSON-CS schema into `result`, and reports those that are misused."""

    def __init__(self, source: SchemaSource, result: Type, raw: dict[str, Any], path: ValuePath) -> None:
        self._source = source
        self._result = result
        self._raw = raw
        self._path = path
        self._kind = result.kinds[0] if result.kinds else "union"

    def _flag(self, rule: str, keyword: str, message: str, help: str | None = None) -> None:
        self._source.flag(rule, (*self._path, keyword), message, help)

    def _set(self, field: str, value: Any) -> None:
        setattr(self._result, field, value)
        self._result.stated.add(field)

    def read_constraints(self) -> None:
        for keyword, kinds, fault_of in (
            ("const", PRIMITIVES, self._const_fault),
            ("enum", PRIMITIVES, self._enum_fault),
            ("maxLength", ("string",), _length_fault),
            ("pattern", ("string",), _pattern_fault),
        ):
            if keyword not in self._raw:
                continue
            value = self._as_written(keyword)
            fault = fault_of(value) if self._kind in kinds else f"cannot be on the type {self._kind}"
            if fault:
                self._flag(keyword, keyword, f"`{keyword}` {fault}")
            else:
                self._result.constraints[keyword] = int(value) if keyword == "maxLength" else value
        if "format" in self._raw:
            self._format(self._raw["format"])
        if "unit" in self._raw:
            self._unit(self._raw["unit"])
        if "altsymbols" in self._raw:
            self._altsymbols(self._raw["altsymbols"])

    def _as_written(self, keyword: str) -> Any:
        """Return a keyword's value. In YAML, `1.10` is text where only a string will do."""
        value = self._raw[keyword]
        data = self._source.data
        if self._kind != "string" or keyword == "maxLength":
            return value
        if isinstance(value, list):
            return [data.raw_scalar(value, index) for index in range(len(value))]
        return data.raw_scalar(self._raw, keyword)

    def _const_fault(self, value: Any) -> str | None:
        return None if self._kind in kinds_of(value) else f"holds {literal(value)}, which is no {self._kind}"

    def _enum_fault(self, values: Any) -> str | None:
        if not isinstance(values, list) or not values:
            return "must be a list of at least one value"
        fault = next(filter(None, map(self._const_fault, values)), None)
        return fault or ("repeats a value" if len(set(values)) < len(values) else None)

    def _format(self, name: Any) -> None:
        known = (*formats.TEXT, *formats.NUMERIC)
        is_number = self._kind in ("number", "integer")
        if not isinstance(name, str):
            self._flag("format", "format", "`format` must be a string")
        elif (self._kind == "string" and name in known) or (is_number and name in formats.NUMERIC):
            self._result.constraints["format"] = name
            if is_number and name in formats.WHOLE and not name.endswith("32"):
                message = f"many JSON readers round a number as wide as `{name}`"
                self._flag("wide-number", "format", message, 'declare it `"type": "string"`')
        else:
            self._result.advisory["format"] = name
            why = f"does not fit the type {self._kind}" if name in known else "is unknown"
            advice = None if name in known else did_you_mean(name, known)
            self._flag("format-unknown", "format", f"the format `{name}` {why}, and is not enforced", advice)

    def _unit(self, unit: Any) -> None:
        if not isinstance(unit, str):
            self._flag("unit", "unit", "`unit` must be a string")
        elif self._kind in ("number", "integer") or self._result.constraints.get("format") in formats.NUMERIC:
            self._set("unit", unit)
        else:
            self._flag("unit", "unit", "`unit` needs a number, an integer or a string with a numeric format")

    def _altsymbols(self, symbols: Any) -> None:
        if "enum" not in self._raw:
            self._flag("altsymbols", "altsymbols", "`altsymbols` needs an `enum` beside it")
        elif not isinstance(symbols, dict) or not all(map(_is_texts, symbols.values())):
            self._flag("altsymbols", "altsymbols", "`altsymbols` must map each purpose to a mapping of strings")
        elif known := [symbol(value) for value in self._result.constraints.get("enum", ())]:
            self._set("altsymbols", symbols)
            for purpose, names in symbols.items():
                for key in names:
                    if key not in known:
                        message = f"`{key}`, under `{purpose}`, is not in the `enum`"
                        self._flag("altsymbols", "altsymbols", message, did_you_mean(key, known))

    def read_annotations(self) -> None:
        raw = self._raw
        self._result.title = text_at(raw, "title") or self._result.title
        self._result.extensions |= {key: value for key, value in raw.items() if key.startswith("x-")}
        if "name" in raw and not IDENTIFIER.fullmatch(text_at(raw, "name")):
            self._flag("name", "name", "`name` must be an identifier")
        if isinstance(raw.get("description"), str):
            self._set("description", raw["description"])
        elif "description" in raw:
            self._flag("description", "description", "`description` must be a string")
        if "default" in raw:
            self._set("default", [self._as_written("default")])
        if _is_texts(raw.get("altnames")):
            self._set("altnames", raw["altnames"])
        elif "altnames" in raw:
            self._flag("altnames", "altnames", "`altnames` must map each purpose to a string")
        if isinstance(raw.get("examples"), list):
            self._result.examples = [self._example(entry, index) for index, entry in enumerate(raw["examples"])]
        elif "examples" in raw:
            self._flag("examples", "examples", "`examples` must be a list")
        self._docfx_keywords()

    def _example(self, entry: Any, index: int) -> tuple[Any, str]:
        path = (*self._path, "examples", index)
        if not isinstance(entry, dict) or "value" not in entry:
            advice = 'write it as `{"value": …, "description": …}`'
            self._source.flag("bare-example", path, "this example is taken as the value itself", advice)
            return entry, ""
        if not isinstance(entry.get("description", ""), str):
            self._source.flag("examples", (*path, "description"), "an example's `description` must be a string")
        value = self._source.data.raw_scalar(entry, "value") if self._kind == "string" else entry["value"]
        return value, text_at(entry, "description")

    def _docfx_keywords(self) -> None:
        for keyword, value in self._raw.items():
            if keyword in _CHOICES:
                field, choices = _CHOICES[keyword]
                if value in choices:
                    self._set(field, value)
                else:
                    advice = did_you_mean(str(value), choices) or f"use one of {', '.join(choices)}"
                    self._flag("docfx-keywords", keyword, f"`{value}` is not a known `{keyword}`", advice)
            elif keyword in _LISTS:
                if not isinstance(value, list) or not all(isinstance(entry, str) for entry in value):
                    self._flag("docfx-keywords", keyword, f"`{keyword}` must be a list of strings")
                elif keyword == "tags" and len(set(value)) < len(value):
                    self._flag("docfx-keywords", keyword, "a tag is repeated")
                else:
                    self._set(_LISTS[keyword], tuple(value))


def _length_fault(value: Any) -> str | None:
    return None if "integer" in kinds_of(value) and value >= 0 else "must be a whole number from 0"


def _pattern_fault(value: Any) -> str | None:
    try:
        Validator({"pattern": value}, CostModel())
    except ValueError:
        return "must be a regular expression, and this does not compile"
    return None
