"""Check whether URLs work, with a limit on the requests to each host."""

import http.client
import socket
import ssl
import string
import threading
import time
from collections import defaultdict
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from email.utils import mktime_tz, parsedate_tz
from http import HTTPStatus
from itertools import zip_longest
from typing import Literal, NamedTuple
from urllib.parse import quote, urljoin, urlsplit

from docbuild.project.config.hosting import ExternalLinks
from docbuild.system.http import MAX_REDIRECTS
from docbuild.system.http_client import HttpClient, LinkLocalAddressError

MAX_WAIT_SECONDS = 60
FIRST_PAUSE_SECONDS = 1.0
_MAX_ATTEMPTS = 3
_THREADS = 32
# After this many requests in a row with no response, a host's other links are not tried.
_MAX_UNANSWERED = 6
_HEADERS = {"User-Agent": "Mozilla/5.0 (compatible; docbuild link check)", "Accept": "text/html,*/*;q=0.8"}
_BUSY_STATUSES = (408, 429, 502, 503, 504)
# The page may well be there for a person. 999 is LinkedIn's answer to any program.
_REFUSAL_STATUSES = (401, 402, 403, 405, 406, 407, 451, 999)


class LinkStatus(NamedTuple):
    """What the check of one URL found."""

    state: Literal["works", "broken", "unknown"]
    reason: str = ""


class _Response(NamedTuple):
    status: int
    location: str
    # In seconds.
    retry_after: float | None

    @property
    def asks_for_pause(self) -> bool:
        return self.status == HTTPStatus.TOO_MANY_REQUESTS or self.retry_after is not None


class _NoResponse(Exception):
    """Ends the check of a URL for which no response will come."""

    def __init__(self, link_status: LinkStatus) -> None:
        self.link_status = link_status


@dataclass
class _Host:
    """The pacing of one host, which all threads share."""

    slots: threading.Semaphore
    # By `time.monotonic`.
    paused_until: float = 0.0
    unanswered_in_a_row: int = 0
    # Once this is set, the host gets no more requests.
    give_up_reason: str = ""
    lock: threading.Lock = field(default_factory=threading.Lock)


class Prober:
    """Checks URLs in parallel. It keeps to `perHost`, and pauses for a host that says it is busy."""

    def __init__(self, settings: ExternalLinks) -> None:
        self._settings = settings
        self._hosts: dict[str, _Host] = {}
        self._stopped = threading.Event()
        # Some sites redirect for ever unless their cookie comes back. And a link in a stranger's pull request
        # must not reach the services that a cloud gives its machines.
        self._client = HttpClient(keep_cookies=True, refuse_link_local=True)

    def check_all(self, urls: Collection[str]) -> Iterator[tuple[str, LinkStatus]]:
        """Check each URL, and give the results in the order in which they arrive."""
        pool = ThreadPoolExecutor(_THREADS)
        with self._client:
            try:
                jobs = {pool.submit(self._check, url): url for url in _alternating_hosts(urls)}
                for job in as_completed(jobs):
                    yield jobs[job], job.result()
            finally:
                self._stopped.set()
                pool.shutdown(cancel_futures=True)

    def _check(self, url: str) -> LinkStatus:
        """Check one URL. Redirects are followed here, so that the next host's limit holds too."""
        after_redirect = ""
        try:
            for _ in range(MAX_REDIRECTS + 1):
                response = self._request("HEAD", url)
                # Many servers get HEAD wrong.
                if response.status >= 400 and not response.asks_for_pause:
                    response = self._request("GET", url)
                is_redirect = 300 <= response.status < 400 and response.location
                if not is_redirect:
                    return _status_of_response(response.status, after_redirect)
                # Headers are read as Latin-1, so this escapes the bytes that the server sent.
                url = urljoin(url, quote(response.location, safe=string.punctuation, encoding="latin-1"))
                if not url.lower().startswith(("http://", "https://")):
                    return LinkStatus("unknown", "it redirects to what is not a web address")
                after_redirect = " after a redirect"
        except _NoResponse as stop:
            return stop.link_status
        except LinkLocalAddressError:
            return LinkStatus("unknown", "link-local addresses are never asked")
        except ValueError:
            return LinkStatus("broken", f"the address is malformed{after_redirect}")
        return LinkStatus("broken", f"it redirects more than {MAX_REDIRECTS} times")

    def _request(self, method: str, url: str) -> _Response:
        """Send a request when its host has a free slot, and again if the host was busy or silent."""
        host_and_port, ascii_url = _encode_url(url)
        host = self._hosts.setdefault(host_and_port, _Host(threading.Semaphore(self._settings.per_host)))
        with host.slots:
            for attempt in range(_MAX_ATTEMPTS):
                self._wait_for(host)
                try:
                    response = self._send(method, ascii_url)
                except OSError as error:
                    link_status = _status_of_error(error, host)
                    if link_status.state == "broken" or attempt > 0:
                        raise _NoResponse(link_status) from None
                    # Some servers close the connection when they get HEAD.
                    method = "GET"
                    continue
                host.unanswered_in_a_row = 0
                if not _should_retry(response, method, attempt):
                    break
                _pause(host, response, attempt)
            return response

    def _wait_for(self, host: _Host) -> None:
        """Wait until a host's pause is over. Raises `_NoResponse` if it is to get no more requests."""
        while not host.give_up_reason and not self._stopped.is_set():
            seconds = host.paused_until - time.monotonic()
            if seconds <= 0:
                return
            self._stopped.wait(seconds)
        raise _NoResponse(LinkStatus("unknown", host.give_up_reason))

    def _send(self, method: str, url: str) -> _Response:
        with self._client.request(method, url, _HEADERS, self._settings.timeout) as response:
            retry_after = _parse_retry_after(response.headers.get("Retry-After", ""))
            return _Response(response.status, response.headers.get("Location", ""), retry_after)


