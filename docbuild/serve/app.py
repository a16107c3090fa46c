"""The web application. It only reads: its one other route is the socket over which a page hears of changes."""

from collections.abc import Awaitable, Callable, Collection
from html import escape
from pathlib import Path

from starlette.datastructures import Headers
from starlette.responses import FileResponse, PlainTextResponse, RedirectResponse, Response
from starlette.types import Receive, Scope, Send
from starlette.websockets import WebSocket

from docbuild.formats.media_types import content_type
from docbuild.project.site_paths import NOT_FOUND
from docbuild.serve.request_checks import Refusal, check_host, decoded_path
from docbuild.serve.routing import Answer, answer
from docbuild.serve.static_site import Site

_OWN = "/__docbuild/"
_CLIENT_FILES = {f"{_OWN}{name}": Path(__file__).with_name(name) for name in ("client.js", "client.css")}
# Even a permanent redirect must not outlive the preview in the browser's cache.
_HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class App:
    def __init__(
        self, site: Site, host_names: Collection[str], talk: Callable[[WebSocket], Awaitable[None]] | None = None
    ) -> None:
        """With `talk`, pages get the script that connects to it."""
        self._site = site
        self._host_names = host_names
        self._talk = talk

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        try:
            check_host(headers.get("host"), headers.get("origin"), self._host_names)
            path = decoded_path(scope["raw_path"])
            if scope["type"] == "websocket":
                if self._talk is None or path != f"{_OWN}live":
                    raise Refusal(404, "There is no such socket.")
                return await self._talk(WebSocket(scope, receive, send))
            response = await self._respond(scope["method"], path, scope["query_string"].decode("latin-1"))
        except Refusal as refusal:
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close"})
            response = PlainTextResponse(f"{refusal}\n", refusal.status, _HEADERS)
        except OSError as error:
            response = PlainTextResponse(f"Cannot read the file: {error.strerror}\n", 503, _HEADERS)
        return await response(scope, receive, send)

    async def _respond(self, method: str, path: str, query: str) -> Response:
        if method not in ("GET", "HEAD"):
            return PlainTextResponse("A preview only reads.\n", 405, _HEADERS | {"Allow": "GET, HEAD"})
        if self._talk and path in _CLIENT_FILES:
            return FileResponse(_CLIENT_FILES[path], headers=_HEADERS, media_type=content_type(path))
        found = await answer(self._site, path)
        if found.location:
            keeps_query = query and "?" not in found.location and "#" not in found.location
            return RedirectResponse(found.location + (f"?{query}" if keeps_query else ""), found.status, _HEADERS)
        media_type = content_type(found.path if found.status == 200 else NOT_FOUND)
        is_live_page = self._talk is not None and media_type.startswith("text/html")
        if isinstance(found.content, Path) and found.status == 200 and not is_live_page:
            return FileResponse(found.content, headers=_HEADERS, media_type=media_type)
        data = found.content if isinstance(found.content, bytes) else found.content.read_bytes()
        if is_live_page:
            data = _with_client(data, Answer(found.status, content=data).version)
        return Response(data, found.status, _HEADERS, media_type)


def _with_client(page: bytes, version: str) -> bytes:
    tag = f'<script src="{_OWN}client.js" data-version="{escape(version)}" defer></script>'.encode()
    end = page.lower().rfind(b"</body>")
    return page + tag if end < 0 else page[:end] + tag + page[end:]
