"""JSON as people write it: with comments and trailing commas."""

import json
import math
import re
from typing import Any

from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import Finding, FindingSink, Location, discard_finding
from docbuild.formats.nesting import is_deeper_than
from docbuild.formats.parsed_file import ParsedFile, repeated_key
from docbuild.formats.text import line_and_column, lines_and_columns, pasting_advice
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.limits import MAX_DEPTH

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_COMMENT = lazy_pattern(rf"({_STRING})|//[^\n]*|/\*.*?(?:\*/|\Z)", re.S)
_TRAILING_COMMA = lazy_pattern(rf"({_STRING})|,(?=\s*[\]}}])", re.S)
_BRACKET = lazy_pattern(rf"{_STRING}|([\[{{])|([\]}}])", re.S)
_KEY_OR_BRACE = lazy_pattern(rf"(?P<key>{_STRING})(?P<colon>\s*+:)?|[{{}}]", re.S)
_HALF_A_PAIR = lazy_pattern(r"\\u[dD][89a-fA-F]")


def parse_json(
    text: str, file: str, code: Code, *, exact: bool = False, report: FindingSink = discard_finding
) -> ParsedFile:
    """Parse JSON, and report each key that is repeated. Raises FindingError with `code`.

    Unless `exact` is set, an integer that may not fit in the cache becomes a float.
    """
    has_repeats = False

    def make_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal has_repeats
        members = dict(pairs)
        if len(members) < len(pairs):
            has_repeats = True
        return members

    decoder = json.JSONDecoder(
        strict=False,
        parse_int=_exact_integer if exact else _integer,
        parse_float=_float,
        parse_constant=str,
        object_pairs_hook=make_object,
    )
    value, text = _decode(decoder, text, file, code)
    if "\\u" in text and _HALF_A_PAIR.search(text):
        # Half of a surrogate pair could not be written to any file.
        value = json.loads(json.dumps(value, ensure_ascii=False).encode(errors="replace"))
    parsed = ParsedFile(value, text, file, repeats=repeated_key_findings(text, file) if has_repeats else ())
    parsed.report_repeats(report)
    return parsed


def _decode(decoder: json.JSONDecoder, text: str, file: str, code: Code) -> tuple[Any, str]:
    """Give the value, and the text as strict JSON."""
    try:
        try:
            value = decoder.decode(text)
        except json.JSONDecodeError:
            text = strict_json(text)
            value = decoder.decode(text)
        if not is_deeper_than(value, MAX_DEPTH + 1):
            return value, text
    except json.JSONDecodeError as error:
        message = error.msg[0].lower() + error.msg[1:].removesuffix(" starting at").removesuffix(" at")
        place = Location(file, error.lineno, error.colno)
        advice = pasting_advice(text, error.lineno) or _advice(text, error.pos)
        raise code.exception(place, f"invalid JSON: {message}", advice) from None
    except RecursionError:
        pass
    place = Location(file, *line_and_column(text, _first_too_deep(strict_json(text))))
    raise code.exception(place, f"invalid JSON: values are nested more than {MAX_DEPTH} deep")


def repeated_key_findings(text: str, file: str) -> tuple[Finding, ...]:
    """Make a warning for each key that an object of valid, strict JSON has for a second time."""
    # The keys of each object that is open.
    objects: list[set[str]] = []
    repeats: list[re.Match[str]] = []
    for found in _KEY_OR_BRACE.finditer(text):
        if found[0] == "{":
            objects.append(set())
        elif found[0] == "}":
            objects.pop()
        elif found["colon"]:
            key = json.loads(found["key"], strict=False) if "\\" in found[0] else found["key"][1:-1]
            if key in objects[-1]:
                repeats.append(found)
            objects[-1].add(key)
    places = lines_and_columns(text, (found.start() for found in repeats))
    return tuple(
        repeated_key(found["key"][1:-1], Location(file, line, column, len(found["key"])))
        for found, (line, column) in zip(repeats, places, strict=True)
    )


def _advice(text: str, offset: int) -> str | None:
    found = text[offset : offset + 1]
    if not text.strip():
        return "the file is empty"
    if found and found in "'“”„‘’":
        return 'JSON takes only straight double quotes, `"`'
    if found == "\\":
        return "write a backslash twice, or use `/` in a path"
    return f"remove the invisible character U+{ord(found):04X}" if not found.isprintable() else None


def _first_too_deep(text: str) -> int:
    depth = 0
    for found in _BRACKET.finditer(text):
        if found[1]:
            depth += 1
        elif found[2]:
            depth -= 1
        if depth > MAX_DEPTH + 1:
            return found.start()
    return 0


def strict_json(text: str) -> str:
    """Replace comments and trailing commas with spaces."""
    return _TRAILING_COMMA.sub(_blank, _COMMENT.sub(_blank, text))


def is_yaml(file: str) -> bool:
    return file.lower().endswith((".yml", ".yaml"))


def parse_json_or_yaml(
    text: str, file: str, code: Code, *, exact: bool = False, report: FindingSink = discard_finding
) -> ParsedFile:
    """Parse by the file's extension."""
    if is_yaml(file):
        return parse_yaml(text, file, code, report=report)
    return parse_json(text, file, code, exact=exact, report=report)


def find_jsonc_extensions(text: str) -> tuple[list[int], list[int]]:
    """Give the offsets of the comments and of the trailing commas."""
    comments = [found.start() for found in _COMMENT.finditer(text) if not found[1]]
    bare = _COMMENT.sub(_blank, text) if comments else text
    return comments, [found.start() for found in _TRAILING_COMMA.finditer(bare) if not found[1]]


def _blank(match: re.Match[str]) -> str:
    # Spaces keep every later position true.
    return match[1] or re.sub(r"[^\n]", " ", match[0])


def _float(digits: str) -> float | str:
    # As in YAML, what does not fit a machine number stays as typed.
    value = float(digits)
    return digits if math.isinf(value) else value


def _integer(digits: str) -> int | float | str:
    return int(digits) if len(digits) < 19 else _float(digits)


def _exact_integer(digits: str) -> int | float | str:
    # Python refuses to convert thousands of digits.
    return int(digits) if len(digits) < 4000 else _float(digits)
