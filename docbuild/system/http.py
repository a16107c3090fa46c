"""Download files within limits of size and time, and keep copies of them for offline builds."""

import json
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

from docbuild.system.atomic_write import atomic_write
from docbuild.system.compression import UnpacksTooLarge, decompress
from docbuild.system.freshness import seconds_fresh
from docbuild.system.http_client import HttpClient, Response, split_credentials
from docbuild.system.limits import MAX_UNPACKED_BYTES
from docbuild.system.serialization import digest

TIMEOUT_SECONDS = 20
DEADLINE_SECONDS = 600
MAX_BYTES = MAX_UNPACKED_BYTES
MAX_REDIRECTS = 10
_MAX_BYTES_IN_MEMORY = 64 << 20

# Is told how many bytes have arrived, and how many there are if the server says.
DownloadProgress = Callable[[int, int | None], None]


class DownloadTooLarge(OSError):
    """A response's body is over `MAX_BYTES`."""


class HttpStatusError(OSError):
    """A server answered with an error status."""

    def __init__(self, status: int, reason: str | None) -> None:
        super().__init__(f"HTTP Error {status}: {reason}")
        self.status = status


class Download(NamedTuple):
    """The last response to a GET request, after any redirects."""

    status: int
    headers: Mapping[str, str]
    body: bytes
    url: str


class Downloaded(NamedTuple):
    """A file's content, from its server or from an earlier copy."""

    content: bytes
    # Why an earlier copy had to be used, if it had.
    fault: str | None
    # Where the redirects led. Relative URLs in the content start there.
    url: str


class _SavedCopy(NamedTuple):
    content: bytes
    # By `time.time`. Until then the server is not asked again.
    expires: float
    # The request headers that let the server answer "not modified".
    conditions: dict[str, str]
    # With no password and no query.
    url: str


def get(
    client: HttpClient,
    url: str,
    headers: Mapping[str, str],
    *,
    authorization: str | None = None,
    progress: DownloadProgress | None = None,
) -> Download:
    """Download a URL, following redirects. Raises OSError or ValueError, also for an error status.

    `authorization` goes to the first server alone: that often redirects to a storage host, which must not get
    the secret.
    """
    headers = {"Accept-Encoding": "gzip", **headers}
    credentials = {"Authorization": authorization} if authorization else {}
    for _ in range(MAX_REDIRECTS + 1):
        with client.request("GET", url, headers | credentials, TIMEOUT_SECONDS) as response:
            location = response.get_redirect_location()
            if not location:
                return _read_response(response, url, headers, progress)
        next_url = urljoin(url, location)
        if not is_same_server(url, next_url):
            credentials = {}
        url = next_url
    raise OSError(f"it redirects more than {MAX_REDIRECTS} times")


def is_same_server(url: str, next_url: str) -> bool:
    """Whether the credentials for `url` may go to `next_url`: it has the same origin, or is its HTTPS form."""
    first = urlsplit(url)
    second = urlsplit(next_url)
    is_no_less_secure = second.scheme in (first.scheme, "https")
    return is_no_less_secure and (first.hostname, first.port) == (second.hostname, second.port)


def _read_response(
    response: Response, url: str, sent: Mapping[str, str], progress: DownloadProgress | None
) -> Download:
    was_conditional = "If-None-Match" in sent or "If-Modified-Since" in sent
    if response.status == HTTPStatus.NOT_MODIFIED and was_conditional:
        return Download(response.status, response.headers, b"", url)
    if response.status >= 300:
        raise HttpStatusError(response.status, response.reason)
    body = read_body(response, progress)
    if response.headers.get("Content-Encoding") == "gzip":
        body = decompress(body)
    return Download(response.status, response.headers, body, url)


def read_body(response: Response, progress: DownloadProgress | None = None) -> bytes:
    """Read a whole body. Raises OSError if it is too large or takes too long."""
    deadline = time.monotonic() + DEADLINE_SECONDS
    stated_size = response.length_remaining
    too_large = DownloadTooLarge(f"the download is over {MAX_BYTES >> 20} MB")
    if stated_size is not None and stated_size > MAX_BYTES:
        raise too_large
    # A long body waits on disk, so that refusing one that never ends costs little memory.
    with SpooledTemporaryFile(_MAX_BYTES_IN_MEMORY) as body:
        while chunk := response.read1(1 << 20):
            body.write(chunk)
            if body.tell() > MAX_BYTES:
                raise too_large
            if progress:
                progress(body.tell(), stated_size)
            if time.monotonic() > deadline:
                raise TimeoutError(f"the download took over {DEADLINE_SECONDS} seconds")
        body.seek(0)
        return body.read()


def download(url: str, folder: Path) -> Downloaded:
    """Give a URL's content, keeping a copy in `folder` so that an unchanged file is not sent again.

    If the download fails, the result is the earlier copy and the reason. With no copy, ValueError is raised.
    """
    file = folder / f"{digest(url)}.download"
    saved = _read_copy(file)
    if saved and time.time() < saved.expires:
        return _from_copy(saved, url)
    try:
        public_url, authorization = split_credentials(url)
        with HttpClient() as client:
            response = get(client, public_url, saved.conditions if saved else {}, authorization=authorization)
    except (OSError, ValueError) as error:
        if saved:
            return _from_copy(saved, url, str(error))
        if isinstance(error, DownloadTooLarge | UnpacksTooLarge):
            raise UnpacksTooLarge(str(error)) from None
        raise ValueError(str(error)) from None
    conditions = {
        "If-None-Match": response.headers.get("ETag", ""),
        "If-Modified-Since": response.headers.get("Last-Modified", ""),
    }
    now = time.time()
    copy = _SavedCopy(
        response.body,
        now + seconds_fresh(response.headers, now),
        {name: value for name, value in conditions.items() if value},
        urlsplit(split_credentials(response.url)[0])._replace(query="").geturl(),
    )
    if saved and response.status == HTTPStatus.NOT_MODIFIED:
        copy = copy._replace(content=saved.content, conditions=saved.conditions | copy.conditions)
    # Writing a large copy again is worth it only if that spares a request, or the copy has changed.
    if saved is None or copy.expires > now or copy._replace(expires=saved.expires) != saved:
        _write_copy(file, copy)
    return _from_copy(copy, url)


def _from_copy(copy: _SavedCopy, url: str, fault: str | None = None) -> Downloaded:
    last_url = urlsplit(copy.url)
    if is_same_server(url, copy.url):
        # The files that the content names need the same password.
        last_url = last_url._replace(netloc=urlsplit(url).netloc)
    return Downloaded(copy.content, fault, last_url.geturl())


def _write_copy(file: Path, copy: _SavedCopy) -> None:
    """Save a line of JSON that says how long the copy is good, and then the body."""
    header = {
        "digest": digest(copy.content),
        "expires": copy.expires,
        "conditions": copy.conditions,
        "url": copy.url,
    }
    with suppress(OSError):
        atomic_write(file, json.dumps(header).encode() + b"\n" + copy.content)


def _read_copy(file: Path) -> _SavedCopy | None:
    """Read a saved copy, or give None if it is missing or damaged."""
    with suppress(OSError, ValueError, KeyError, TypeError), file.open("rb") as stream:
        header = json.loads(stream.readline())
        content = stream.read()
        if digest(content) == header["digest"]:
            return _SavedCopy(content, float(header["expires"]), dict(header["conditions"]), header["url"])
    return None
