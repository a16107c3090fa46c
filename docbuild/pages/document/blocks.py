"""The parts of a generated layout, as `layout/generated.jinja` gets them in `_view`.

They are dictionaries because the cache stores them, and the link resolver walks them, as it does any model.
"""

from typing import Literal, NotRequired, TypedDict

from docbuild.system.serialization import Html


class Fact(TypedDict):
    """A short value beside its label."""

    label: str
    hint: str
    value: Html


class SectionHeading(TypedDict):
    label: str
    id: str
    level: int


class Section(SectionHeading):
    hint: NotRequired[str]
    body: "Block"


class ObjectBlock(TypedDict):
    """An object: its lead paragraphs, its short values, and a section for each of the rest."""

    kind: Literal["object"]
    lead: list["Block"]
    facts: list[Fact]
    sections: list[Section]


class ValueBlock(TypedDict):
    kind: Literal["html", "text", "code"]
    value: str


class ListBlock(TypedDict):
    kind: Literal["list"]
    entries: list["Block"]
    # Whether the entries follow one another without bullets.
    plain: bool


class TableBlock(TypedDict):
    kind: Literal["table"]
    columns: list[str]
    rows: list[list[Html]]


Block = ObjectBlock | ValueBlock | ListBlock | TableBlock


def object_block(sections: list[Section]) -> ObjectBlock:
    return ObjectBlock(kind="object", lead=[], facts=[], sections=sections)
