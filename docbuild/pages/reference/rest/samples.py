"""Show the examples of a body, a parameter or a header. For a body with none, make one up."""

from typing import Any

from docbuild.formats.pointer import mapping_at
from docbuild.markdown.highlight import code_block
from docbuild.pages.reference.descriptions import web_link, words
from docbuild.pages.reference.rest.api import Api
from docbuild.pages.reference.rest.media import Body, syntax_of, write_body
from docbuild.pages.reference.rest.node import Node
from docbuild.pages.reference.type_words import View
from docbuild.schema.as_typed import as_typed
from docbuild.schema.example import Example, example_of
from docbuild.schema.labels import literal
from docbuild.schema.model import ANYTHING, Type
from docbuild.system.serialization import Html

_OPTIONAL_DEPTH = 3
_LANGUAGES = {"json": "json", "json-lines": "json", "xml": "xml", "yaml": "yaml"}
_EXAMPLE_FIELDS = ("value", "dataValue", "serializedValue", "externalValue", "summary", "description", "$ref")


class Samples:
    """Makes the examples of one file. Each method takes the object that has the `schema`, such as a media type."""

    def __init__(self, api: Api) -> None:
        self._api = api
        # Many operations return the same type.
        self._generated: dict[tuple[Type, str], Example] = {}

    def given(self, owner: Node, media_type: str | None) -> list[View]:
        """Show the examples that the file has. `media_type` is None for a parameter that is no body."""
        samples = []
        for key in ("example", "x-example"):
            if owner.has(key):
                samples.append(_sample("Example", self._listing(owner / key, owner, media_type)))
        for key in ("examples", "x-examples"):
            for name, example in self._named_examples(owner / key):
                if is_example_object(example) and not self._is_by_media_type(key, name):
                    label = _example_label(self._api, example.text("summary") or name)
                    samples.append(_sample(label, self._example_object(example, owner, media_type)))
                else:
                    own_media_type = name if self._is_by_media_type(key, name) else media_type
                    samples.append(
                        _sample(_example_label(self._api, name), self._listing(example, owner, own_media_type))
                    )
        return samples

    def _named_examples(self, examples: Node) -> list[tuple[str, Node]]:
        if self._api.is_swagger:
            # The values are data, in which a `$ref` means nothing.
            return [(name, examples / name) for name in examples.keys()]  # noqa: SIM118
        return list(examples.members())

    def _is_by_media_type(self, key: str, name: str) -> bool:
        return (self._api.is_swagger or key != "examples") and "/" in name

    def _example_object(self, example: Node, owner: Node, media_type: str | None) -> str:
        pieces: list[str] = [self._api.description(example)]
        if example.has("value"):
            pieces.append(self._listing(example / "value", owner, media_type))
        if example.has("dataValue"):
            pieces.append(_code(Body(literal(self._typed_value(example / "dataValue", owner), 2), "json")))
        if example.has("serializedValue"):
            pieces.append(_code(Body(example.text("serializedValue"), _language(media_type))))
        if url := example.text("externalValue") or example.text("$ref"):
            pieces.append(f"<p>{web_link(url)}</p>")
        return "".join(pieces)

    def _typed_value(self, node: Node, owner: Node) -> Any:
        if not node.path or not isinstance(node.holder_and_key()[0], dict | list):
            return node.value
        return as_typed(node.document.data, *node.holder_and_key(), [self._type_of(owner)])

    def _type_of(self, owner: Node) -> Type:
        if owner.has("schema"):
            return self._api.type_at(owner / "schema")
        if owner.has("itemSchema"):
            return Type(kinds=("array",), items=self._api.type_at(owner / "itemSchema"))
        # In Swagger, a parameter is its own schema.
        return self._api.type_at(owner) if owner.has("type") else ANYTHING

    def _listing(self, node: Node, owner: Node, media_type: str | None) -> str:
        value = self._typed_value(node, owner)
        schema_type = self._type_of(owner)
        if isinstance(value, str):
            # A string is the body as it is sent, unless the body is a JSON string.
            is_json = media_type is not None and syntax_of(media_type) == "json"
            wants_string = any(part.wants_text for part in schema_type.lineage())
            if not (is_json and wants_string) or value.lstrip().startswith(('"', "{", "[")):
                return _code(Body(value, _language(media_type)))
        body = write_body(value, media_type or "", schema_type, mapping_at(owner.value))
        return _code(body or Body(literal(value, 2), "json"))

    def generated(self, owner: Node, media_type: str, without: str) -> list[View]:
        """Make up an example of a body, with no property that has the constraint `without`."""
        schema_type = self._type_of(owner)
        if syntax_of(media_type) == "text" or schema_type is ANYTHING:
            return []
        return self.generated_of(schema_type, media_type, mapping_at(owner.value), without)

    def generated_of(self, schema_type: Type, media_type: str, media: dict[str, Any], without: str) -> list[View]:
        is_bare_reference = schema_type.ref and len(self._raw_schema(schema_type)) == 1
        key = (schema_type.ref if is_bare_reference and schema_type.ref else schema_type), without
        if key not in self._generated:
            self._generated[key] = example_of(schema_type, _OPTIONAL_DEPTH, without=without)
        value, is_valid = self._generated[key]
        if not value or not isinstance(value, dict | list):
            return []
        body = write_body(value, media_type, schema_type, media)
        return [_sample("Generated example" if is_valid else "Generated outline", _code(body))] if body else []

    def _raw_schema(self, schema_type: Type) -> dict[str, Any]:
        return mapping_at(self._api.reader.source_of(schema_type).value, *schema_type.path)


def is_example_object(example: Node) -> bool:
    """Tell an Example Object from a bare value, which files often have in its place."""
    keys = [key for key in mapping_at(example.value) if not key.startswith("x-")]
    holds_value = any(key.lower().endswith("value") for key in keys if key in _EXAMPLE_FIELDS)
    return holds_value or (bool(keys) and all(key in _EXAMPLE_FIELDS for key in keys))


def _language(media_type: str | None) -> str:
    return "text" if media_type is None else _LANGUAGES.get(syntax_of(media_type), "text")


def _code(body: Body) -> str:
    return code_block(body.text, body.language)


def _sample(label: str, html: str) -> View:
    return {"label": label, "value": Html(html)}


def _example_label(api: Api, name: str) -> Html:
    return api.say("Example: {0}", words(name))


def code_samples(api: Api, operation: Node) -> list[View]:
    """Show the calls in programming languages that many files give under `x-codeSamples`."""
    return [
        _sample(
            _example_label(api, sample.text("label") or sample.text("lang")),
            code_block(sample.text("source"), sample.text("lang").lower().partition(" ")[0]),
        )
        for key in ("x-codeSamples", "x-code-samples")
        for _, sample in (operation / key).objects()
        if sample.text("source")
    ]
