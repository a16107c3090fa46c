"""Merge fragments and overwrite sections into a document."""

from collections.abc import Callable
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import Candidates, hint
from docbuild.formats.pointer import ValuePath, value_at
from docbuild.markdown.rules.section_headers import BODY
from docbuild.pages.overlays.fragment import Fragment
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.overlays.source_map import Origin, Patch, SourceMap
from docbuild.schema.merge import ItemIndexes, Merge
from docbuild.schema.model import Type
from docbuild.schema.walk import aliases_of, has_a_uid, keep_strings_as_typed, objects
from docbuild.system.serialization import Html

# A patch, with the place and type of the object that it is for.
TargetedPatch = tuple[Patch, ValuePath, Type]


def collect_patches(
    document: dict[str, Any],
    root: Type,
    fragments: list[Fragment],
    overwrites: Callable[[str], list[OverwriteSection]],
    report: FindingSink,
) -> list[TargetedPatch]:
    """Make a patch of each fragment and overwrite section for a uid of the document, in the order of applying."""
    targets: dict[str, tuple[dict[str, Any], Type, ValuePath]] = {}
    for value, schema_type, path in objects(document, root, has_a_uid):
        if schema_type.defines_uid and isinstance(value.get("uid"), str):
            for uid in (value["uid"], *aliases_of(value, schema_type)):
                targets.setdefault(uid, (value, schema_type, path))
    patches = []
    uids = Candidates(targets if fragments else ())
    for fragment in fragments:
        if fragment.uid in targets:
            value, schema_type, path = targets[fragment.uid]
            patches.append((fragment.patch(value, schema_type, report), path, schema_type))
        else:
            message = f"the document has no uid `{fragment.uid}`"
            advice = hint(uids.nearest(fragment.uid))
            report(codes.INVALID_MARKDOWN_FRAGMENTS.at(fragment.location, message, advice))
    sections = [(section, uid) for uid in targets for section in overwrites(uid)]
    sections.sort(key=lambda pair: (pair[0].location.file, pair[0].header_line))
    for section, uid in sections:
        _, schema_type, path = targets[uid]
        patches.append((_section_patch(section, schema_type), path, schema_type))
    return patches


def _section_patch(section: OverwriteSection, schema_type: Type) -> Patch:
    data = section.values()
    keep_strings_as_typed(data.value, schema_type, data)
    values = {key: value for key, value in data.value.items() if key != "uid"}
    origin = Origin(data, body=Html(section.body), headings=section.headings)
    return Patch(values, origin, adds_conceptual=not _names_body(values))


def _names_body(value: Any) -> bool:
    """Tell whether `*content` is anywhere in a value."""
    if isinstance(value, dict):
        return any(map(_names_body, value.values()))
    if isinstance(value, list):
        return any(map(_names_body, value))
    return bool(value == BODY)


def apply_patches(
    document: dict[str, Any], patches: list[TargetedPatch], origins: SourceMap, report: FindingSink
) -> None:
    """Merge the patches into the document, and note in `origins` where each new value came from."""
    # Many patches may each change one item of the same list.
    item_indexes: ItemIndexes = {}
    for patch, path, schema_type in patches:
        target = value_at(document, path)
        # An earlier patch may have replaced the list that held this object.
        if not isinstance(target, dict):
            continue
        merge = Merge(item_indexes=item_indexes)
        merge.into(target, patch.values, schema_type, path)
        for here, there in merge.taken:
            origins.note(here, patch.origin, there)
        is_fragment = patch.origin.body is None
        for there, message in merge.unmatched:
            code = codes.INVALID_MARKDOWN_FRAGMENTS if is_fragment else codes.UNMATCHED_OVERWRITE_ITEM
            advice = "to change the whole list, give it `mergeType: replace` in the schema"
            report(code.at(patch.origin.place(there), message, advice))
        for there, message in merge.misshapen:
            report(codes.INVALID_OVERWRITE.at(patch.origin.place(there), message))


def insert_bodies(model: dict[str, Any], patches: list[TargetedPatch], origins: SourceMap) -> None:
    """Put each overwrite section's body where it says `*content`, or else in its object's `conceptual`."""

    def visit(value: Any, path: ValuePath) -> Any:
        if isinstance(value, dict):
            value.update({key: visit(member, (*path, key)) for key, member in value.items()})
        elif isinstance(value, list):
            value[:] = [visit(item, (*path, index)) for index, item in enumerate(value)]
        elif value == BODY and (body := origins.of(path)[0].body) is not None:
            return body
        return value

    visit(model, ())
    for patch, path, _ in patches:
        if patch.adds_conceptual and isinstance(target := value_at(model, path), dict):
            target["conceptual"] = patch.origin.body
