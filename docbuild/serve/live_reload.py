"""Tell an open page the version of each of its files, and its findings, whenever they change."""

import asyncio
from contextlib import suppress
from typing import Any

import msgspec
from starlette.websockets import WebSocket, WebSocketDisconnect

from docbuild.diagnostics.text import format_text
from docbuild.project.excerpts import with_source_lines
from docbuild.serve.live_site import LiveSite
from docbuild.serve.request_checks import Refusal, decoded_path
from docbuild.serve.routing import answer

# An editor may empty a file just before it writes it.
_SETTLE_SECONDS = 0.015
_MAX_FILES = 300
_MAX_FINDINGS = 100


async def talk(site: LiveSite, socket: WebSocket) -> None:
    """The page sends one message: its own path, and those of its styles, scripts and images."""
    with suppress(WebSocketDisconnect, msgspec.DecodeError, KeyError, OSError, RuntimeError):
        await socket.accept()
        paths = msgspec.json.decode(await socket.receive_text(), type=list[str])[:_MAX_FILES]
        leaving = asyncio.ensure_future(socket.receive())
        told = None
        try:
            while paths and not leaving.done():
                news = site.news()
                try:
                    if (state := await _state(site, paths)) != told:
                        await socket.send_json(told := state)
                    await asyncio.wait((leaving, news), return_when=asyncio.FIRST_COMPLETED)
                finally:
                    news.cancel()
                await asyncio.sleep(_SETTLE_SECONDS)
        finally:
            leaving.cancel()


async def _state(site: LiveSite, paths: list[str]) -> dict[str, Any]:
    versions, address = {}, ""
    for path in paths:
        with suppress(Refusal):
            # A file that is missing must not hold up the news of the page.
            found = await answer(site, decoded_path(path.encode(errors="replace")), waits=path == paths[0])
            if path == paths[0]:
                address = found.path
            if found.status == 200 or path == paths[0] or site.is_current:
                versions[path] = found.version
    findings = await site.findings_of(address)
    shown = [
        {
            "severity": finding.severity,
            "text": format_text(finding, finding.location.file if finding.location else "", line, colour=False),
        }
        for finding, line in with_source_lines(findings[:_MAX_FINDINGS], site.plan.root)
    ]
    return {"versions": versions, "findings": shown}
