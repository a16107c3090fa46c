"""Tell what sort of class a class is, and how it is called."""

import ast
import re

from docbuild.sources.python.library import Library
from docbuild.sources.python.model import Definition, Parameter, ParameterKind, Signature, last_name

_ENUMS = ("Enum", "IntEnum", "StrEnum", "Flag", "IntFlag", "ReprEnum")
# Classes with one of these get an `__init__` from their fields.
_RECORD_DECORATORS = ("dataclass", "define", "frozen", "mutable", "s", "attrs")
_RECORD_BASES = ("NamedTuple", "Struct", "BaseModel")
_FIELD_FUNCTIONS = ("field", "Field", "ib", "attrib")


def sort_of(library: Library, cls: Definition) -> str:
    """Return `enum`, `protocol`, `exception`, `dataclass` or `class`."""
    foreign = [last_name(base) for base in library.foreign_bases(cls)]
    if any(name in _ENUMS for name in foreign):
        return "enum"
    if any(last_name(base) == "Protocol" for base in cls.bases):
        return "protocol"
    if any(re.search("(Error|Exception|Warning|Interrupt|Exit)$", name) for name in foreign):
        return "exception"
    return "dataclass" if cls.decorator("dataclass") else "class"


def constructor_of(library: Library, cls: Definition) -> Definition | None:
    """Find the `__init__` or `__new__` that makes a class's objects, or make the one that its fields imply."""
    for owner in (cls, *library.ancestors(cls)):
        for name in ("__init__", "__new__"):
            if name in owner.members and owner.members[name].signature:
                return owner.members[name]
        if _is_record(library, owner):
            signature = Signature([Parameter("self"), *_field_parameters(library, owner)])
            return Definition("function", f"{owner.path}.__init__", scope=owner.scope, signature=signature)
    return None


def _is_record(library: Library, cls: Definition) -> bool:
    if decorator := cls.decorator(*_RECORD_DECORATORS):
        return _keywords(decorator).get("init") != "False"
    return any(last_name(base) in _RECORD_BASES for base in library.foreign_bases(cls))


def _field_parameters(library: Library, cls: Definition) -> list[Parameter]:
    parameters: dict[str, Parameter] = {}
    is_model = any(last_name(base) == "BaseModel" for base in library.foreign_bases(cls))
    for owner in reversed([cls, *library.ancestors(cls)]):
        if not _is_record(library, owner):
            continue
        decorator = owner.decorator(*_RECORD_DECORATORS) or ""
        by_keyword = is_model or "kw_only=True" in owner.bases or _keywords(decorator).get("kw_only") == "True"
        for name, member in owner.members.items():
            if last_name(member.annotation) == "KW_ONLY":
                by_keyword = True
            elif _is_field(member) and (parameter := _parameter(member, by_keyword)):
                # attrs takes a private field under its name without the underscore.
                if decorator and last_name(decorator) != "dataclass":
                    parameter.name = name.lstrip("_")
                parameters[name] = parameter
    return sorted(parameters.values(), key=lambda parameter: parameter.kind == "keyword-only")


def _is_field(member: Definition) -> bool:
    if member.kind != "attribute" or "class variable" in member.labels or "set in init" in member.labels:
        return False
    return bool(member.annotation) or is_field_call(member.value)


def is_field_call(value: str) -> bool:
    return value.endswith(")") and last_name(value) in _FIELD_FUNCTIONS


def _parameter(member: Definition, by_keyword: bool) -> Parameter | None:
    options = _keywords(member.value) if is_field_call(member.value) else {}
    if options.get("init") == "False":
        return None
    by_keyword = options.get("kw_only", str(by_keyword)) == "True"
    annotation = re.sub(r"^(?:\w+\.)?InitVar\[(.*)\]$", r"\1", member.annotation)
    kind: ParameterKind = "keyword-only" if by_keyword else "positional or keyword"
    return Parameter(member.name, kind, annotation, default_of(member.value))


def default_of(value: str) -> str:
    """Return a field's default, which may stand within a call such as `field(default=1)`."""
    if not is_field_call(value):
        return value
    options = _keywords(value)
    if factory := options.get("default_factory") or options.get("factory"):
        return factory.removeprefix("lambda: ") if factory.startswith("lambda") else f"{factory}()"
    default = options.get("default") or options.get("0", "")
    return "" if default == "..." else default


def _keywords(call: str) -> dict[str, str]:
    """Return the source of each argument of a call: by its keyword, or by its position as in `"0"`."""
    try:
        node = ast.parse(call, mode="eval").body
    except (SyntaxError, ValueError):
        return {}
    if not isinstance(node, ast.Call):
        return {}
    by_position = {str(index): ast.unparse(argument) for index, argument in enumerate(node.args)}
    return by_position | {keyword.arg or "": ast.unparse(keyword.value) for keyword in node.keywords}


def deprecation_of(definition: Definition) -> str | None:
    """Return the message of a `@deprecated` decorator, which may be empty, or None if there is none."""
    decorator = definition.decorator("deprecated")
    if decorator is None:
        return None
    arguments = _keywords(decorator)
    written = next((arguments[key] for key in ("0", "message", "reason", "details") if key in arguments), "")
    try:
        return str(ast.literal_eval(written))
    except (SyntaxError, ValueError):
        return ""
