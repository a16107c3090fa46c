"""What schema pages and REST pages share: their tools, their overwrite files and their summary."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Location, discard_finding
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import list_at, text_at
from docbuild.links.uids import Definition, Uid
from docbuild.markdown.context import Heading
from docbuild.pages.document.content_types import Interpreter
from docbuild.pages.model import LoadContext, Page, Summary, summary_of
from docbuild.pages.overlays.merge import apply_patches, collect_patches, insert_bodies
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.pages.reference.anchors import Outline
from docbuild.pages.reference.descriptions import Descriptions
from docbuild.pages.reference.detect import is_schema
from docbuild.pages.reference.phrases import Phrases
from docbuild.pages.reference.type_view import TypeView
from docbuild.project.discovery import Source
from docbuild.project.metadata_values import language_of
from docbuild.schema.json_schema import declarations, file_stem
from docbuild.schema.model import Type
from docbuild.schema.walk import interpret
from docbuild.templates.lookup import PageTemplate


def _overwritable() -> Type:
    """Build the type by which overwrite sections merge: any part with a uid, and its lists by their keys."""
    prose = {key: Type(content_type="markdown") for key in ("summary", "description", "conceptual", "footer")}
    fixed = {key: Type(merge_type="ignore") for key in ("id", "tag", "security")}
    uid = Type(content_type="uid", merge_type="ignore")
    part = Type(properties={"uid": uid, "name": Type(kinds=("string",)), **prose, **fixed})
    part.properties |= {key: Type(items=part) for key in ("types", "children", "properties", "groups", "entries")}
    for key, by in (("parameters", "name"), ("responses", "statusCode"), ("tags", "name")):
        keyed = {by: Type(kinds=("string",), merge_type="key")}
        part.properties[key] = Type(items=Type(properties=part.properties | keyed))
    return part


_PART = _overwritable()


def schema_uid(data: ParsedFile) -> str:
    return text_at(data.value, "x-uid") or file_stem(data.file)


def type_uid(base: str, schema_type: Type) -> str:
    return f"{base}/{schema_type.name}" if schema_type.path else base


@dataclass
class ReferenceContext:
    """What a schema page or a REST page is made with, from the parsed file to the finished `Page`."""

    source: Source
    data: ParsedFile
    inputs: LoadContext
    overwrites: Callable[[str], list[OverwriteSection]]
    _report: FindingSink
    outline: Outline = field(default_factory=Outline)
    _siblings: dict[str, tuple[str, set[Any]] | None] = field(default_factory=dict)
    _parsed: dict[str, ParsedFile] = field(default_factory=dict)

    @cached_property
    def descriptions(self) -> Descriptions:
        return Descriptions(self.inputs.markdown, self.report)

    def report(self, finding: Finding) -> None:
        """Report a finding, unless it is about a file with a page of its own, which reports it there."""
        file = finding.location.file if finding.location else self.data.file
        if file == self.data.file or not self._sibling(file):
            self._report(finding)

    def read_file(self, file: str, named_at: Location) -> ParsedFile | None:
        file = self.inputs.files.resolve("", file)
        text = self.inputs.files.text(file, self.report, named_at)
        if text is None:
            return None
        parsed = self._parse(text, file)
        parsed.report_repeats(self.report)
        return parsed

    def _parse(self, text: str, file: str) -> ParsedFile:
        if file not in self._parsed:
            self._parsed[file] = parse_json_or_yaml(text, file, codes.RULES["document"], exact=True)
        return self._parsed[file]

    @cached_property
    def say(self) -> Phrases:
        language = language_of(self.inputs.metadata(self.source.path))
        return Phrases(self.inputs.translations.of(language), language)

    def type_view(self, source_of: Callable[[Type], ParsedFile]) -> TypeView:
        return TypeView(self.outline, self.descriptions, self.say, source_of, self._uid_on_other_page)

    def _sibling(self, file: str) -> tuple[str, set[Any]] | None:
        """Return the uid of a file's schema page and the places of its types, if it has such a page."""
        if file not in self._siblings:
            self._siblings[file] = None
            try:
                text = self.inputs.files.text(file, discard_finding) if self.inputs.is_content(file) else None
                data = self._parse(text, file) if text else None
            except FindingError:
                return None
            if data and is_schema(data):
                self._siblings[file] = schema_uid(data), {(), *declarations(data.value)}
        return self._siblings[file]

    def _uid_on_other_page(self, schema_type: Type) -> str | None:
        """Return the uid of a type whose section is on another page."""
        sibling = self._sibling(schema_type.file) if schema_type.file != self.data.file else None
        return type_uid(sibling[0], schema_type) if sibling and schema_type.path in sibling[1] else None

    def finish(
        self, page_type: str, layout: str, dest: str, model: dict[str, Any], headings: Callable[[], list[Heading]]
    ) -> tuple[Page, Summary]:
        """Apply the overwrite sections to the model, and make the page and its summary."""
        patches = collect_patches(model, _PART, [], self.overwrites, self.report)
        if patches:
            source_map = SourceMap(self.data)
            apply_patches(model, patches, source_map, self.report)
            insert_bodies(model, patches, source_map)
            model |= {key: list_at(model, key) for key in ("types", "children", "tags") if key in model}
            interpret(model, _PART, Interpreter(self.inputs, source_map, self.descriptions.notes, self.report))
        templates = self.inputs.templates.of_type(page_type) or [PageTemplate(layout, "html", built_in=True)]
        title = str(model.get("title") or model["name"])
        page = Page(
            page_type, title, self.inputs.metadata(self.source.path) | model, templates, headings=headings()
        )
        summary = summary_of(page, dest)
        summary.definitions = [
            Definition(Uid(part["uid"], {"name": str(part["name"])}, self.source.path, part.get("id", "")), place)
            for part, place in self.outline.defined
        ]
        return page, summary
