"""Unpack a compressed file, known by its first bytes."""

import gzip
import lzma
import zlib


def decompress(data: bytes) -> bytes:
    """The content of gzip or xz data; other data unchanged. Raises ValueError if it is damaged."""
    try:
        if data.startswith(b"\x1f\x8b"):
            return gzip.decompress(data)
        if data.startswith(b"\xfd7zXZ"):
            return lzma.decompress(data)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(f"the compressed data is damaged: {error}") from None
    return data
