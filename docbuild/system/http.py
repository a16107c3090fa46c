"""Download a file and keep it, so that an unchanged one is not sent again and an offline build has a copy."""

import base64
import http.client
import json
import os
import re
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import Any
from urllib.parse import unquote, urlsplit

from docbuild.system.compression import UnpacksTooLarge, decompress
from docbuild.system.limits import MAX_UNPACKED_BYTES
from docbuild.system.serialization import digest

TIMEOUT_SECONDS = 20
DEADLINE_SECONDS = 600
MAX_BYTES = MAX_UNPACKED_BYTES
_IN_MEMORY = 64 << 20


class DownloadTooLarge(OSError):
    pass


def download(url: str, folder: Path) -> tuple[bytes, str | None]:
    """The content, and the fault if it is only an earlier copy. Raises ValueError if there is neither."""
    file = folder / f"{digest(url)}.download"
    facts, kept = _read_copy(file)
    if kept is not None and time.time() < facts["expires"]:
        return kept, None
    try:
        headers, data = _request(url, facts["conditions"] if kept is not None else {})
    except (OSError, ValueError, http.client.HTTPException) as error:
        fault = str(error if isinstance(error, urllib.error.HTTPError) else getattr(error, "reason", error))
        if kept is None:
            is_too_large = isinstance(error, DownloadTooLarge | UnpacksTooLarge)
            raise (UnpacksTooLarge if is_too_large else ValueError)(fault) from None
        return kept, fault
    if data is None:
        return kept or b"", None
    lifetime = re.search(r"max-age=(\d{1,9})", headers.get("Cache-Control", ""))
    conditions = {"If-None-Match": headers.get("ETag"), "If-Modified-Since": headers.get("Last-Modified")}
    facts = {
        "digest": digest(data),
        "expires": time.time() + (int(lifetime[1]) if lifetime else 0),
        "conditions": {name: value for name, value in conditions.items() if value},
    }
    with suppress(OSError):
        draft = file.with_suffix(f".{os.getpid()}.tmp")
        draft.write_bytes(json.dumps(facts).encode() + b"\n" + data)
        draft.replace(file)
    return data, None


def _read_copy(file: Path) -> tuple[dict[str, Any], bytes | None]:
    with suppress(OSError, ValueError, KeyError, TypeError), file.open("rb") as stream:
        facts, data = json.loads(stream.readline()), stream.read()
        if digest(data) == facts["digest"]:
            return {"expires": float(facts["expires"]), "conditions": dict(facts["conditions"])}, data
    return {}, None


def _request(url: str, conditions: dict[str, str]) -> tuple[Any, bytes | None]:
    """The headers and the body, which is None if the kept copy is current."""
    parts = urlsplit(url)
    user, _, host = parts.netloc.rpartition("@")
    headers = {"User-Agent": "docbuild", "Accept-Encoding": "gzip", **conditions}
    request = urllib.request.Request(parts._replace(netloc=host).geturl(), headers=headers)
    if user:
        # urllib would take the password for a port, and repeat it in its error.
        secret = unquote(user if ":" in user else f"{user}:").encode()
        request.add_unredirected_header("Authorization", f"Basic {base64.b64encode(secret).decode()}")
    try:
        with urllib.request.urlopen(request, timeout=TIMEOUT_SECONDS) as response:
            data = read_body(response)
            return response.headers, decompress(data) if response.headers["Content-Encoding"] == "gzip" else data
    except urllib.error.HTTPError as error:
        error.close()
        if error.code == http.HTTPStatus.NOT_MODIFIED and conditions:
            return error.headers, None
        raise


def read_body(
    response: http.client.HTTPResponse, progress: Callable[[int, int | None], None] | None = None
) -> bytes:
    """Raises OSError if it is cut short, is too large or takes too long."""
    deadline, total = time.monotonic() + DEADLINE_SECONDS, response.length
    # A long one waits on disk, so that refusing one that never ends costs little memory.
    with SpooledTemporaryFile(_IN_MEMORY) as body:
        while (total or body.tell()) <= MAX_BYTES:
            if not (chunk := response.read1(1 << 20)):
                if response.length:
                    raise ConnectionError("the download was cut short")
                body.seek(0)
                return body.read()
            body.write(chunk)
            if progress:
                progress(body.tell(), total)
            if time.monotonic() > deadline:
                raise TimeoutError(f"the download took over {DEADLINE_SECONDS} seconds")
    raise DownloadTooLarge(f"the download is over {MAX_BYTES >> 20} MB")
