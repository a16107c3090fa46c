"""The rules of JSON-CS that can only be checked once references are resolved."""

from collections.abc import Sequence

from docbuild.diagnostics import codes
from docbuild.formats.pointer import ValuePath, mapping_at
from docbuild.schema.json_cs.shapes import Role
from docbuild.schema.json_cs.source import SchemaSource
from docbuild.schema.json_cs.translation import validator_of
from docbuild.schema.model import Type
from docbuild.schema.validation_cost import within_step_limit


def check_loops(source: SchemaSource, declared: Sequence[Type]) -> None:
    """Report each type whose references and unions lead back to itself."""
    for start in declared:
        reached: set[Type] = set()
        waiting = [start]
        while waiting and start not in reached:
            schema_type = waiting.pop()
            following = {schema_type.ref} if schema_type.ref else set(schema_type.union)
            waiting += following - reached
            reached |= following
        if start in reached:
            at = (*start.path, "$ref" if "$ref" in mapping_at(source.data.value, *start.path) else "type")
            source.flag("ref-order", at, f"`{start.name}` stands for itself, so no value could ever be judged")


def check_content_types(source: SchemaSource, types: Sequence[tuple[Type, Role]]) -> None:
    """Report each `contentType` on a type that cannot have it."""
    members = {member for schema_type, _ in types for member in schema_type.union}
    for schema_type, role in types:
        stating = next((link for link in schema_type.chain() if "content_type" in link.stated), None)
        if stating is None or stating.content_type == "default":
            continue
        at = (*schema_type.path, "contentType") if stating is schema_type else schema_type.path
        admits_text = any(chain[-1].kinds in ((), ("string",)) for chain in schema_type.alternatives())
        is_uid_property = role == "property" and schema_type.altnames.get("json", schema_type.path[-1]) == "uid"
        if stating is schema_type and not admits_text:
            source.flag("docfx-keywords", at, "a `contentType` needs a type that admits strings")
        elif (
            stating.content_type == "uid"
            and role != "declared"
            and not is_uid_property
            and schema_type not in members
        ):
            message = "only a property whose key is `uid` can have the contentType `uid`"
            source.flag("docfx-keywords", at, message, "to link to a uid, use `xref`")


def check_examples(source: SchemaSource, types: Sequence[Type]) -> None:
    """Report each default and example that breaks its own schema."""
    for schema_type in types:
        values: list[tuple[ValuePath, object]] = [(("default",), value) for value in schema_type.default]
        values += [(("examples", index), value) for index, (value, _) in enumerate(schema_type.examples)]
        validate = validator_of(schema_type)
        for steps, value in values:
            if not within_step_limit(schema_type, value):
                place = source.data.locate((*schema_type.path, *steps))
                raise codes.TOO_DEEP.exception(place, "this value nests unions too deeply to check")
            if fault := next(validate(value), None):
                what = "default" if steps == ("default",) else "example"
                why = fault.message.replace("the document", "it")
                source.flag(
                    "bad-example", (*schema_type.path, *steps), f"this {what} breaks its schema: {why}", fault.help
                )
