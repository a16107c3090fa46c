"""Unpack a compressed file, known by its first bytes."""

import gzip
import io
import lzma
import zlib
from collections.abc import Iterator

from docbuild.system.limits import MAX_UNPACKED_BYTES

# Longer content is unpacked twice, first only to measure it, so that a refusal costs little memory.
_KEPT_ON_TRUST = 64 << 20


class UnpacksTooLarge(ValueError):
    """The data is larger than its limit allows, once unpacked."""


def decompress(data: bytes, max_bytes: int = MAX_UNPACKED_BYTES) -> bytes:
    """Unpack gzip or xz data, and return other data as it is. Raises ValueError if it is damaged or too large."""
    if not data.startswith((b"\x1f\x8b", b"\xfd7zXZ")):
        return data
    kept = []
    size = 0
    for chunk in _chunks(data):
        size += len(chunk)
        if size > max_bytes:
            raise UnpacksTooLarge(f"it unpacks to over {max_bytes >> 20} MB")
        if size <= _KEPT_ON_TRUST:
            kept.append(chunk)
    if size > _KEPT_ON_TRUST:
        return b"".join(_chunks(data))
    return b"".join(kept)


def _chunks(data: bytes) -> Iterator[bytes]:
    packed = io.BytesIO(data)
    try:
        with gzip.GzipFile(fileobj=packed) if data.startswith(b"\x1f") else lzma.LZMAFile(packed) as stream:
            while chunk := stream.read(1 << 20):
                yield chunk
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(f"the compressed data is damaged: {error}") from None
