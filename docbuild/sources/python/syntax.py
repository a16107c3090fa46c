"""The few things in a module's syntax that griffe does not read as a reference needs them."""

import ast
import re
from collections.abc import Iterator

from docbuild.sources.python.model import BRACKETS

_DEFINITIONS = (ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)
_GENERIC = re.compile(
    rf"^(?P<start>[ \t]*(?:class|def|async def)[ \t]+\w+)(?P<parameters>{BRACKETS})"
    rf"|^(?P<indent>[ \t]*)type[ \t]+(?P<alias>\w+)(?P<alias_parameters>{BRACKETS})?[ \t]*=",
    re.M,
)


def simplify_module(module: ast.Module) -> None:
    """Drop what only runs as a script or decorates by assignment, and write `a, b = 1, 2` as two assignments."""
    body: list[ast.stmt] = []
    defined = {statement.name for statement in module.body if isinstance(statement, _DEFINITIONS)}
    for statement in module.body:
        match statement:
            case ast.If(test=ast.Compare(left=ast.Name("__name__"), comparators=[ast.Constant("__main__")])):
                continue
            case ast.Assign([ast.Name(name)], ast.Call() as call) if name in defined and _mentions(call, name):
                continue
            case ast.Assign(targets=[ast.Tuple(targets)], value=value):
                values = value.elts if isinstance(value, ast.Tuple) else []
                for index, target in enumerate(targets):
                    own_value = values[index] if len(values) == len(targets) else ast.Constant(...)
                    body.append(ast.copy_location(ast.Assign([target], own_value), statement))
            case _:
                body.append(statement)
    module.body = body


def _mentions(expression: ast.expr, name: str) -> bool:
    return any(isinstance(node, ast.Name) and node.id == name for node in ast.walk(expression))


def exported_names(module: ast.Module) -> list[tuple[str, int]] | None:
    """List the entries of `__all__` with their lines. Return None if there is none, or it is computed."""
    exports: list[tuple[str, int]] | None = None
    for statement in _module_level(module.body):
        match statement:
            case ast.Assign([ast.Name("__all__")], value) | ast.AnnAssign(
                ast.Name("__all__"), _, ast.expr() as value
            ):
                exports = _entries(value, exports)
            case ast.AugAssign(ast.Name("__all__"), ast.Add(), value) | ast.Expr(
                ast.Call(ast.Attribute(ast.Name("__all__"), "extend" | "append"), [value])
            ) if exports is not None:
                exports += _entries(value, exports) or []
            case ast.Expr(ast.Call(ast.Attribute(ast.Name("__all__"), "remove"), [ast.Constant(removed)])) if (
                exports
            ):
                exports = [entry for entry in exports if entry[0] != removed]
    return exports


def _module_level(statements: list[ast.stmt]) -> Iterator[ast.stmt]:
    for statement in statements:
        yield statement
        if isinstance(statement, ast.If | ast.Try):
            yield from _module_level([*statement.body, *statement.orelse])


def _entries(value: ast.expr, so_far: list[tuple[str, int]] | None) -> list[tuple[str, int]] | None:
    match value:
        case ast.Constant(str(name)):
            return [(name, value.lineno)]
        case ast.Name("__all__"):
            return list(so_far or ())
        case ast.Attribute(_, "__all__"):
            return [(ast.unparse(value), value.lineno)]
        case ast.Starred(inner) | ast.Call(ast.Name("list" | "tuple" | "sorted"), [inner]):
            return _entries(inner, so_far)
        case ast.BinOp(left, ast.Add(), right):
            parts = [left, right]
        case ast.List(parts) | ast.Tuple(parts):
            pass
        case _:
            return None
    entries = [_entries(part, so_far) for part in parts]
    return None if None in entries else [entry for listed in entries for entry in listed or ()]


def without_type_parameters(code: str) -> tuple[str, dict[int, str]]:
    """Respell `type X = …`, `class C[T]` and `def f[T]` for Python 3.11. Also return each `[T]` by its line."""
    by_line = {}

    def respell(found: re.Match[str]) -> str:
        parameters = found["parameters"] or found["alias_parameters"] or ""
        by_line[code.count("\n", 0, found.start()) + 1] = " ".join(parameters.split())
        start = found["start"] or f"{found['indent']}{found['alias']}: TypeAlias ="
        return start + "\\\n" * parameters.count("\n")

    return _GENERIC.sub(respell, code), by_line
