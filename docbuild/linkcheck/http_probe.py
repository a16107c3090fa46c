"""Ask other sites whether addresses work, without pressing any of them."""

import http.client
import ipaddress
import socket
import threading
import time
import urllib.error
import urllib.request
from collections import defaultdict
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import mktime_tz, parsedate_tz
from http.cookiejar import CookieJar
from itertools import chain, zip_longest
from typing import Any, Literal, NamedTuple
from urllib.parse import quote, urljoin, urlsplit

from docbuild.project.config.hosting import ExternalLinks

MAX_REDIRECTS = 10
MAX_WAIT_SECONDS = 60
FIRST_PAUSE_SECONDS = 1.0
_ATTEMPTS = 3
_THREADS = 32
# After this many requests in a row with no answer, a host's other links are not tried.
_MAX_SILENCES = 6
_HEADERS = {"User-Agent": "Mozilla/5.0 (compatible; docbuild link check)", "Accept": "text/html,*/*;q=0.8"}
_BUSY = (408, 429, 502, 503, 504)
# The page may well be there for a person. 999 is LinkedIn's answer to any program.
_NOT_FOR_US = (401, 402, 403, 405, 406, 407, 451, 999)


class Verdict(NamedTuple):
    state: Literal["works", "broken", "unknown"]
    why: str = ""


class _Answer(NamedTuple):
    status: int
    location: str
    retry_after: float | None


class _NoAnswer(Exception):
    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


@dataclass
class _Host:
    slots: threading.Semaphore
    # By `time.monotonic`.
    quiet_until: float = 0.0
    silences: int = 0
    given_up: str = ""
    lock: threading.Lock = field(default_factory=threading.Lock)


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """They are followed by hand, so that the next host's limit holds too."""

    def redirect_request(self, *arguments: Any, **named: Any) -> None:
        return None


