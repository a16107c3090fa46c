"""Parse C# with tree-sitter, and read the types and expressions in its tree."""

import re
from functools import cache, lru_cache

import tree_sitter_c_sharp
from tree_sitter import Language, Node, Parser

from docbuild.sources.csharp.syntax.model import (
    GLOBAL,
    ArraySyntax,
    Expression,
    ExpressionKind,
    FunctionPointerSyntax,
    NameSyntax,
    NullableSyntax,
    PointerSyntax,
    TupleSyntax,
    TypeSyntax,
)

_LITERALS: dict[str, ExpressionKind] = {
    "integer_literal": "integer",
    "real_literal": "real",
    "string_literal": "string",
    "verbatim_string_literal": "string",
    "raw_string_literal": "string",
    "character_literal": "character",
    "boolean_literal": "boolean",
    "null_literal": "null",
}
_NAMES = ("identifier", "member_access_expression", "qualified_name", "alias_qualified_name")
_ARRAYS = ("array_creation_expression", "implicit_array_creation_expression", "collection_expression")
# A deeper expression is kept as text.
_MAX_DEPTH = 60


@cache
def _parser() -> Parser:
    return Parser(Language(tree_sitter_c_sharp.language()))


def parse(text: str) -> Node:
    return _parser().parse(text.encode(errors="replace")).root_node


def text_of(node: Node | None) -> str:
    return (node.text or b"").decode() if node else ""


def name_of(node: Node | None) -> str:
    """Return an identifier without the `@` that lets it be a keyword."""
    return text_of(node).removeprefix("@")


def line_of(node: Node) -> int:
    return node.start_point[0] + 1


def parts_of(node: Node) -> list[Node]:
    """Return the children of a node that are neither punctuation nor comments."""
    return [child for child in node.named_children if not child.is_extra]


@lru_cache(maxsize=8192)
def parse_type(text: str) -> TypeSyntax | None:
    """Read a type from text, such as a part of a `cref`. Returns None if the text is no type."""
    root = parse(f"using A = {text};")
    if root.has_error or root.named_child_count != 1:
        return None
    return read_type(parts_of(root.named_children[0])[-1])


def read_type(node: Node) -> TypeSyntax:
    match node.type:
        case "nullable_type":
            return NullableSyntax(read_type(node.children[0]))
        case "pointer_type":
            return PointerSyntax(read_type(node.children[0]))
        case "array_type":
            return _read_array_type(node)
        case "tuple_type":
            elements = parts_of(node)
            types = tuple(read_type(element.children[0]) for element in elements)
            return TupleSyntax(types, tuple(name_of(element.child_by_field_name("name")) for element in elements))
        case "function_pointer_type":
            return FunctionPointerSyntax(re.sub(r" ?(?:\bmanaged ?)?<", "<", " ".join(text_of(node).split())))
        case "ref_type" | "scoped_type":
            return read_type(node.children[-1])
    return read_name(node)


def _read_array_type(node: Node) -> TypeSyntax:
    """Read an array. The first brackets are the outermost array: `int[,][]` is a table of `int[]`."""
    ranks = []
    while node.type == "array_type":
        ranks.append(1 + sum(child.type == "," for child in node.children[-1].children))
        node = node.children[0]
    syntax = read_type(node)
    for rank in ranks:
        syntax = ArraySyntax(syntax, rank)
    return syntax


def read_name(node: Node, qualifier: NameSyntax | None = None) -> NameSyntax:
    match node.type:
        case "qualified_name" | "member_access_expression":
            children = node.children
            return read_name(children[-1], read_name(children[0]))
        case "alias_qualified_name":
            alias = name_of(node.children[0])
            return read_name(node.children[-1], NameSyntax(GLOBAL if alias == "global" else alias))
        case "generic_name":
            argument_list = node.children[-1]
            arguments = tuple(map(read_type, parts_of(argument_list)))
            if not arguments:
                # As in `typeof(Dictionary<,>)`.
                arguments = (NameSyntax(""),) * (text_of(argument_list).count(",") + 1)
            return NameSyntax(name_of(node.children[0]), arguments, qualifier)
    return NameSyntax(name_of(node), (), qualifier)


def read_expression(node: Node, depth: int = 0) -> Expression:
    """Read an expression, as far as a constant can be made of it."""
    text = text_of(node)
    node_type = node.type
    if node_type in _LITERALS:
        return Expression(_LITERALS[node_type], text)
    if depth > _MAX_DEPTH:
        return Expression("other", text)
    if node_type in _NAMES:
        return Expression("name", text, type=read_name(node))
    parts = parts_of(node)

    def operands(nodes: list[Node]) -> tuple[Expression, ...]:
        return tuple(read_expression(operand, depth + 1) for operand in nodes)

    match node_type:
        case "parenthesized_expression" | "checked_expression" | "collection_element" | "expression_element":
            return read_expression(parts[0], depth + 1)
        case "default_expression":
            return Expression("default", text, type=read_type(parts[0]) if parts else None)
        case "implicit_object_creation_expression" | "object_creation_expression":
            # The only constant that `new` makes is a struct's default.
            return Expression("default", text)
        case "prefix_unary_expression":
            return Expression("unary", text, node.children[0].type, operands(parts))
        case "binary_expression":
            return Expression("binary", text, text_of(node.child_by_field_name("operator")), operands(parts))
        case "postfix_unary_expression" if text.endswith("!"):
            return read_expression(parts[0], depth + 1)
        case "conditional_expression":
            return Expression("conditional", text, "", operands(parts))
        case "cast_expression":
            return Expression("cast", text, "", operands(parts[1:]), read_type(parts[0]))
        case "typeof_expression":
            return Expression("typeof", text, type=read_type(parts[0]))
        case "invocation_expression" if text_of(parts[0]) == "nameof":
            name = text.rstrip(") \t\n").rpartition(".")[2].rpartition("(")[2]
            return Expression("nameof", name.partition("<")[0].strip().removeprefix("@"))
        case "interpolated_string_expression":
            return Expression("interpolation", text, "", _interpolated_pieces(node, depth))
    if node_type in _ARRAYS:
        array_type = node.child_by_field_name("type")
        if parts and parts[-1].type == "initializer_expression":
            parts = parts_of(parts[-1])
        return Expression("array", text, "", operands(parts), read_type(array_type) if array_type else None)
    return Expression("other", text)


def _interpolated_pieces(node: Node, depth: int) -> tuple[Expression, ...]:
    is_verbatim = "@" in text_of(node).partition('"')[0]
    pieces = []
    for part in parts_of(node):
        if part.type == "interpolation":
            pieces.append(read_expression(parts_of(part)[1], depth + 1))
        elif part.type in ("string_content", "escape_sequence"):
            content = text_of(part).replace("{{", "{").replace("}}", "}")
            pieces.append(Expression("string", f'@"{content}"' if is_verbatim else f'"{content}"'))
    return tuple(pieces)
