"""Tell an open page the version of each of its files, and its findings, whenever they change."""

import asyncio
from contextlib import suppress
from typing import Any

import msgspec
from starlette.websockets import WebSocket, WebSocketDisconnect

from docbuild.diagnostics.text import format_text
from docbuild.project.excerpts import with_source_lines
from docbuild.serve.live_preview import LivePreview
from docbuild.serve.request_checks import HttpError, decoded_path
from docbuild.serve.routing import resolve

# An editor may empty a file just before it writes it.
_SETTLE_SECONDS = 0.015
_MAX_FILES = 300
_MAX_FINDINGS = 100


async def handle_socket(preview: LivePreview, socket: WebSocket) -> None:
    """Keep one browser tab up to date until it disconnects.

    The tab sends one message: the URL path of its page, followed by those of its styles, scripts and images.
    """
    with suppress(WebSocketDisconnect, msgspec.DecodeError, KeyError, OSError, RuntimeError):
        await socket.accept()
        paths = msgspec.json.decode(await socket.receive_text(), type=list[str])[:_MAX_FILES]
        if paths:
            await _send_updates(preview, socket, paths)


async def _send_updates(preview: LivePreview, socket: WebSocket, paths: list[str]) -> None:
    disconnect = asyncio.ensure_future(socket.receive())
    last_sent = None
    try:
        while not disconnect.done():
            change = preview.revisions.next_change()
            try:
                update = await _current_state(preview, paths)
                if update != last_sent:
                    await socket.send_json(update)
                    last_sent = update
                await asyncio.wait((disconnect, change), return_when=asyncio.FIRST_COMPLETED)
            finally:
                change.cancel()
            await asyncio.sleep(_SETTLE_SECONDS)
    finally:
        disconnect.cancel()


async def _current_state(preview: LivePreview, paths: list[str]) -> dict[str, Any]:
    versions = {}
    output_path = ""
    for path in paths:
        is_page = path == paths[0]
        with suppress(HttpError):
            # Only the page is waited for, since a missing image must not hold up its update.
            found = await resolve(preview.site, decoded_path(path.encode(errors="replace")), waits=is_page)
            if is_page:
                output_path = found.path
            if found.status == 200 or is_page or preview.revisions.is_current:
                versions[path] = found.version
    return {"versions": versions, "findings": await _formatted_findings(preview, output_path)}


async def _formatted_findings(preview: LivePreview, output_path: str) -> list[dict[str, str]]:
    findings = await preview.findings.of(output_path)
    formatted = []
    for finding, line in with_source_lines(findings[:_MAX_FINDINGS], preview.plan.root):
        file = finding.location.file if finding.location else ""
        formatted.append({"severity": finding.severity, "text": format_text(finding, file, line, colour=False)})
    return formatted
