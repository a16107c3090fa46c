"""What is kept of a Python file. Types and values are source text, and are linked only when a page is made."""

from dataclasses import dataclass, field
from typing import Literal

from msgspec import Struct

# A pattern of square brackets with what is in them, nested up to five deep.
BRACKETS = r"\[(?:[^\[\]]|" * 4 + r"\[[^\[\]]*+\]" + r")*+\]" * 4

Kind = Literal["module", "class", "function", "property", "attribute", "type alias", "import"]
ParameterKind = Literal[
    "positional-only", "positional or keyword", "variadic positional", "keyword-only", "variadic keyword"
]


class Parameter(Struct):
    name: str
    kind: ParameterKind = "positional or keyword"
    annotation: str = ""
    default: str = ""

    @property
    def starred_name(self) -> str:
        return {"variadic positional": "*", "variadic keyword": "**"}.get(self.kind, "") + self.name


class Signature(Struct):
    parameters: list[Parameter]
    returns: str = ""
    type_parameters: str = ""


class RawDocstring(Struct):
    text: str
    file: str
    # The line of the file on which the text starts.
    line: int


@dataclass(eq=False)
class Definition:
    """A module, or a name that is bound in a module or a class."""

    kind: Kind
    # The dotted name of the place where it is defined.
    path: str
    file: str = ""
    line: int = 0
    # The module in which the names in its types are looked up. For a type from a stub file, that is the stub's.
    scope: str = ""
    docstring: RawDocstring | None = None
    decorators: list[str] = field(default_factory=list)
    # Such as `async`, `writable`, `class variable`, `set in init` and `package`.
    labels: list[str] = field(default_factory=list)
    members: dict[str, "Definition"] = field(default_factory=dict)

    # A function's signature, and those of its overloads.
    signature: Signature | None = None
    overloads: list[Signature] = field(default_factory=list)
    annotation: str = ""
    value: str = ""
    # A class's bases, and then its keywords such as `metaclass=Meta`.
    bases: list[str] = field(default_factory=list)
    type_parameters: str = ""

    # What an import leads to, and how a stub file declares the imported name.
    target: str = ""
    stub: "Definition | None" = None
    # A module's `__all__`, with the line of each entry. An entry such as `other.__all__` stands for that list.
    exports: list[tuple[str, int]] | None = None
    # The modules that it imports `*` from.
    wildcards: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    def decorator(self, *names: str) -> str | None:
        """Find a decorator by the last part of its name."""
        return next((written for written in self.decorators if last_name(written) in names), None)


def dotted_name(expression: str) -> str:
    """Return the name that an expression starts with: `abc.Mapping` for `abc.Mapping[str, int]`."""
    return expression.partition("(")[0].partition("[")[0].strip()


def last_name(expression: str) -> str:
    return dotted_name(expression).rpartition(".")[2]


class ParsedModule(Struct):
    """A file's module, or else why and where it does not parse."""

    module: Definition | None
    error: str = ""
    error_line: int = 0
