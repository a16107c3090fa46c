"""Read namespaces, types and members from the tree of a file that has no syntax error."""

import re
from collections.abc import Iterator

from msgspec.structs import replace
from tree_sitter import Node

from docbuild.sources.csharp.syntax.model import (
    CONSTRUCTOR,
    FINALIZER,
    INDEXER,
    TYPE_KINDS,
    Accessor,
    Argument,
    Attribute,
    Comment,
    Declaration,
    Kind,
    NamespaceBlock,
    Parameter,
    PointerSyntax,
    TypeParameter,
    TypeSyntax,
    Using,
    written,
)
from docbuild.sources.csharp.syntax.operators import operator_name
from docbuild.sources.csharp.syntax.tree import (
    line_of,
    name_of,
    parts_of,
    read_expression,
    read_name,
    read_type,
    text_of,
)

_KINDS = {
    "class_declaration": Kind.CLASS,
    "record_declaration": Kind.CLASS,
    "struct_declaration": Kind.STRUCT,
    "interface_declaration": Kind.INTERFACE,
    "enum_declaration": Kind.ENUM,
    "delegate_declaration": Kind.DELEGATE,
    "constructor_declaration": Kind.CONSTRUCTOR,
    "destructor_declaration": Kind.METHOD,
    "method_declaration": Kind.METHOD,
    "operator_declaration": Kind.OPERATOR,
    "conversion_operator_declaration": Kind.OPERATOR,
    "property_declaration": Kind.PROPERTY,
    "indexer_declaration": Kind.PROPERTY,
    "field_declaration": Kind.FIELD,
    "enum_member_declaration": Kind.FIELD,
    "event_declaration": Kind.EVENT,
    "event_field_declaration": Kind.EVENT,
}
_FIXED_NAMES = {
    "constructor_declaration": CONSTRUCTOR,
    "destructor_declaration": FINALIZER,
    "indexer_declaration": INDEXER,
}
_COMMENTS = ("comment", "documentation_comment")
_LEADING_SLASHES = re.compile(r"^[ \t]*///", re.M)
_LEADING_STARS = re.compile(r"^[ \t]*\*", re.M)


def read_block(node: Node, name: str = "") -> NamespaceBlock:
    """Read a whole file, or the inside of a namespace."""
    block = NamespaceBlock(name)
    for child, comment in _with_comments(node):
        if child.type == "using_directive":
            block.usings.append(_read_using(child))
        elif child.type.endswith("namespace_declaration"):
            name_node = child.child_by_field_name("name")
            inner_name = written(read_name(name_node)) if name_node else ""
            block.blocks.append(read_block(child.child_by_field_name("body") or child, inner_name))
        elif _KINDS.get(child.type) in TYPE_KINDS:
            block.types += _read_declarations(child, comment)
    return block


def _with_comments(node: Node) -> Iterator[tuple[Node, Comment | None]]:
    """Yield the children of a node, each with the documentation comment before it."""
    lines: list[str] = []
    first_line = 0
    # An ordinary comment parts two documentation comments, of which only the last counts.
    is_interrupted = False
    for child in node.named_children:
        if child.type not in _COMMENTS:
            yield child, Comment("\n".join(lines), first_line) if lines else None
            lines = []
            continue
        content = _documentation_in(text_of(child))
        if content is None:
            is_interrupted = True
            continue
        line = line_of(child)
        if is_interrupted or not lines:
            lines = []
            first_line = line
            is_interrupted = False
        while first_line + len(lines) < line:
            lines.append("")
        lines += content.split("\n")


def _documentation_in(comment: str) -> str | None:
    if comment.startswith("///") and not comment.startswith("////"):
        return _LEADING_SLASHES.sub("", comment).rstrip("\n")
    if comment.startswith("/**") and comment[3:4] not in "*/":
        return _LEADING_STARS.sub("", comment[3:-2])
    return None


def _read_using(node: Node) -> Using:
    keywords = [child.type for child in node.children]
    alias = name_of(node.child_by_field_name("name")) if "=" in keywords else ""
    return Using(read_type(parts_of(node)[-1]), alias, "static" in keywords, "global" in keywords)


def _read_declarations(node: Node, comment: Comment | None) -> list[Declaration]:
    """Read one declaration. That of a field or an event may declare several."""
    node_type = node.type
    name = _FIXED_NAMES.get(node_type) or name_of(node.child_by_field_name("name"))
    declaration = Declaration(_KINDS[node_type], name, line_of(node), comment=comment)
    for child in node.children:
        if child.type == "variable_declaration":
            return _read_variables(child, declaration)
        _read_part(child, declaration)

    type_node = node.child_by_field_name("returns") or node.child_by_field_name("type")
    if type_node:
        _read_result_type(type_node, declaration)
    if declaration.kind is Kind.OPERATOR:
        keywords = [child.type for child in node.children]
        token = text_of(node.child_by_field_name("operator"))
        if not token:
            token = "implicit" if "implicit" in keywords else "explicit"
        declaration.name = operator_name(token, len(declaration.parameters or ()), "checked" in keywords)
    elif node_type == "enum_member_declaration":
        value = node.child_by_field_name("value")
        declaration.value = read_expression(value) if value else None
        declaration.modifiers = ("public", "const")
    elif node_type == "destructor_declaration":
        declaration.modifiers = ("protected",)
    return [declaration]


