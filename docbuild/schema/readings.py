"""List the ways to read a type, by choosing a member of each union and an outcome of each condition."""

from collections.abc import Iterator

from docbuild.schema.model import Type

_MAX_CHOICES = 30


def readings_of(schema_type: Type) -> Iterator[list[Type]]:
    """Yield lists of types, such that a value that satisfies all of one list is likely to be valid."""
    waiting: list[tuple[list[Type], frozenset[tuple[Type, str]]]] = [(schema_type.lineage(), frozenset())]
    while waiting:
        parts, decided = waiting.pop()
        choice = _next_choice(parts, decided) if len(decided) < _MAX_CHOICES else None
        if choice is None:
            yield parts
            continue
        question, options = choice
        for option in reversed(options):
            added = [part for chosen in option for part in chosen.lineage()]
            waiting.append((list(dict.fromkeys([*parts, *added])), decided | {question}))


def _next_choice(
    parts: list[Type], decided: frozenset[tuple[Type, str]]
) -> tuple[tuple[Type, str], list[list[Type]]] | None:
    """Find a choice that is still open. Return what it is about, and the types that each option adds."""
    for part in parts:
        if (part, "member") not in decided and (members := _members(part, parts)):
            return (part, "member"), [[member] for member in members]
        if (part, "if") not in decided and (test := part.applied_by("if")):
            when_true = [outcome for outcome in (test, part.applied_by("then")) if outcome]
            when_false = [outcome for outcome in (part.applied_by("else"),) if outcome]
            return (part, "if"), [when_false, when_true]
    return None


def _members(part: Type, parts: list[Type]) -> list[Type]:
    """List the members of a union, or the subtypes of a base, unless `parts` has one of them already."""
    members = [member for member in part.union if member.kinds != ("null",)]
    if not members and part.discriminator:
        members = list(part.discriminator.subtypes.values())
    if any(member.chain()[-1] in parts for member in members):
        return []
    return members


def selecting_values(parts: list[Type]) -> dict[str, list[str]]:
    """For each discriminating property, list the values that select the subtype which `parts` make up."""
    # A subtype has more in its lineage than the types that it extends.
    subtypes = sorted((part for part in parts if part.selected_by), key=lambda part: -len(part.lineage()))
    selections = [(base, values) for subtype in subtypes for base, values in subtype.selected_by.items()]
    # A subtype that is used by itself still has the value by which some union knows it.
    selections.sort(key=lambda selection: selection[0] not in parts)
    declared = {key for part in parts for key in part.properties}
    selected: dict[str, list[str]] = {}
    for base, values in selections:
        if base.discriminator and (base in parts or base.discriminator.key in declared):
            selected.setdefault(base.discriminator.key, values)
    return selected
