"""The checks that a record and its statements share."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from docbuild.compat.rulebook import Rulebook
from docbuild.compat.versions import Platform
from docbuild.compat.written import WrittenRecord
from docbuild.diagnostics import codes
from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.pointer import ValuePath

ERROR = codes.INVALID_COMPAT_DATA
WARNING = codes.QUESTIONABLE_COMPAT_DATA
STYLE = codes.COMPAT_DATA_STYLE

_CODE_SPAN = re.compile(r"(`+).*?\1")
_START_TAG = re.compile(r"<([A-Za-z][\w-]*)[^<>]*>")


class FieldCheck:
    """Checks fields of one record as it is written. Every path starts at that record.

    Values of the wrong type are passed over, since the model refuses them.
    """

    def __init__(
        self, written: WrittenRecord, rules: Rulebook, platforms: Mapping[str, Platform], report: FindingSink
    ) -> None:
        self._written = written
        self._rules = rules
        self._platforms = platforms
        self._report = report
        self._known_browsers = platforms or rules.browsers

    def _fault(
        self, code: Code, path: ValuePath, message: str, help: str | None = None, *, key: bool = False
    ) -> None:
        self._report(code.at(self._written.locate(*path, key=key), message, help))

    def _check_keys(self, value: dict[str, Any], allowed: Sequence[str], path: ValuePath) -> None:
        for key in value:
            if key not in allowed:
                self._fault(
                    ERROR, (*path, key), f"`{key}` is not a field here", did_you_mean(key, allowed), key=True
                )

    def _check_markup(self, value: Any, path: ValuePath) -> None:
        """Report the first element of each text that is not allowed there."""
        for text, text_path in strings_with_paths(value, path):
            for name in _START_TAG.findall(_CODE_SPAN.sub("", text)):
                if name.lower() not in self._rules.elements:
                    message = f"`<{name}>` is not allowed, and is shown as text"
                    self._fault(WARNING, text_path, message, "write `&lt;` for a `<`")
                    break


def items_with_paths(value: Any, path: ValuePath) -> list[tuple[Any, ValuePath]]:
    """List the items of a field that holds one value or a list of them."""
    if isinstance(value, list):
        return [(item, (*path, index)) for index, item in enumerate(value)]
    return [(value, path)]


def strings_with_paths(value: Any, path: ValuePath) -> list[tuple[str, ValuePath]]:
    return [(item, item_path) for item, item_path in items_with_paths(value, path) if isinstance(item, str)]
