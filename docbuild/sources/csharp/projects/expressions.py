"""Evaluate MSBuild's `$(Property)` and `Condition`. A function that is not known here gives an empty string."""

import operator
import posixpath
import re
from collections.abc import Callable

from docbuild.plugins import Inputs
from docbuild.sources.csharp.projects.frameworks import is_compatible, read_framework
from docbuild.sources.csharp.projects.paths import find_above, find_files, full_path, resolve

_INNERMOST_REFERENCE = re.compile(r"\$\(((?:[^()$]|\$(?!\()|\((?:[^()$]|\$(?!\())*+\))*+)\)")
_STATIC_CALL = re.compile(r"\[[\w.]+\]::(\w+)(?:\((.*?)\))?(?=\.\w+\(|\Z)", re.S)
_METHOD_CALL = re.compile(r"\.(\w+)\((.*?)\)", re.S)
_ARGUMENT = re.compile(r"""\s*+(?:'([^']*)'|"([^"]*)"|`([^`]*)`|([^,]+))\s*+,?""")
_CONDITION_TOKEN = re.compile(r"'[^']*'|[=!<>]=|[<>!()]|[^\s'=!<>()]+")
_ORDERINGS: dict[str, Callable[[tuple[int, ...], tuple[int, ...]], bool]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "versionlessthan": operator.lt, "versionlessthanorequals": operator.le, "versionequals": operator.eq,
    "versiongreaterthan": operator.gt, "versiongreaterthanorequals": operator.ge,
}  # fmt: skip
_MAX_NESTING = 10
# A property that repeats itself doubles with each definition.
_MAX_LENGTH = 100_000


class Expressions:
    """Evaluates the expressions in the files of one project, by its properties so far."""

    def __init__(self, inputs: Inputs, properties: dict[str, str]) -> None:
        """`properties` are by their names in lower case."""
        self._inputs = inputs
        self._properties = properties

    def expand(self, text: str) -> str:
        for _ in range(_MAX_NESTING):
            if "$(" not in text:
                break
            text = _INNERMOST_REFERENCE.sub(lambda found: self._value(found[1].strip()), text)[:_MAX_LENGTH]
        return text

    def holds(self, condition: str) -> bool:
        if not condition.strip():
            return True
        # The next token is the last, where it is cheap to take.
        return self._either(_CONDITION_TOKEN.findall(self.expand(condition))[::-1])

    def _value(self, reference: str) -> str:
        static_call = _STATIC_CALL.match(reference)
        if static_call:
            value = self._call_function(static_call[1].lower(), _arguments(static_call[2] or ""))
            methods = reference[static_call.end() :]
        else:
            name, dot, methods = reference.partition(".")
            value = self._properties.get(name.lower(), "")
            methods = dot + methods
        for method, arguments in _METHOD_CALL.findall(methods):
            value = _call_method(value, method.lower(), _arguments(arguments))
        return value

    def _call_function(self, name: str, arguments: list[str]) -> str:
        first, second, *_ = [*arguments, "", ""]
        framework = read_framework(first)
        match name:
            case "getpathoffileabove":
                start = second or self._properties["msbuildthisfiledirectory"]
                found = find_above(self._inputs, self._path(start), first)
                return full_path(found) if found else ""
            case "getdirectorynameoffileabove":
                found = find_above(self._inputs, self._path(first), second)
                return full_path(posixpath.dirname(found) or ".") if found else ""
            case "combine" | "getfullpath" | "normalizepath":
                return full_path(self._path("/".join(arguments)))
            case "normalizedirectory" | "ensuretrailingslash":
                return full_path(self._path("/".join(arguments))) + "/"
            case "valueordefault":
                return first or second
            case "istargetframeworkcompatible":
                wanted = read_framework(second)
                return str(bool(framework and wanted and is_compatible(framework, wanted)))
            case "gettargetframeworkidentifier" if framework:
                return framework.family
            case "gettargetframeworkversion" if framework:
                return ".".join(map(str, framework.version))
            case "gettargetplatformidentifier" if framework:
                return framework.platform
        if name in _ORDERINGS:
            return str(_ORDERINGS[name](_version(first), _version(second)))
        return ""

    def _path(self, written: str) -> str:
        return resolve(resolve("", self._properties["msbuildprojectdirectory"]), written)

    def _either(self, tokens: list[str]) -> bool:
        value = self._both(tokens)
        while _take(tokens, "or"):
            value = self._both(tokens) or value
        return value

    def _both(self, tokens: list[str]) -> bool:
        value = self._comparison(tokens)
        while _take(tokens, "and"):
            value = self._comparison(tokens) and value
        return value

    def _comparison(self, tokens: list[str]) -> bool:
        if _take(tokens, "!"):
            return not self._comparison(tokens)
        if _take(tokens, "("):
            value = self._either(tokens)
            _take(tokens, ")")
            return value
        left = _operand(tokens)
        if _take(tokens, "("):
            argument = _operand(tokens)
            _take(tokens, ")")
            return self._exists(argument) if left.lower() == "exists" else argument.endswith(("/", "\\"))
        if _take(tokens, "=="):
            return left.lower() == _operand(tokens).lower()
        if _take(tokens, "!="):
            return left.lower() != _operand(tokens).lower()
        if tokens and tokens[-1] in _ORDERINGS:
            compare = _ORDERINGS[tokens.pop()]
            return compare(_version(left), _version(_operand(tokens)))
        return left.lower() in ("true", "on", "yes")

    def _exists(self, written: str) -> bool:
        if not written:
            return False
        # In an `Import`, a relative path starts at the file that has it.
        paths = [self._path(written), resolve(resolve("", self._properties["msbuildthisfiledirectory"]), written)]
        return any(find_files(self._inputs, path) or find_files(self._inputs, f"{path}/*") for path in paths)


def _take(tokens: list[str], wanted: str) -> bool:
    if tokens and tokens[-1].lower() == wanted:
        tokens.pop()
        return True
    return False


def _operand(tokens: list[str]) -> str:
    """Take a value. A property that is empty and has no quotes leaves no token."""
    if not tokens or tokens[-1].lower() in ("==", "!=", ")", "and", "or"):
        return ""
    return tokens.pop().strip("'")


def _arguments(text: str) -> list[str]:
    return ["".join(forms).strip() for forms in _ARGUMENT.findall(text)]


def _call_method(value: str, method: str, arguments: list[str]) -> str:
    first, second, *_ = [*arguments, "", ""]
    match method:
        case "startswith":
            return str(value.startswith(first))
        case "endswith":
            return str(value.endswith(first))
        case "contains":
            return str(first in value)
        case "equals":
            return str(value == first)
        case "replace" if first and len(value) * len(second) < _MAX_LENGTH:
            return value.replace(first, second)
        case "tolower" | "tolowerinvariant":
            return value.lower()
        case "toupper" | "toupperinvariant":
            return value.upper()
        case "trim":
            return value.strip(first or None)
        case "trimstart":
            return value.lstrip(first or None)
        case "trimend":
            return value.rstrip(first or None)
    return ""


def _version(text: str) -> tuple[int, ...]:
    numbers = [int(number) for number in re.findall(r"\d{1,9}", text)]
    return tuple([*numbers, 0, 0, 0, 0][:4])
