"""Write the declaration of a class, a function or a value, with each known name in it as a cross reference."""

import re
from html import unescape

from docbuild.sources.python.classes import default_of
from docbuild.sources.python.model import Definition, Parameter, Signature, last_name
from docbuild.sources.python.names import Scope, plain

_SHOWN_DECORATORS = (
    "staticmethod", "classmethod", "abstractmethod", "final", "contextmanager", "asynccontextmanager", "dataclass",
    "runtime_checkable",
)  # fmt: skip
_MAX_LINE_LENGTH = 72
_MAX_VALUE_LENGTH = 240
_MAX_TYPE_LENGTH = 2000
_LOOKS_LIKE_A_TYPE = re.compile(r"""(?!\[)(?:[\w.\[\],|\s]|'[^']*'|\(\))+""")


def _decorators(definition: Definition) -> str:
    names = [last_name(written) for written in definition.decorators]
    return "".join(f"@{name}\n" for name in dict.fromkeys(names) if name in _SHOWN_DECORATORS)


def class_declaration(name: str, cls: Definition, scope: Scope) -> str:
    bases = ", ".join(scope.linked(base) for base in cls.bases)
    return f"{_decorators(cls)}class **{name}**{scope.linked(cls.type_parameters)}" + (
        f"({bases})" if bases else ""
    )


def shown_parameters(function: Definition, signature: Signature, *, is_method: bool) -> list[Parameter]:
    """List the parameters that a caller passes, so without `self` or `cls`."""
    parameters = signature.parameters
    is_bound = is_method and not function.decorator("staticmethod")
    return parameters[1:] if is_bound and parameters and "variadic" not in parameters[0].kind else parameters


def function_declarations(name: str, function: Definition, scope: Scope, *, is_method: bool) -> list[str]:
    """Write a function's overloads, or else its one signature. A constructor is written as a call of its class."""
    is_constructor = function.name in ("__init__", "__new__")
    start = f"**{name}**"
    if not is_constructor:
        start = f"{_decorators(function)}{'async ' if 'async' in function.labels else ''}def {start}"
    declarations = []
    for signature in function.overloads or filter(None, [function.signature]):
        parameters = _parameter_list(shown_parameters(function, signature, is_method=is_method), scope)
        opening = f"{start}{scope.linked(signature.type_parameters)}("
        closing = f") -&gt; {scope.linked(signature.returns)}" if signature.returns and not is_constructor else ")"
        declaration = opening + ", ".join(parameters) + closing
        if parameters and _length(declaration.rpartition("\n")[2]) > _MAX_LINE_LENGTH:
            declaration = opening + "".join(f"\n    {parameter}," for parameter in parameters) + f"\n{closing}"
        declarations.append(declaration)
    return declarations


def _parameter_list(parameters: list[Parameter], scope: Scope) -> list[str]:
    written = []
    previous = ""
    for parameter in parameters:
        if previous == "positional-only" and parameter.kind != previous:
            written.append("/")
        if parameter.kind == "keyword-only" and previous not in ("keyword-only", "variadic positional"):
            written.append(plain("*"))
        text = plain(parameter.starred_name)
        if parameter.annotation:
            text += f": {scope.linked(parameter.annotation)}"
        if parameter.default:
            text += (" = " if parameter.annotation else "=") + _value(parameter.default, scope)
        written.append(text)
        previous = parameter.kind
    return [*written, "/"] if previous == "positional-only" else written


def _length(markup: str) -> int:
    return len(unescape(re.sub(r"<xref:[^?]*\?text=([^>]*)>|\*\*", r"\1", markup)))


def _value(source: str, scope: Scope) -> str:
    if len(source) > _MAX_VALUE_LENGTH:
        return plain(source[: _MAX_VALUE_LENGTH // 2]) + " …"
    return scope.linked(source, is_type=False)


def is_type_alias(definition: Definition) -> bool:
    """Tell whether a module's value is a type. With no annotation, its name and the look of its value decide."""
    if definition.kind != "attribute":
        return definition.kind == "type alias"
    name = definition.name
    value = definition.value
    if definition.annotation or not name[0].isupper() or len(value) > _MAX_TYPE_LENGTH:
        return False
    if last_name(value) in ("NewType", "Union", "Optional", "Literal", "Callable", "Annotated"):
        return True
    return not name.isupper() and value[:1].isalpha() and bool(_LOOKS_LIKE_A_TYPE.fullmatch(value))


def value_declaration(name: str, definition: Definition, linked_type: str, scope: Scope) -> str:
    """Write an attribute, a property or a type alias."""
    declaration = f"{_decorators(definition)}**{name}**{scope.linked(definition.type_parameters)}"
    if is_type_alias(definition):
        return f"{declaration} = {scope.linked(definition.value, is_type=last_name(definition.value) != 'NewType')}"
    if linked_type:
        declaration += f": {linked_type}"
    value = "" if "set in init" in definition.labels else default_of(definition.value)
    return f"{declaration} = {_value(value, scope)}" if value not in ("", "...") else declaration
