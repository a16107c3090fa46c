"""Foresee what validating a value costs. Unions within unions can make it exponential in the value's depth."""

from collections.abc import Callable, Iterator
from typing import Any

from docbuild.schema.model import Type, Validate
from docbuild.schema.ref_limits import links_of

MAX_REPEATED_STEPS = 200_000
# Steps are repeated in any schema that reuses a type, but not this often.
_USUAL_REPEATS = 20


def within_step_limit(
    kind: Type, value: Any, validator_of: Callable[[Type], Validate | None] = lambda kind: None
) -> bool:
    """A step applies one schema to one value. A validator takes it anew for each way that leads there.

    With `validator_of` this is the cost of listing the faults, which spends nothing on a union that holds.
    """
    steps: dict[tuple[Type, object], int] = {}

    def count(kind: Type, value: Any, place: object) -> int:
        if (kind, place) not in steps:
            total = steps[kind, place] = 1
            validate = validator_of(kind) if kind.union and isinstance(value, dict | list) else None
            for each in () if validate and validate.accepts(value) else _next_steps(kind, value, place):
                total += count(*each)
            steps[kind, place] = total
        return steps[kind, place]

    return count(kind, value, None) <= MAX_REPEATED_STEPS + _USUAL_REPEATS * len(steps)


def _next_steps(kind: Type, value: Any, place: object) -> Iterator[tuple[Type, Any, object]]:
    yield from ((each, value, place) for each in links_of(kind))
    if not isinstance(value, dict | list):
        return
    for_all = [each for keyword, _, each in kind.applied if keyword in ("patternProperties", "contains")]
    for key, member in value.items() if isinstance(value, dict) else enumerate(value):
        own = kind.properties.get(key, kind.values) if isinstance(key, str) else kind.member(key)
        yield from ((each, member, (id(value), key)) for each in (own, *for_all) if each)
