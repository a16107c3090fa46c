"""Turn models into bytes, for the cache and for digests. Data only: reading it back runs no code."""

import hashlib
from typing import Any

import msgspec


class Html(str):
    """Finished markup, which may hold link placeholders. Every other string in a model is text."""

    __slots__ = ()

    def __html__(self) -> "Html":
        return self


class Address(str):
    """A model's value that is one link placeholder, and becomes plain text when it is resolved."""

    __slots__ = ()


# Each is stored as a MessagePack extension, whose code is its place in this tuple.
_STRING_TYPES: tuple[type[str], ...] = (Html, Address)
_ENCODER = msgspec.msgpack.Encoder(
    enc_hook=lambda value: msgspec.msgpack.Ext(_STRING_TYPES.index(type(value)), value.encode())
)


def pack(value: object) -> bytes:
    """Encode a value as MessagePack."""
    return _ENCODER.encode(value)


def unpack(data: bytes, shape: Any) -> Any:
    """Read back what `pack` made. Raises ValueError unless the data has the type `shape`."""
    try:
        return msgspec.msgpack.decode(
            data, type=shape, ext_hook=lambda kind, text: _STRING_TYPES[kind](text, "utf-8")
        )
    except (msgspec.DecodeError, IndexError) as error:
        raise ValueError(str(error)) from None


def digest(value: object) -> str:
    """Return a hash of the value's content, as 32 hexadecimal digits."""
    data = value if isinstance(value, bytes) else pack(value)
    return hashlib.sha256(data).hexdigest()[:32]
