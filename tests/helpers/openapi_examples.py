"""Hold the generated examples of a REST page against the validator, which knows nothing of how they were made."""

import html
import json
import re
from urllib.parse import quote
from xml.etree import ElementTree

import jsonschema_rs

from docbuild.formats.pointer import from_pointer, to_pointer, value_at


def sample_text(sample):
    return html.unescape(re.sub("<[^>]*>", "", sample["value"])).strip()


def follow(api, path):
    while isinstance(value := value_at(api, path), dict) and "$ref" in value:
        path = from_pointer(value["$ref"][1:])
    return path


def as_json_schema(api, value, without, holds_names=False):
    """Respell what OpenAPI adds to JSON Schema. A property that is `without` is forbidden instead of required."""
    if isinstance(value, list):
        return [as_json_schema(api, item, without) for item in value]
    if not isinstance(value, dict):
        return value
    if holds_names:
        return {key: as_json_schema(api, member, without) for key, member in value.items()}
    schema = {
        key: member
        if key in ("enum", "const")
        else as_json_schema(api, member, without, key in ("properties", "schemas", "definitions"))
        for key, member in value.items()
        if key not in ("example", "examples", "$schema", "$id") and not key.startswith(("x-", "$recursive"))
    }
    if schema.get(without) is True:
        return False
    for key, member in schema.get("properties", {}).items():
        if member is False and key in schema.get("required", ()):
            schema["required"] = [name for name in schema["required"] if name != key]
    for bound, exclusive in (("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")):
        if isinstance(schema.get(exclusive), bool) and schema.pop(exclusive):
            schema[exclusive] = schema.pop(bound)
    if "discriminator" in schema and "oneOf" in schema:
        schema["anyOf"] = schema.pop("oneOf")
    if schema.get("nullable") is True and isinstance(schema.get("type"), str):
        schema["type"] = [schema["type"], "null"]
    return schema


def bodies(api, model):
    """Yield the samples of each body, the place of what has its schema, and what is left out of it."""
    for operation in model["children"]:
        if operation["role"]:
            continue
        path = (*follow(api, ("paths", operation["path"])), operation["operation"])
        if operation["requestBody"]:
            yield from _contents(api, operation["requestBody"], (*path, "requestBody"), "readOnly")
        for response in operation["responses"]:
            yield from _contents(api, response, (*path, "responses", response["statusCode"]), "writeOnly")


def _contents(api, message, path, without):
    path = follow(api, path)
    for content in message["content"]:
        names = [html.unescape(name) for name in re.findall("<code>(.*?)</code>", content["media"])]
        yield content["samples"], (*path, "content", names[0]) if names else path, without


def check_examples(api, model):
    """Return the number of generated examples in JSON, the places of outlines, and a message for each fault."""
    registries = {
        without: jsonschema_rs.Registry([("urn:api", as_json_schema(api, api, without))])
        for without in ("readOnly", "writeOnly")
    }
    count = 0
    outlines = []
    faults = []
    for samples, path, without in bodies(api, model):
        for sample in samples:
            if sample["label"] == "Generated outline":
                outlines.append(path)
            elif sample["label"] == "Generated example" and "lang-xml" in sample["value"]:
                ElementTree.fromstring(sample_text(sample))
            elif sample["label"] == "Generated example" and "lang-json" in sample["value"]:
                pointer = {"$ref": "urn:api#" + quote(to_pointer((*path, "schema")))}
                validator = jsonschema_rs.Draft202012Validator(
                    pointer, registry=registries[without], validate_formats=True
                )
                count += 1
                faults += [
                    (path, error.message) for error in validator.iter_errors(json.loads(sample_text(sample)))
                ]
    return count, outlines, faults
