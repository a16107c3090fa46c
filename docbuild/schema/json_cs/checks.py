"""The rules that can only be judged once references lead somewhere."""

from collections.abc import Sequence

from docbuild.diagnostics import codes
from docbuild.formats.pointer import ValuePath, mapping_at
from docbuild.schema.json_cs.shapes import Role
from docbuild.schema.json_cs.source import Source
from docbuild.schema.json_cs.translation import validator_of
from docbuild.schema.model import Type
from docbuild.schema.validation_cost import within_step_limit


def check_loops(source: Source, declared: Sequence[Type]) -> None:
    for start in declared:
        reached: set[Type] = set()
        waiting = [start]
        while waiting and start not in reached:
            kind = waiting.pop()
            following = {kind.ref} if kind.ref else set(kind.union)
            waiting += following - reached
            reached |= following
        if start in reached:
            at = (*start.path, "$ref" if "$ref" in mapping_at(source.data.value, *start.path) else "type")
            source.flag("ref-order", at, f"`{start.name}` stands for itself, so no value could ever be judged")


def check_content_types(source: Source, types: Sequence[tuple[Type, Role]]) -> None:
    members = {member for kind, _ in types for member in kind.union}
    for kind, role in types:
        stating = next((link for link in kind.chain() if "content_type" in link.stated), None)
        if stating is None or stating.content_type == "default":
            continue
        at = (*kind.path, "contentType") if stating is kind else kind.path
        admits_text = any(way[-1].kinds in ((), ("string",)) for way in kind.alternatives())
        is_uid_property = role == "property" and kind.altnames.get("json", kind.path[-1]) == "uid"
        if stating is kind and not admits_text:
            source.flag("docfx-keywords", at, "a `contentType` needs a type that admits strings")
        elif stating.content_type == "uid" and role != "declared" and not is_uid_property and kind not in members:
            message = "only a property whose key is `uid` can have the contentType `uid`"
            source.flag("docfx-keywords", at, message, "to link to a uid, use `xref`")


def check_examples(source: Source, types: Sequence[Type]) -> None:
    for kind in types:
        values: list[tuple[ValuePath, object]] = [(("default",), value) for value in kind.default]
        values += [(("examples", index), value) for index, (value, _) in enumerate(kind.examples)]
        validate = validator_of(kind)
        for steps, value in values:
            if not within_step_limit(kind, value):
                place = source.data.locate((*kind.path, *steps))
                raise codes.TOO_DEEP.exception(place, "this value nests unions too deeply to check")
            if fault := next(validate(value), None):
                what = "default" if steps == ("default",) else "example"
                why = fault.message.replace("the document", "it")
                source.flag(
                    "bad-example", (*kind.path, *steps), f"this {what} breaks its schema: {why}", fault.help
                )
