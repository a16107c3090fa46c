"""Read the JSON files that docbuild keeps on a target. Every later release must still read them."""

from typing import TypeVar

import msgspec
from msgspec import Struct

from docbuild.publish.failure import failure

T = TypeVar("T")


class _FormatHeader(Struct):
    format: int


def read_stored(data: bytes, name: str, shape: type[T], newest: int, advice: str) -> T:
    """Parse a file whose format is at most `newest`. Raises FindingError, with `advice` if it is damaged."""
    try:
        number = msgspec.json.decode(data, type=_FormatHeader).format
        if number > newest:
            message = f"`{name}` on the target has format {number}, and this docbuild reads up to format {newest}"
            raise failure(message, "upgrade docbuild")
        return msgspec.json.decode(data, type=shape)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise failure(f"`{name}` on the target is damaged, or is another tool's: {error}", advice) from None
