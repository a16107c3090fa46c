"""The recorder: what a page read is what it depends on.

Anything outside a page's own model reaches it through an `Input`, which notes each question with
a digest of the answer. A result is still good while every question gets the same answer.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from docbuild.diagnostics.finding import Problem
from docbuild.system.serialization import digest

T = TypeVar("T")

# The kind of input, the digest of the answer and the question, with `_APART` between them.
Read = str
# In the order in which they were made.
Reads = dict[Read, None]

_APART = "\x01"


def parts_of(read: Read) -> tuple[str, str, str]:
    kind, answer_digest, question = read.split(_APART, 2)
    return kind, answer_digest, question


def start_of(kind: str) -> str:
    """What every read of this kind starts with."""
    return kind + _APART


def describe(read: Read) -> str:
    kind, _, question = parts_of(read)
    return f"{kind} `{question.rpartition(chr(0))[2]}`" if question else kind


class Recorder:
    def __init__(self) -> None:
        self._inputs: dict[str, Input[Any]] = {}
        self._basis: str | None = None
        # For some kinds of input: a name for all that their answers come from.
        self.bases: dict[str, str] = {}
        self.reads: Reads | None = None

    def input(
        self,
        kind: str,
        fetch: Callable[[str], T],
        *,
        essence: Callable[[T], object] | None = None,
        keep: bool = True,
    ) -> "Input[T]":
        """Define a kind of read. `essence` picks what to digest; without `keep`, answers are fetched anew."""
        kind = kind.replace(_APART, " ")
        self._inputs[kind] = created = Input(self, kind, fetch, essence, keep)
        if self._basis:
            self.bases[kind] = self._basis
        return created

    def setting(self, name: str, value: T) -> Callable[[], T]:
        """Define a read with one answer."""
        read = self.input(f"setting {name}", lambda _: value)
        return lambda: read("")

    @contextmanager
    def based_on(self, basis: str) -> Iterator[None]:
        """The inputs defined in here answer from what `basis` names alone, so need no asking while it stays."""
        outer, self._basis = self._basis, basis
        try:
            yield
        finally:
            self._basis = outer

    @contextmanager
    def recording(self) -> Iterator[Reads]:
        outer, self.reads = self.reads, {}
        try:
            yield self.reads
        finally:
            self.reads = outer

    def holds(self, read: Read) -> bool:
        """Whether the question gets the same answer now."""
        kind, answer_digest, question = parts_of(read)
        source = self._inputs.get(kind)
        try:
            return source is not None and source.current_digest(question) == answer_digest
        # The job that asks again will report it.
        except Exception:
            return False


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
        self._answers: dict[str, tuple[T | Problem, Read]] = {}
        self._digests: dict[str, str] = {}

    def __call__(self, question: str) -> T:
        answer, read = self._answers.get(question) or self._ask(question)
        if (reads := self._recorder.reads) is not None:
            reads[read] = None
        if isinstance(answer, Problem):
            raise Problem(answer.finding)
        return answer

    @property
    def questions(self) -> list[str]:
        """All that this process has asked."""
        return list(self._digests)

    def assume(self, question: str, answer_digest: str) -> None:
        """Take the digest from someone who knows it without asking."""
        self._digests[question] = answer_digest

    def current_digest(self, question: str) -> str:
        if question not in self._digests:
            self._ask(question)
        return self._digests[question]

    def _ask(self, question: str) -> tuple[T | Problem, Read]:
        answer: T | Problem
        # What the fetch reads in turn is covered by the digest of its answer.
        outer, self._recorder.reads = self._recorder.reads, None
        try:
            answer = found = self._fetch(question)
            answer_digest = digest(self._essence(found) if self._essence else found)
        except Problem as problem:
            answer, answer_digest = problem, digest(problem.finding)
        finally:
            self._recorder.reads = outer
        self._digests[question] = answer_digest
        result = answer, f"{self._kind}{_APART}{answer_digest}{_APART}{question}"
        if self._keep:
            self._answers[question] = result
        return result
