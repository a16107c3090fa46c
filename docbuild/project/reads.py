"""The recorder: what a page read is what it depends on.

Anything outside a page's own model reaches it through an `Input`, which notes each question with
a digest of the answer. A result is still good while every question gets the same answer.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from docbuild.diagnostics.finding import Problem
from docbuild.formats.packing import digest

T = TypeVar("T")

# The digest of each answer, by kind of input and question.
Reads = dict[str, dict[str, str]]


class Recorder:
    def __init__(self) -> None:
        self._inputs: dict[str, Input[Any]] = {}
        self._reads: Reads | None = None

    def input(
        self,
        kind: str,
        fetch: Callable[[str], T],
        *,
        essence: Callable[[T], object] | None = None,
        keep: bool = True,
    ) -> "Input[T]":
        """Define a kind of read. `essence` picks what to digest; without `keep`, answers are fetched anew."""
        self._inputs[kind] = created = Input(self, kind, fetch, essence, keep)
        return created

    def setting(self, name: str, value: T) -> Callable[[], T]:
        """Define a read with one answer."""
        read = self.input(f"setting {name}", lambda _: value)
        return lambda: read("")

    @contextmanager
    def recording(self) -> Iterator[Reads]:
        outer, self._reads = self._reads, {}
        try:
            yield self._reads
        finally:
            self._reads = outer

    def note(self, kind: str, question: str, answer: str) -> None:
        if self._reads is not None:
            self._reads.setdefault(kind, {})[question] = answer

    def first_change(self, reads: Reads) -> str | None:
        """Words for the first of `reads` whose answer is different now."""
        for kind, answers in reads.items():
            source = self._inputs.get(kind)
            for question, answer in answers.items():
                if source is None or source.current_digest(question) != answer:
                    return f"{kind} `{question.rpartition(chr(0))[2]}`" if question else kind
        return None


class Input(Generic[T]):
    """One kind of read. An answer, or the Problem raised in its place, holds for the whole build."""

    def __init__(
        self,
        recorder: Recorder,
        kind: str,
        fetch: Callable[[str], T],
        essence: Callable[[T], object] | None,
        keep: bool,
    ) -> None:
        self._recorder = recorder
        self._kind = kind
        self._fetch = fetch
        self._essence = essence
        self._keep = keep
        self._answers: dict[str, tuple[T | Problem, str]] = {}
        self._digests: dict[str, str] = {}

    def __call__(self, question: str) -> T:
        answer, answer_digest = self._answers.get(question) or self._ask(question)
        self._recorder.note(self._kind, question, answer_digest)
        if isinstance(answer, Problem):
            raise Problem(answer.finding)
        return answer

    def current_digest(self, question: str) -> str:
        return self._digests.get(question) or self._ask(question)[1]

    def _ask(self, question: str) -> tuple[T | Problem, str]:
        result: tuple[T | Problem, str]
        # What the fetch reads in turn is covered by the digest of its answer.
        with self._recorder.recording():
            try:
                answer = self._fetch(question)
                result = answer, digest(self._essence(answer) if self._essence else answer)
            except Problem as problem:
                result = problem, digest(problem.finding)
        self._digests[question] = result[1]
        if self._keep:
            self._answers[question] = result
        return result
