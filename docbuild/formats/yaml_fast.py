"""Read the everyday part of YAML, which has a key or an item on each line, without loading libyaml.

Whatever else a text holds, and every fault, is left to `yaml_events`.
"""

import re
from typing import Any

from docbuild.formats.fast_path import FastPathMiss
from docbuild.formats.yaml_scalars import NUMBER_STARTS, WORDS, plain_value, usual_spelling
from docbuild.system.limits import MAX_DEPTH

_LINE = re.compile(r"^( *+)(- ++|-$)?(?:([\w$][\w.$/-]{0,200}+):(?: ++|$))?(?:#.*|(.*))", re.M | re.A)
_INDICATORS = frozenset("-?:,[]{}#&*!|>'\"%@`")
_MAY_BE_NO_TEXT = _INDICATORS | NUMBER_STARTS


def read_lines(text: str) -> Any:
    """Give the value of a YAML text. Raises FastPathMiss.

    It is one loop with no calls for an ordinary line, since that is where its gain comes from.
    """
    if not text.replace("\n", "").isprintable():
        raise FastPathMiss
    root: list[Any] = [None]
    # The list or mapping that is being filled, the column of its items, and the same for those around it.
    holder: Any = root
    level = -1
    outer: list[tuple[Any, int]] = []
    # The place in `holder` whose value may follow on the next lines.
    slot: Any = 0
    for indent, dash, key, rest in _LINE.findall(text):
        column = len(indent)
        if dash:
            if slot is not None and (column > level or (column == level and type(holder) is dict)):
                outer.append((holder, level))
                holder[slot] = []
                holder = holder[slot]
                level = column
            else:
                while level > column:
                    holder, level = outer.pop()
                if level != column or type(holder) is not list:
                    raise FastPathMiss
            slot = len(holder)
            holder.append(None)
            column += len(dash)
        if key:
            if slot is not None and column > level:
                outer.append((holder, level))
                holder[slot] = {}
                holder = holder[slot]
                level = column
            else:
                while level > column or (level == column and type(holder) is list):
                    holder, level = outer.pop()
                if level != column or key in holder:
                    raise FastPathMiss
            slot = key
        elif not dash:
            if rest:
                raise FastPathMiss
            continue
        if not rest:
            holder[slot] = None
            if len(outer) > MAX_DEPTH // 2:
                raise FastPathMiss
        elif rest[0] in _MAY_BE_NO_TEXT or rest[-1] in " :" or rest in WORDS or ": " in rest or " #" in rest:
            holder[slot] = _scalar(rest)
            slot = None
        else:
            holder[slot] = rest
            slot = None
    return root[0]


def _scalar(written: str) -> Any:
    written = written.rstrip(" ")
    first = written[0]
    inner = written[1:-1]
    if len(written) > 1 and first == written[-1]:
        if first == "'" and "'" not in inner.replace("''", ""):
            return inner.replace("''", "'")
        if first == '"' and '"' not in inner and "\\" not in inner:
            return inner
    if written in ("[]", "{}"):
        return [] if first == "[" else {}
    written = written.partition(" #")[0].rstrip(" ")
    if first in _INDICATORS or written[-1] == ":" or ": " in written:
        raise FastPathMiss
    value = plain_value(written)
    if value is not None and usual_spelling(value) != written:
        raise FastPathMiss
    return value
