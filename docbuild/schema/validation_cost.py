"""Foresee what validating a value costs. Unions within unions can make it exponential in the value's depth."""

from collections.abc import Callable, Iterator
from typing import Any

from docbuild.schema.model import Type, Validate
from docbuild.schema.ref_limits import links_of

MAX_REPEATED_STEPS = 200_000
# Steps are repeated in any schema that reuses a type, but not this often.
_USUAL_REPEATS = 20


def within_step_limit(
    schema_type: Type, value: Any, validator_of: Callable[[Type], Validate | None] = lambda schema_type: None
) -> bool:
    """Tell whether validating a value takes a bearable number of steps.

    A step applies one schema to one value, and a validator repeats it for each route that leads there.
    With `validator_of`, this is the cost of listing the faults, which spends nothing on a union that holds.
    """
    steps: dict[tuple[Type, object], int] = {}

    def count(schema_type: Type, value: Any, place: object) -> int:
        if (schema_type, place) not in steps:
            total = steps[schema_type, place] = 1
            validate = validator_of(schema_type) if schema_type.union and isinstance(value, dict | list) else None
            if not (validate and validate.accepts(value)):
                for step in _next_steps(schema_type, value, place):
                    total += count(*step)
            steps[schema_type, place] = total
        return steps[schema_type, place]

    return count(schema_type, value, None) <= MAX_REPEATED_STEPS + _USUAL_REPEATS * len(steps)


def _next_steps(schema_type: Type, value: Any, place: object) -> Iterator[tuple[Type, Any, object]]:
    for linked in links_of(schema_type):
        yield linked, value, place
    if not isinstance(value, dict | list):
        return
    for_all = [
        applied for keyword, _, applied in schema_type.applied if keyword in ("patternProperties", "contains")
    ]
    members = value.items() if isinstance(value, dict) else enumerate(value)
    for key, member in members:
        own = (
            schema_type.properties.get(key, schema_type.values) if isinstance(key, str) else schema_type.member(key)
        )
        for member_type in (own, *for_all):
            if member_type:
                yield member_type, member, (id(value), key)
