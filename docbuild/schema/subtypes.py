"""Complete each discriminator with the subtypes that its mapping leaves out, which are selected by their names."""

from collections.abc import Callable

from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import mapping_at, text_at
from docbuild.schema.model import Type

# Swagger has no mapping, so tools let a subtype state its value.
_OWN_VALUE = ("x-discriminator-value", "x-ms-discriminator-value")


def link_subtypes(types: list[Type], source_of: Callable[[Type], ParsedFile]) -> None:
    """Join types that were just read to the discriminators that select them, in both directions."""

    def add_unmapped(base: Type, subtype: Type) -> None:
        assert base.discriminator
        target = subtype.chain()[-1]
        name = next((link.name for link in subtype.chain() if link.name), "")
        if base in target.selected_by or not name:
            return
        raw = mapping_at(source_of(target).value, *target.path)
        stated = [text_at(raw, keyword) for keyword in _OWN_VALUE if text_at(raw, keyword)]
        for value in stated or _allowed_values(target, base.discriminator.key) or [name]:
            if base.discriminator.subtypes.setdefault(value, target) is target:
                target.selected_by.setdefault(base, []).append(value)

    for base in types:
        if base.discriminator:
            for value, subtype in base.discriminator.subtypes.items():
                subtype.chain()[-1].selected_by.setdefault(base, []).append(value)
            for member in base.union:
                add_unmapped(base, member)
    for subtype in types:
        if subtype.name and subtype.bases:
            for base in subtype.ancestors():
                # A type may hold its own discriminator in a part under `allOf`.
                if base.discriminator and base not in subtype.bases:
                    add_unmapped(base, subtype)


def _allowed_values(subtype: Type, key: str) -> list[str]:
    """List the values to which a subtype itself limits the discriminating property. No other could be valid."""
    own_parts = [subtype, *(base for base in subtype.bases if not base.ref)]
    for part in own_parts:
        for link in part.member(key).chain():
            values = [link.constraints["const"]] if "const" in link.constraints else link.constraints.get("enum")
            is_shared = link.name and len(values or ()) > 1
            if values and subtype.name not in values and not is_shared:
                return [value for value in values if isinstance(value, str)]
    return []
