"""Answer each request of a page that is being printed: from the site, from an allowed host, or not at all."""

import base64
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import NamedTuple
from urllib.parse import urlsplit

from docbuild.formats.media_types import content_type
from docbuild.pdf.browser import Browser, BrowserError, Message
from docbuild.pdf.built_site import BuiltSite
from docbuild.system.http import TIMEOUT_SECONDS, read_body
from docbuild.system.http_client import HttpClient, LinkLocalAddressError

_THREADS = 6
_PASSED_HEADERS = ("Content-Type", "Location", "Access-Control-Allow-Origin")


@dataclass
class PageTraffic:
    """What the page in one tab has asked for."""

    url: str = ""
    # The page's HTML, if it is no file of the site.
    content: bytes | None = None
    # The output paths that were asked for, whether or not they exist.
    paths: set[str] = field(default_factory=set)
    blocked_hosts: set[str] = field(default_factory=set)
    # Why a download from an allowed host failed, by the host.
    failed_hosts: dict[str, str] = field(default_factory=dict)
    started: int = 0
    # The ids of the requests that are not answered yet.
    waiting: set[str] = field(default_factory=set)


class _Response(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes


class RequestHandler:
    """Stands between the browser and all that it loads."""

    def __init__(self, browser: Browser, site: BuiltSite, allowed_hosts: Sequence[str]) -> None:
        self._browser = browser
        self._site = site
        self._allowed_hosts = [pattern.lower() for pattern in allowed_hosts]
        self._client = HttpClient(refuse_link_local=True)
        self._pool = ThreadPoolExecutor(_THREADS)
        # By the id of each frame. That of a tab's main frame is the tab's own.
        self._traffic: dict[str, PageTraffic] = {}
        self._inner_frames: set[str] = set()
        browser.listeners["Page.frameAttached"] = self._on_frame
        browser.listeners["Fetch.requestPaused"] = self._on_request
        browser.call("Fetch.enable")

    def close(self) -> None:
        self._browser.listeners.pop("Fetch.requestPaused")
        self._pool.shutdown(wait=False, cancel_futures=True)

    def watch(self, tab_id: str, traffic: PageTraffic) -> None:
        """Record in `traffic` what a tab asks for from now on."""
        self._traffic[tab_id] = traffic

    def _on_frame(self, event: Message) -> None:
        frame = event["params"]
        self._inner_frames.add(frame["frameId"])
        self._traffic[frame["frameId"]] = self._traffic.get(frame["parentFrameId"]) or PageTraffic()

    def _on_request(self, event: Message) -> None:
        paused = event["params"]
        traffic = self._traffic.get(paused.get("frameId")) or PageTraffic()
        traffic.started += 1
        traffic.waiting.add(paused["requestId"])
        with suppress(RuntimeError):
            self._pool.submit(self._answer, paused, traffic)

    def _answer(self, paused: Message, traffic: PageTraffic) -> None:
        request_id = paused["requestId"]
        if paused["resourceType"] == "Document":
            response = self._document(paused["request"], paused["frameId"], traffic)
        else:
            response = self._response_to(paused["request"], traffic)
        # The page may have gone meanwhile.
        with suppress(BrowserError):
            if response is None:
                self._browser.call("Fetch.failRequest", requestId=request_id, errorReason="BlockedByClient")
            else:
                self._browser.call(
                    "Fetch.fulfillRequest",
                    requestId=request_id,
                    responseCode=response.status,
                    responsePhrase="-",
                    responseHeaders=[{"name": name, "value": value} for name, value in response.headers.items()],
                    body=base64.b64encode(response.body).decode(),
                )
        traffic.waiting.discard(request_id)

    def _document(self, request: Message, frame_id: str, traffic: PageTraffic) -> _Response | None:
        if frame_id in self._inner_frames:
            # A frame from another host becomes a link.
            return self._response_to(request, traffic) if self._site.is_own(request["url"]) else None
        if self._site.path_of(request["url"]) != self._site.path_of(traffic.url):
            # With "no content", a page that tries to lead on to another stays.
            return _Response(204, {}, b"")
        if traffic.content is not None:
            return _Response(200, {"Content-Type": content_type("page.html")}, traffic.content)
        return self._response_to(request, traffic)

    def _response_to(self, request: Message, traffic: PageTraffic) -> _Response | None:
        url = request["url"]
        path = self._site.path_of(url)
        if path is not None:
            traffic.paths.add(path)
            content = self._site.read(path)
            # Each page must ask anew, or we would not learn what it depends on.
            headers = {"Content-Type": content_type(path), "Cache-Control": "no-store"}
            headers["Access-Control-Allow-Origin"] = "*"
            return _Response(404 if content is None else 200, headers, content or b"")
        host = urlsplit(url).hostname or ""
        if not any(fnmatchcase(host, pattern) for pattern in self._allowed_hosts):
            traffic.blocked_hosts.add(host)
            return None
        try:
            return self._download(url, request) if request["method"] == "GET" else None
        except LinkLocalAddressError:
            traffic.failed_hosts[host] = "link-local addresses are never asked"
        except (OSError, ValueError) as error:
            traffic.failed_hosts[host] = str(error)
        return None

    def _download(self, url: str, request: Message) -> _Response:
        """Make one request. The browser follows a redirect, so that the next host must be allowed too."""
        sent = {name: value for name, value in request["headers"].items() if name in ("Accept", "User-Agent")}
        with self._client.request("GET", url, sent, TIMEOUT_SECONDS) as response:
            headers = {name: response.headers[name] for name in _PASSED_HEADERS if name in response.headers}
            return _Response(response.status, headers, read_body(response))
