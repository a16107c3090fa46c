"""Validate a document together with the fragments and overwrite sections that change it."""

import posixpath
from collections.abc import Callable
from copy import deepcopy
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.formats.parsed_file import ParsedFile
from docbuild.pages.model import LoadContext
from docbuild.pages.overlays.fragments_file import read_fragments
from docbuild.pages.overlays.merge import TargetedPatch, apply_patches, collect_patches
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.schema.model import Schema


def validate_with_patches(
    parsed: ParsedFile,
    schema: Schema,
    context: LoadContext,
    overwrites: Callable[[str], list[OverwriteSection]],
    report: FindingSink,
) -> tuple[list[TargetedPatch], Schema]:
    """Validate what authors wrote, before and after the patches apply. Metadata and defaults are not validated.

    Returns the patches, and the schema specialized for the patched document. The document itself is not changed.
    """
    fragments_file = f"{parsed.file}.md"
    if context.files.language:
        fragments_file = context.files.resolve(parsed.file, posixpath.basename(fragments_file))
    fragments_text = context.files.text(fragments_file, report)
    fragments = []
    if fragments_text:
        fragments = read_fragments(fragments_text, fragments_file, context.markdown, report)
    patches = collect_patches(parsed.value, schema.root, fragments, overwrites, report)
    # A required property may come from a fragment, so a document that has fragments need not be valid alone.
    if not (patches and fragments):
        _validate(parsed.value, schema, SourceMap(parsed), report)
    if not patches:
        return patches, schema
    merged = deepcopy(parsed.value)
    source_map = SourceMap(parsed)
    apply_patches(merged, patches, source_map, report)
    _validate(merged, schema, source_map, report)
    return patches, schema.specialized_for(merged)


def _validate(document: dict[str, Any], schema: Schema, source_map: SourceMap, report: FindingSink) -> None:
    """Report each violation in the file that the faulty value came from."""
    for violation in schema.validate(document):
        origin, path = source_map.of(violation.path)
        if path in origin.holds_prose:
            location = origin.place(path)
        else:
            location = origin.data.locate(path, key=violation.of_key)
        report(codes.VIOLATE_SCHEMA.at(location, violation.message, violation.help))
