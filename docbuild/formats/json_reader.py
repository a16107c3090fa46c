"""JSON as people write it: with comments and trailing commas."""

import json
import re

from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import Location
from docbuild.formats.data import Data
from docbuild.formats.yaml_reader import parse_yaml

_STRING = r'"(?:[^"\\]|\\.)*"?'
_COMMENT = re.compile(rf"({_STRING})|//[^\n]*|/\*.*?(?:\*/|\Z)", re.S)
_TRAILING_COMMA = re.compile(rf"({_STRING})|,(?=\s*[\]}}])", re.S)
_HALF_A_PAIR = re.compile(r"\\u[dD][89a-fA-F]")


def parse_json(text: str, file: str, code: Code, *, exact: bool = False) -> Data:
    """Raises a Problem with `code`. Unless `exact`, an integer that may not fit in the cache becomes a float."""
    text = strict_json(text)
    try:
        value = json.loads(text, strict=False, parse_int=_exact_integer if exact else _integer, parse_constant=str)
        if _HALF_A_PAIR.search(text):
            value = json.loads(json.dumps(value, ensure_ascii=False).encode(errors="replace"))
    except json.JSONDecodeError as error:
        message = error.msg[0].lower() + error.msg[1:].removesuffix(" starting at").removesuffix(" at")
        raise code.problem(Location(file, error.lineno, error.colno), f"invalid JSON: {message}") from None
    except RecursionError:
        raise code.problem(Location(file), "invalid JSON: values are nested too deeply") from None
    return Data(value, text, file)


def strict_json(text: str) -> str:
    """With spaces for comments and trailing commas."""
    return _TRAILING_COMMA.sub(_blank, _COMMENT.sub(_blank, text))


def is_yaml(file: str) -> bool:
    return file.lower().endswith((".yml", ".yaml"))


def parse_json_or_yaml(text: str, file: str, code: Code, *, exact: bool = False) -> Data:
    """Parse by the file's extension."""
    return parse_yaml(text, file, code) if is_yaml(file) else parse_json(text, file, code, exact=exact)


def liberties(text: str) -> tuple[list[int], list[int]]:
    """The offsets of the comments and of the trailing commas."""
    comments = [found.start() for found in _COMMENT.finditer(text) if not found[1]]
    bare = _COMMENT.sub(_blank, text) if comments else text
    return comments, [found.start() for found in _TRAILING_COMMA.finditer(bare) if not found[1]]


def _blank(match: re.Match[str]) -> str:
    # Spaces keep every later position true.
    return match[1] or re.sub(r"[^\n]", " ", match[0])


def _integer(digits: str) -> int | float:
    return int(digits) if len(digits) < 19 else float(digits)


def _exact_integer(digits: str) -> int | float:
    # Python refuses to convert thousands of digits.
    return int(digits) if len(digits) < 4000 else float(digits)