def _alternating_hosts(urls: Collection[str]) -> Iterator[str]:
    """Order URLs so that their hosts take turns, and the threads do not all wait for one host."""
    by_host = defaultdict(list)
    for url in sorted(urls):
        by_host[url.split("/")[2].lower()].append(url)
    for one_of_each_host in zip_longest(*by_host.values()):
        yield from filter(None, one_of_each_host)


def _encode_url(url: str) -> tuple[str, str]:
    """Give a URL's `host:port`, and the URL in ASCII with no credentials or fragment. Raises ValueError."""
    parts = urlsplit(url)
    host = (parts.hostname or "").encode("idna").decode()
    if not host:
        raise ValueError(url)
    if ":" in host:
        host = f"[{host}]"
    if parts.port:
        host += f":{parts.port}"
    target = f"{parts.path}?{parts.query}" if parts.query else parts.path
    target = quote(target, safe="%/:?@!$&'()*+,;=~[]")
    return host, f"{parts.scheme}://{host}{target}"


def _should_retry(response: _Response, method: str, attempt: int) -> bool:
    if response.status not in _BUSY_STATUSES:
        return False
    # Unless the host asks for more, it gets one more GET. A failed HEAD is followed by a GET anyway.
    return response.asks_for_pause or (method == "GET" and attempt == 0)


def _pause(host: _Host, response: _Response, attempt: int) -> None:
    """Hold back every request to a busy host for a while, or give the host up."""
    seconds = response.retry_after
    if seconds is None:
        seconds = FIRST_PAUSE_SECONDS * 2**attempt
    with host.lock:
        host.paused_until = max(host.paused_until, time.monotonic() + seconds)
    if seconds > MAX_WAIT_SECONDS:
        host.give_up_reason = f"its host asks for a pause of {seconds:,.0f} seconds"
    elif response.status == HTTPStatus.TOO_MANY_REQUESTS and attempt == _MAX_ATTEMPTS - 1:
        host.give_up_reason = "its host keeps answering 429 Too Many Requests"


def _parse_retry_after(header: str) -> float | None:
    """Give the seconds to wait for a `Retry-After` header, which holds a number of seconds or a date."""
    try:
        date = parsedate_tz(header)
        seconds = mktime_tz(date) - time.time() if date else float(int(header))
    except (ValueError, OverflowError):
        return None
    return max(seconds, 0.0)


def _status_of_response(status: int, after_redirect: str) -> LinkStatus:
    if status < 400:
        return LinkStatus("works")
    reason = f"the answer is {status} {http.client.responses.get(status, '')}".rstrip() + after_redirect
    if status in _BUSY_STATUSES or status in _REFUSAL_STATUSES:
        return LinkStatus("unknown", reason)
    return LinkStatus("broken", reason)


def _status_of_error(error: OSError, host: _Host) -> LinkStatus:
    """Judge a request that failed, and count it against its host if the fault may pass."""
    if isinstance(error, socket.gaierror) and error.errno != socket.EAI_AGAIN:
        return LinkStatus("broken", "no host has that name")
    if isinstance(error, ConnectionRefusedError):
        return LinkStatus("broken", "the host refuses the connection")
    if isinstance(error, ssl.SSLCertVerificationError):
        return LinkStatus("broken", f"its certificate is not valid: {error.verify_message}")
    with host.lock:
        host.unanswered_in_a_row += 1
        if host.unanswered_in_a_row >= _MAX_UNANSWERED:
            host.give_up_reason = "its host does not answer"
    return LinkStatus("unknown", f"there is no answer: {error.strerror or error}")