class Prober:
    def __init__(self, settings: ExternalLinks) -> None:
        self._settings = settings
        self._hosts: dict[str, _Host] = {}
        self._stopped = threading.Event()
        # Some sites redirect for ever unless their cookie comes back.
        self._opener = urllib.request.build_opener(_NoRedirects, urllib.request.HTTPCookieProcessor(CookieJar()))

    def check_all(self, urls: Collection[str]) -> Iterator[tuple[str, Verdict]]:
        """In the order in which they are answered."""
        by_host = defaultdict(list)
        for url in sorted(urls):
            by_host[url.split("/")[2].lower()].append(url)
        # Hosts take turns, so that the threads do not all wait for one.
        in_turn = filter(None, chain.from_iterable(zip_longest(*by_host.values())))
        pool = ThreadPoolExecutor(_THREADS)
        try:
            jobs = {pool.submit(self._check, url): url for url in in_turn}
            yield from ((jobs[job], job.result()) for job in as_completed(jobs))
        finally:
            self._stopped.set()
            pool.shutdown(cancel_futures=True)

    def _check(self, url: str) -> Verdict:
        via = ""
        try:
            for _ in range(MAX_REDIRECTS + 1):
                answer = self._ask(url, "HEAD")
                # Many servers get HEAD wrong.
                if answer.status >= 400 and answer.status != 429 and answer.retry_after is None:
                    answer = self._ask(url, "GET")
                if not (300 <= answer.status < 400 and answer.location):
                    return _judge(answer.status, via)
                url = urljoin(
                    url, quote(answer.location, safe="".join(map(chr, range(33, 127))), encoding="latin-1")
                )
                if not url.lower().startswith(("http://", "https://")):
                    return Verdict("unknown", "it redirects to what is not a web address")
                via = " after a redirect"
        except _NoAnswer as stop:
            return stop.verdict
        except (ValueError, http.client.InvalidURL):
            return Verdict("broken", f"the address is malformed{via}")
        return Verdict("broken", f"it redirects more than {MAX_REDIRECTS} times")

    def _ask(self, url: str, method: str) -> _Answer:
        parts = urlsplit(url)
        name = (parts.hostname or "").encode("idna").decode()
        if not name:
            raise ValueError(url)
        place = (f"[{name}]" if ":" in name else name) + (f":{parts.port}" if parts.port else "")
        rest = quote(parts.path + (f"?{parts.query}" if parts.query else ""), safe="%/:?@!$&'()*+,;=~[]")
        request = urllib.request.Request(f"{parts.scheme}://{place}{rest}", headers=_HEADERS, method=method)
        host = self._hosts.setdefault(place, _Host(threading.Semaphore(self._settings.per_host)))
        with host.slots:
            for attempt in range(_ATTEMPTS):
                self._wait_for(host)
                try:
                    answer = self._send(request, name)
                except (OSError, http.client.HTTPException) as error:
                    if (verdict := _failure(error, host)).state == "broken" or attempt:
                        raise _NoAnswer(verdict) from None
                    continue
                host.silences = 0
                if answer.status not in _BUSY or not self._pause(host, answer, method, attempt):
                    break
            return answer

    def _wait_for(self, host: _Host) -> None:
        while not host.given_up and (seconds := host.quiet_until - time.monotonic()) > 0:
            if self._stopped.wait(seconds):
                break
        if host.given_up or self._stopped.is_set():
            raise _NoAnswer(Verdict("unknown", host.given_up))

    def _pause(self, host: _Host, answer: _Answer, method: str, attempt: int) -> bool:
        """Keep every request from a busy host for a while, and say whether to ask again."""
        is_told = answer.retry_after is not None or answer.status == 429
        if not is_told and (method == "HEAD" or attempt):
            return False
        seconds = FIRST_PAUSE_SECONDS * 2**attempt if answer.retry_after is None else answer.retry_after
        with host.lock:
            host.quiet_until = max(host.quiet_until, time.monotonic() + seconds)
        if seconds > MAX_WAIT_SECONDS:
            host.given_up = f"its host asks for a pause of {seconds:,.0f} seconds"
        elif answer.status == 429 and attempt == _ATTEMPTS - 1:
            host.given_up = "its host keeps answering 429 Too Many Requests"
        return True

    def _send(self, request: urllib.request.Request, name: str) -> _Answer:
        # With a proxy, the name need not be known here.
        with suppress(socket.gaierror):
            if any(is_link_local(str(found[4][0])) for found in socket.getaddrinfo(name, None)):
                raise _NoAnswer(Verdict("unknown", "link-local addresses are never asked"))
        try:
            response = self._opener.open(request, timeout=self._settings.timeout)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            headers = response.headers
            return _Answer(response.status, headers.get("Location", ""), _seconds(headers.get("Retry-After", "")))


def is_link_local(address: str) -> bool:
    """A link in a stranger's pull request must not reach the services that a cloud gives its machines."""
    found = ipaddress.ip_address(address)
    return (getattr(found, "ipv4_mapped", None) or found).is_link_local


def _seconds(retry_after: str) -> float | None:
    """The header is a number of seconds or a date."""
    with suppress(ValueError, OverflowError):
        date = parsedate_tz(retry_after)
        return max(mktime_tz(date) - time.time() if date else float(int(retry_after)), 0.0)
    return None


def _judge(status: int, via: str) -> Verdict:
    if status < 400:
        return Verdict("works")
    why = f"the answer is {status} {http.client.responses.get(status, '')}".rstrip() + via
    return Verdict("unknown" if status in (*_BUSY, *_NOT_FOR_US) else "broken", why)


def _failure(error: Exception, host: _Host) -> Verdict:
    cause = error.reason if isinstance(error, urllib.error.URLError) else error
    if isinstance(cause, socket.gaierror) and cause.errno != socket.EAI_AGAIN:
        return Verdict("broken", "no host has that name")
    if isinstance(cause, ConnectionRefusedError):
        return Verdict("broken", "the host refuses the connection")
    if message := getattr(cause, "verify_message", None):
        return Verdict("broken", f"its certificate is not valid: {message}")
    why = str(getattr(cause, "strerror", None) or cause)
    with host.lock:
        host.silences += 1
        if host.silences >= _MAX_SILENCES:
            host.given_up = "its host does not answer"
    return Verdict("unknown", f"there is no answer: {why}")
