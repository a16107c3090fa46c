"""Models as bytes, for the cache and for digests. Data only: reading it back runs no code."""

import hashlib
from typing import Any

import msgspec


class Html(str):
    """Finished markup, which may hold symbolic links. Every other string in a model is text."""

    __slots__ = ()

    def __html__(self) -> "Html":
        return self


class Address(str):
    """A model's value that is one symbolic link, and becomes plain text when it is resolved."""

    __slots__ = ()


_KINDS: tuple[type[str], ...] = (Html, Address)
_ENCODER = msgspec.msgpack.Encoder(
    enc_hook=lambda value: msgspec.msgpack.Ext(_KINDS.index(type(value)), value.encode())
)


def pack(value: object) -> bytes:
    return _ENCODER.encode(value)


def unpack(data: bytes, shape: Any) -> Any:
    """Raises ValueError unless the data has the type `shape`."""
    try:
        return msgspec.msgpack.decode(data, type=shape, ext_hook=lambda kind, text: _KINDS[kind](text, "utf-8"))
    except (msgspec.DecodeError, IndexError) as error:
        raise ValueError(str(error)) from None


def digest(value: object) -> str:
    """A name for the value's content."""
    return hashlib.sha256(value if isinstance(value, bytes) else pack(value)).hexdigest()[:32]
