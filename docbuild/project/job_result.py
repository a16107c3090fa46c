"""The result of running one job on one source."""

from typing import Any, Generic, TypeVar

from msgspec import Struct

from docbuild.diagnostics.finding import Finding
from docbuild.project.discovery import Source

T = TypeVar("T")


class JobResult(Struct, Generic[T], array_like=True):
    """What a job made of one source. `value` is None if the job failed."""

    source: Source
    value: T | None
    findings: list[Finding]


def job_result_type(value_type: Any) -> Any:
    """Return `JobResult[value_type]` for a type that is only known at run time."""
    generic: Any = JobResult
    return generic[value_type]
