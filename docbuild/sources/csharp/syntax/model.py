"""The declarations of a C# file, as they are written. Bodies are left out."""

from enum import StrEnum
from typing import Literal

from msgspec import Struct

# The qualifier of a name that starts with `global::`.
GLOBAL = "global::"


class Kind(StrEnum):
    """A kind of declaration. The values are those of `type` in an API file."""

    NAMESPACE = "Namespace"
    CLASS = "Class"
    STRUCT = "Struct"
    INTERFACE = "Interface"
    ENUM = "Enum"
    DELEGATE = "Delegate"
    CONSTRUCTOR = "Constructor"
    METHOD = "Method"
    OPERATOR = "Operator"
    PROPERTY = "Property"
    FIELD = "Field"
    EVENT = "Event"


TYPE_KINDS = frozenset((Kind.CLASS, Kind.STRUCT, Kind.INTERFACE, Kind.ENUM, Kind.DELEGATE))
# The names of the members that have none of their own in the source.
CONSTRUCTOR = "#ctor"
FINALIZER = "Finalize"
INDEXER = "this[]"


class NameSyntax(Struct, frozen=True, array_like=True, tag="name"):
    """A name such as `int`, `List<T>` or `System.IO.Stream`. The last has the qualifier `System.IO`."""

    name: str
    arguments: tuple["TypeSyntax", ...] = ()
    qualifier: "NameSyntax | None" = None


class ArraySyntax(Struct, frozen=True, array_like=True, tag="array"):
    element: "TypeSyntax"
    rank: int


class NullableSyntax(Struct, frozen=True, array_like=True, tag="nullable"):
    element: "TypeSyntax"


class PointerSyntax(Struct, frozen=True, array_like=True, tag="pointer"):
    element: "TypeSyntax"


class TupleSyntax(Struct, frozen=True, array_like=True, tag="tuple"):
    elements: tuple["TypeSyntax", ...]
    # An element with no name has an empty one.
    names: tuple[str, ...]


class FunctionPointerSyntax(Struct, frozen=True, array_like=True, tag="function"):
    text: str


TypeSyntax = NameSyntax | ArraySyntax | NullableSyntax | PointerSyntax | TupleSyntax | FunctionPointerSyntax

ExpressionKind = Literal[
    "integer", "real", "string", "character", "boolean", "null", "default", "name", "nameof", "typeof", "unary",
    "binary", "conditional", "cast", "interpolation", "array", "other",
]  # fmt: skip


class Expression(Struct, frozen=True, array_like=True):
    """The value of a constant, a default or an attribute's argument."""

    kind: ExpressionKind
    # The source text. For `nameof` it is the name.
    text: str
    operator: str = ""
    operands: tuple["Expression", ...] = ()
    # The name itself, or the type in a cast, a `typeof` or an array.
    type: TypeSyntax | None = None


class Argument(Struct, frozen=True, array_like=True):
    value: Expression
    name: str = ""
    # Whether it is written `Name = value`, and so is no argument of the constructor.
    sets_property: bool = False


class Attribute(Struct, frozen=True, array_like=True):
    name: NameSyntax
    arguments: tuple[Argument, ...] = ()
    # As in `[return: A]`.
    target: str = ""


class Parameter(Struct, frozen=True, array_like=True):
    name: str
    type: TypeSyntax
    modifiers: tuple[str, ...] = ()
    default: Expression | None = None
    attributes: tuple[Attribute, ...] = ()
    line: int = 0


class TypeParameter(Struct, frozen=True, array_like=True):
    name: str
    variance: str = ""
    # A string is a keyword, such as `struct` or `new()`.
    constraints: tuple[str | TypeSyntax, ...] = ()


class Accessor(Struct, frozen=True, array_like=True):
    keyword: str
    modifiers: tuple[str, ...] = ()
    has_body: bool = False


class Comment(Struct, frozen=True, array_like=True):
    """A documentation comment, without the slashes."""

    text: str
    line: int


class Declaration(Struct, array_like=True):
    """A type or a member. Lines count from 1."""

    kind: Kind
    # For an operator, the name that the compiler gives it, such as `op_Addition`.
    name: str
    line: int
    # `record` counts as a modifier.
    modifiers: tuple[str, ...] = ()
    attributes: tuple[Attribute, ...] = ()
    comment: Comment | None = None
    # The type of the value or the result, and the `ref` or `ref readonly` before it.
    type: TypeSyntax | None = None
    ref_kind: str = ""
    type_parameters: tuple[TypeParameter, ...] = ()
    # On a class or a struct, those of its primary constructor.
    parameters: tuple[Parameter, ...] | None = None
    explicit_interface: TypeSyntax | None = None
    accessors: tuple[Accessor, ...] = ()
    value: Expression | None = None
    bases: tuple[TypeSyntax, ...] = ()
    members: list["Declaration"] = []


class Using(Struct, frozen=True, array_like=True):
    target: TypeSyntax
    alias: str = ""
    is_static: bool = False
    is_global: bool = False


class NamespaceBlock(Struct, array_like=True):
    """A namespace declaration, or with no name, the whole file."""

    name: str
    usings: list[Using] = []
    types: list[Declaration] = []
    blocks: list["NamespaceBlock"] = []


class SyntaxFault(Struct, frozen=True, array_like=True):
    line: int
    # Whether a declaration is lost. A fault within a body loses nothing.
    loses_item: bool


class Clues(Struct, array_like=True):
    """What the whole text, bodies included, suggests about types that come from packages."""

    # The capitalized names that stand where a type may.
    names: list[str] = []
    # Those of them that are used as only a struct or an enum is.
    value_types: list[str] = []
    enables_nullable: bool = False


class SourceUnit(Struct, array_like=True):
    """All that is kept of one file."""

    root: NamespaceBlock
    faults: list[SyntaxFault]
    clues: Clues


def written(syntax: TypeSyntax) -> str:
    """Return a type as C#."""
    match syntax:
        case NameSyntax(name, arguments, qualifier):
            if arguments:
                name += f"<{', '.join(map(written, arguments))}>"
            if qualifier is None or qualifier.name == GLOBAL:
                return name
            return f"{written(qualifier)}.{name}"
        case ArraySyntax():
            ranks = ""
            while isinstance(syntax, ArraySyntax):
                ranks += f"[{',' * (syntax.rank - 1)}]"
                syntax = syntax.element
            return written(syntax) + ranks
        case NullableSyntax(element):
            return written(element) + "?"
        case PointerSyntax(element):
            return written(element) + "*"
        case TupleSyntax(elements, _):
            return f"({', '.join(map(written, elements))})"
        case FunctionPointerSyntax(text):
            return text
