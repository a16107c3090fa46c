"""Read a C# file."""

import re
from collections.abc import Iterable

from docbuild.sources.csharp.syntax.declarations import read_block
from docbuild.sources.csharp.syntax.lexing import COMMENT, LITERAL
from docbuild.sources.csharp.syntax.model import Clues, NamespaceBlock, SourceUnit, SyntaxFault
from docbuild.sources.csharp.syntax.preprocessor import preprocess
from docbuild.sources.csharp.syntax.recovery import fault_line, repair
from docbuild.sources.csharp.syntax.tree import parse

# A capitalized name that is no member's: one before a variable, a type argument, a static member, or after `new`.
_TYPE_LIKE_NAME = re.compile(
    r"(?<![\w.])[A-Z]\w*+(?=[?\[\]]*+ [\w@]|[<>]|\.[A-Z])|(?<=new )[A-Z]\w*|(?<=\[)[A-Z]\w*"
)
# The text after the colon of a type's declaration. The limits keep the search linear.
_BASE_LIST = re.compile(r"(?:class|struct|interface|record) \w++[^:;{}/]{0,500}+:([^;{}/]{1,500})")
_UNQUALIFIED_NAME = re.compile(r"(?<![\w.])[A-Z]\w*")
_ASYNC_VARIABLE = re.compile(rf"{COMMENT}|{LITERAL}|(?<![\w@])async(?=\s*[,);:&|=!.?\]}}])")
_NULLABLE_VARIABLE = re.compile(r"\? (\w+)")
_PASSED_IN = re.compile(r"[(,] ?in ([A-Z]\w*) \w")
_LAST_NAME = re.compile(r"[A-Z]\w*\Z")
_ENABLES_NULLABLE = re.compile(r"#\s*nullable\s+enable")
_MAX_NAME_LENGTH = 80


def read_source(text: str, symbols: Iterable[str]) -> SourceUnit:
    """Read the declarations of a file, with `symbols` defined for its `#if`s."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    try:
        root, faults = _read_declarations(preprocess(text, symbols))
    except RecursionError:
        root = NamespaceBlock("")
        faults = [SyntaxFault(1, loses_item=True)]
    return SourceUnit(root, faults, _find_clues(text))


def _read_declarations(code: str) -> tuple[NamespaceBlock, list[SyntaxFault]]:
    tree = parse(code)
    if tree.has_error and "async" in code:
        # The grammar trips over a variable named `async`, and not over `@async`, which means the same.
        code = _ASYNC_VARIABLE.sub(lambda found: "@async" if found[0] == "async" else found[0], code)
        tree = parse(code)
    if not tree.has_error:
        return read_block(tree), []
    repaired, faults = repair(code)
    tree = parse(repaired)
    if tree.has_error:
        # Each declaration is sound, and they are not together. What the parser makes of that cannot be trusted.
        return NamespaceBlock(""), [*faults, SyntaxFault(fault_line(tree), loses_item=True)]
    return read_block(tree), faults


def _find_clues(text: str) -> Clues:
    # Only a struct gains from being passed with `in`.
    value_types = set(_PASSED_IN.findall(text))
    if ".HasValue" in text or ".Value" in text:
        unwrapped = set(re.findall(r"\b(\w++)\.(?:HasValue|Value|GetValueOrDefault)\b", text))
        for variable in _NULLABLE_VARIABLE.finditer(text):
            if variable[1] in unwrapped:
                start = max(variable.start() - _MAX_NAME_LENGTH, 0)
                value_types.update(_LAST_NAME.findall(text, start, variable.start()))
    names = set(_TYPE_LIKE_NAME.findall(text))
    for bases in _BASE_LIST.findall(text):
        names.update(_UNQUALIFIED_NAME.findall(bases))
    return Clues(sorted(names), sorted(value_types), bool(_ENABLES_NULLABLE.search(text)))
