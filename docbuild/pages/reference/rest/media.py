"""Write a value as the body of a media type."""

from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import quote, quote_plus

from docbuild.formats.pointer import mapping_at, text_at
from docbuild.pages.reference.rest.xml import to_xml
from docbuild.schema.labels import literal, symbol
from docbuild.schema.model import Type

_SEPARATORS = {
    "spaceDelimited": "%20", "ssv": "%20", "pipeDelimited": "|", "pipes": "|", "tsv": "%09",
}  # fmt: skip
_BOUNDARY = "--boundary"


class Body(NamedTuple):
    text: str
    # The language to highlight it as.
    language: str


def syntax_of(media_type: str) -> str:
    """Name the syntax that a media type is written in. With no media type, that is JSON."""
    name = media_type.lower().partition(";")[0].strip()
    if name.endswith(("jsonl", "ndjson", "json-seq", "jsonlines", "json-lines")):
        return "json-lines"
    if "json" in name or name in ("", "*/*", "application/*"):
        return "json"
    if name.endswith(("/xml", "+xml")):
        return "xml"
    if name.endswith(("yaml", "yml")):
        return "yaml"
    if name.startswith("multipart/"):
        return "multipart"
    return {"application/x-www-form-urlencoded": "form", "text/event-stream": "events"}.get(name, "text")


def write_body(value: Any, media_type: str, schema_type: Type, media: dict[str, Any]) -> Body | None:
    """Write a value as it is sent, or return None if there is no telling how. `media` holds its encodings."""
    match syntax_of(media_type):
        case "json":
            return Body(literal(value, 2), "json")
        case "json-lines":
            items = value if isinstance(value, list) else [value]
            return Body("\n".join(map(literal, items)), "json")
        case "xml":
            return Body(to_xml(value, schema_type), "xml")
        case "yaml":
            import yaml

            return Body(yaml.safe_dump(value, allow_unicode=True, sort_keys=False).rstrip(), "yaml")
        case "form" if isinstance(value, dict):
            fields = (
                _form_field(name, field, mapping_at(media, "encoding", name)) for name, field in value.items()
            )
            return Body("&".join(filter(None, fields)), "text")
        case "multipart" if isinstance(value, dict | list):
            return Body("\n".join([*_parts(value, schema_type, media), f"{_BOUNDARY}--"]), "text")
        case "events" if events := _events(value):
            return Body(events, "text")
    return None


def query_string(name: str, value: Any, style: str, explode: bool) -> str:
    """Write a value in a query's `style`, or in a Swagger `collectionFormat`."""
    name = quote(name, safe="[]$")
    if isinstance(value, dict) and style == "deepObject":
        return "&".join(query_string(f"{name}[{key}]", member, style, explode) for key, member in value.items())
    if isinstance(value, dict) and explode:
        return "&".join(f"{_encoded(key)}={_encoded(member)}" for key, member in value.items())
    if isinstance(value, list) and explode:
        return "&".join(f"{name}={_encoded(item)}" for item in value)
    if isinstance(value, dict):
        value = [piece for pair in value.items() for piece in pair]
    items = value if isinstance(value, list) else [value]
    return f"{name}={_SEPARATORS.get(style, ',').join(map(_encoded, items))}"


def _encoded(value: Any) -> str:
    return "" if value is None else quote_plus(symbol(value), safe=":/@")


def _form_field(name: str, value: Any, encoding: dict[str, Any]) -> str:
    has_style = not encoding.keys().isdisjoint(("style", "explode", "allowReserved"))
    if not has_style and (isinstance(value, dict) or "json" in text_at(encoding, "contentType")):
        value = literal(value)
    style = text_at(encoding, "style") or "form"
    return query_string(name, value, style, encoding.get("explode", style == "form") is True)


def _parts(value: dict[str, Any] | list[Any], schema_type: Type, media: dict[str, Any]) -> Iterator[str]:
    if isinstance(value, list):
        for index, item in enumerate(value):
            encoding = mapping_at(media, "prefixEncoding", index) or mapping_at(media, "itemEncoding")
            yield _part("", item, _member_type(schema_type, index), encoding)
        return
    for name, field in value.items():
        field_type = _member_type(schema_type, name)
        encoding = mapping_at(media, "encoding", name)
        if isinstance(field, list) and "json" not in text_at(encoding, "contentType"):
            yield from (_part(name, item, _member_type(field_type, 0), encoding) for item in field)
        else:
            yield _part(name, field, field_type, encoding)


def _member_type(schema_type: Type, key: str | int) -> Type:
    return Type(bases=[part.member(key) for part in schema_type.with_alternatives()])


def _part(name: str, value: Any, schema_type: Type, encoding: dict[str, Any]) -> str:
    constraints = {key: given for part in schema_type.lineage() for key, given in part.constraints.items()}
    is_file = constraints.get("format") == "binary" or "contentMediaType" in constraints
    content_type = text_at(encoding, "contentType").partition(",")[0] or constraints.get("contentMediaType")
    body = symbol(value)
    if isinstance(value, dict | list):
        content_type = content_type or "application/json"
        written = write_body(value, content_type, schema_type, encoding)
        body = written.text if written else body
    lines = [_BOUNDARY]
    if name:
        file_name = f'; filename="{name}"' if is_file else ""
        lines.append(f'Content-Disposition: form-data; name="{name}"{file_name}')
    if content_type or is_file:
        lines.append(f"Content-Type: {content_type or 'application/octet-stream'}")
    return "\n".join([*lines, "", body])


def _events(value: Any) -> str:
    """Write server-sent events. An object with other fields than an event has is taken as the data of one."""
    blocks = []
    for event in value if isinstance(value, list) else [value]:
        if not isinstance(event, dict):
            return ""
        fields = event if event.keys() <= {"event", "data", "id", "retry"} else {"data": event}
        lines = [f"{key}: {line}" for key, field in fields.items() for line in symbol(field).split("\n")]
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks)
