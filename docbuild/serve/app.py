"""The preview's web application. It serves files, and one socket over which pages learn of changes."""

from collections.abc import Awaitable, Callable, Collection
from html import escape
from pathlib import Path

from starlette.datastructures import Headers
from starlette.responses import FileResponse, PlainTextResponse, RedirectResponse, Response
from starlette.types import Receive, Scope, Send
from starlette.websockets import WebSocket

from docbuild.formats.media_types import content_type
from docbuild.project.site_paths import NOT_FOUND
from docbuild.serve.request_checks import HttpError, check_host, decoded_path
from docbuild.serve.routing import Resolution, resolve
from docbuild.serve.static_site import Site

_OWN_PATH = "/__docbuild/"
_CLIENT_FILES = {f"{_OWN_PATH}{name}": Path(__file__).with_name(name) for name in ("client.js", "client.css")}
# Even a permanent redirect must not outlive the preview in the browser's cache.
_HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}

SocketHandler = Callable[[WebSocket], Awaitable[None]]


class App:
    """An ASGI application that serves a site. With `handle_socket`, pages get the script that connects to it."""

    def __init__(self, site: Site, host_names: Collection[str], handle_socket: SocketHandler | None = None) -> None:
        self._site = site
        self._host_names = host_names
        self._handle_socket = handle_socket

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            await self._open_socket(scope, receive, send)
            return
        try:
            path = self._checked_path(scope)
            response = await self._respond(scope["method"], path, scope["query_string"].decode("latin-1"))
        except HttpError as error:
            response = PlainTextResponse(f"{error}\n", error.status, _HEADERS)
        except OSError as error:
            response = PlainTextResponse(f"Cannot read the file: {error.strerror}\n", 503, _HEADERS)
        await response(scope, receive, send)

    def _checked_path(self, scope: Scope) -> str:
        """Return the decoded path of a request that may be answered. Raises HttpError."""
        headers = Headers(scope=scope)
        check_host(headers.get("host"), headers.get("origin"), self._host_names)
        return decoded_path(scope["raw_path"])

    async def _open_socket(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            path = self._checked_path(scope)
        except HttpError:
            path = None
        if self._handle_socket and path == f"{_OWN_PATH}live":
            await self._handle_socket(WebSocket(scope, receive, send))
        else:
            await send({"type": "websocket.close"})

    async def _respond(self, method: str, path: str, query: str) -> Response:
        if method not in ("GET", "HEAD"):
            return PlainTextResponse("A preview only reads.\n", 405, _HEADERS | {"Allow": "GET, HEAD"})
        if self._handle_socket and path in _CLIENT_FILES:
            return FileResponse(_CLIENT_FILES[path], headers=_HEADERS, media_type=content_type(path))
        found = await resolve(self._site, path)
        if found.location:
            return RedirectResponse(_with_query(found.location, query), found.status, _HEADERS)
        media_type = content_type(found.path if found.status == 200 else NOT_FOUND)
        is_live_page = self._handle_socket is not None and media_type.startswith("text/html")
        if isinstance(found.content, Path) and found.status == 200 and not is_live_page:
            return FileResponse(found.content, headers=_HEADERS, media_type=media_type)
        data = found.content if isinstance(found.content, bytes) else found.content.read_bytes()
        if is_live_page:
            data = _with_client_script(data, Resolution(found.status, content=data).version)
        return Response(data, found.status, _HEADERS, media_type)


def _with_query(location: str, query: str) -> str:
    """Pass the reader's query on to a redirect's target that has none, as hosts do."""
    url, hash_sign, fragment = location.partition("#")
    if not query or "?" in url:
        return location
    return f"{url}?{query}{hash_sign}{fragment}"


def _with_client_script(page: bytes, version: str) -> bytes:
    tag = f'<script src="{_OWN_PATH}client.js" data-version="{escape(version)}" defer></script>'.encode()
    body_end = page.lower().rfind(b"</body>")
    if body_end < 0:
        return page + tag
    return page[:body_end] + tag + page[body_end:]