def _read_part(node: Node, declaration: Declaration) -> None:
    """Add what one child of a declaration says."""
    match node.type:
        case "modifier" | "record" | "ref":
            declaration.modifiers += (text_of(node),)
        case "struct":
            declaration.kind = Kind.STRUCT
        case "attribute_list":
            declaration.attributes += _read_attributes(node)
        case "parameter_list" | "bracketed_parameter_list":
            declaration.parameters = _read_parameters(node)
        case "accessor_list":
            declaration.accessors = tuple(map(_read_accessor, parts_of(node)))
        case "arrow_expression_clause" if declaration.kind is Kind.PROPERTY:
            declaration.accessors = (Accessor("get", has_body=True),)
        case "explicit_interface_specifier":
            declaration.explicit_interface = read_type(node.children[0])
        case "type_parameter_list":
            declaration.type_parameters = tuple(map(_read_type_parameter, parts_of(node)))
        case "type_parameter_constraints_clause":
            _read_constraints(node, declaration)
        case "base_list":
            bases = [base for base in parts_of(node) if base.type != "argument_list"]
            declaration.bases = tuple(map(_read_base, bases))
        case "declaration_list" | "enum_member_declaration_list":
            for child, comment in _with_comments(node):
                if child.type in _KINDS:
                    declaration.members += _read_declarations(child, comment)


def _read_result_type(node: Node, declaration: Declaration) -> None:
    declaration.type = read_type(node)
    if node.type == "ref_type":
        declaration.ref_kind = "ref readonly" if node.children[1].type == "readonly" else "ref"


def _read_variables(node: Node, shared: Declaration) -> list[Declaration]:
    type_node, *variables = parts_of(node)
    _read_result_type(type_node, shared)
    if "fixed" in shared.modifiers and shared.type:
        shared.type = PointerSyntax(shared.type)
    declarations = []
    for variable in variables:
        name, *rest = parts_of(variable)
        value = read_expression(rest[-1]) if rest and "const" in shared.modifiers else None
        declarations.append(replace(shared, name=name_of(name), line=line_of(variable), value=value))
    return declarations


def _read_base(node: Node) -> TypeSyntax:
    return read_type(node.children[0] if node.type == "primary_constructor_base_type" else node)


def _read_accessor(node: Node) -> Accessor:
    modifiers = tuple(text_of(child) for child in node.children if child.type == "modifier")
    has_body = node.child_by_field_name("body") is not None
    return Accessor(text_of(node.child_by_field_name("name")), modifiers, has_body)


def _read_type_parameter(node: Node) -> TypeParameter:
    variance = next((child.type for child in node.children if child.type in ("in", "out")), "")
    return TypeParameter(name_of(node.child_by_field_name("name")), variance)


def _read_constraints(clause: Node, declaration: Declaration) -> None:
    target, *nodes = parts_of(clause)
    constraints: list[str | TypeSyntax] = []
    for node in nodes:
        type_node = node.child_by_field_name("type")
        if type_node and text_of(type_node) not in ("default", "notnull", "unmanaged"):
            constraints.append(read_type(type_node))
        else:
            constraints.append(re.sub(r" (?=\W)", "", " ".join(text_of(node).split())))
    declaration.type_parameters = tuple(
        replace(parameter, constraints=tuple(constraints)) if parameter.name == name_of(target) else parameter
        for parameter in declaration.type_parameters
    )


def _read_parameters(node: Node) -> tuple[Parameter, ...]:
    # The grammar puts the parts of a `params` parameter straight into the list, so all are flattened alike.
    groups: list[list[Node]] = [[]]
    for child in node.children[1:-1]:
        if child.type == ",":
            groups.append([])
        elif child.type == "parameter":
            groups[-1] += [part for part in child.children if not part.is_extra]
        elif not child.is_extra:
            groups[-1].append(child)
    return tuple(_read_parameter(group) for group in groups if len(group) > 1)


def _read_parameter(parts: list[Node]) -> Parameter:
    line = line_of(parts[0])
    default = None
    if len(parts) > 3 and parts[-2].type == "=":
        default = read_expression(parts[-1])
        parts = parts[:-2]
    *leading, type_node, name = parts
    attributes: tuple[Attribute, ...] = ()
    modifiers = []
    for part in leading:
        if part.type == "attribute_list":
            attributes += _read_attributes(part)
        else:
            modifiers.append(text_of(part))
    # The grammar may take `scoped` and `ref` as a part of the type.
    while type_node.type in ("scoped_type", "ref_type"):
        modifiers += [keyword.type for keyword in type_node.children[:-1]]
        type_node = type_node.children[-1]
    return Parameter(name_of(name), read_type(type_node), tuple(modifiers), default, attributes, line)


def _read_attributes(node: Node) -> tuple[Attribute, ...]:
    target = ""
    attributes = []
    for child in parts_of(node):
        if child.type == "attribute_target_specifier":
            target = text_of(child.children[0])
        else:
            name, *argument_lists = parts_of(child)
            arguments = parts_of(argument_lists[0]) if argument_lists else []
            attributes.append(Attribute(read_name(name), tuple(map(_read_argument, arguments)), target))
    return tuple(attributes)


def _read_argument(node: Node) -> Argument:
    value = parts_of(node)[-1]
    if value.type == "assignment_expression":
        name, value = parts_of(value)
        return Argument(read_expression(value), name_of(name), sets_property=True)
    sets_property = any(child.type == "=" for child in node.children)
    return Argument(read_expression(value), name_of(node.child_by_field_name("name")), sets_property)
