"""The result of running one job on one source."""

from typing import Generic, TypeVar

from msgspec import Struct

from docbuild.diagnostics.finding import Finding
from docbuild.project.discovery import Source

T = TypeVar("T")


class JobResult(Struct, Generic[T], array_like=True):
    """What a job made of one source."""

    source: Source
    value: T | None
    findings: list[Finding]
