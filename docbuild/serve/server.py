"""Listen on a port, and run an application there until a signal stops it."""

import asyncio
import errno
import gc
import logging
import signal
import socket
from collections.abc import Iterator
from contextlib import AbstractAsyncContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass

import uvicorn
from starlette.types import Receive, Scope, Send

from docbuild.serve.app import App

DEFAULT_PORT = 8080
_MAX_PORTS = 100
_EVERYWHERE = ("*", "0.0.0.0", "::", "")
# `os.strerror` does not know the errors of Windows' sockets.
_REASONS = {
    errno.EADDRINUSE: "Address already in use",
    errno.EADDRNOTAVAIL: "This machine has no such address",
    errno.EACCES: "The system reserves this port",
}
# Ctrl-Break exists only on Windows.
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, getattr(signal, "SIGBREAK", signal.SIGTERM))


@dataclass
class Listener:
    """The open sockets of a server: one for each IP address of its host name, all on the same port."""

    hostname: str
    sockets: list[socket.socket]

    @property
    def port(self) -> int:
        return int(self.sockets[0].getsockname()[1])

    @property
    def origin(self) -> str:
        name = "localhost" if self.hostname in _EVERYWHERE else self.hostname
        if ":" in name:
            name = f"[{name}]"
        return f"http://{name}:{self.port}"

    @property
    def host_names(self) -> set[str]:
        """The names under which a browser may ask for the server."""
        if self.hostname not in _EVERYWHERE:
            return {self.hostname.lower()}
        machine = socket.gethostname().lower()
        return {machine, f"{machine}.local"}


def listen(hostname: str, port: int | None) -> Listener:
    """Listen on `port`, or with None on the first free port from the default upwards. Raises OSError."""
    if port is not None:
        return Listener(hostname, _bind(hostname, port))
    for candidate in range(DEFAULT_PORT, DEFAULT_PORT + _MAX_PORTS):
        try:
            return Listener(hostname, _bind(hostname, candidate))
        except OSError as error:
            # Windows denies access to the ranges of ports that it reserves, as for Hyper-V.
            if error.errno not in (errno.EADDRINUSE, errno.EACCES):
                raise
    return Listener(hostname, _bind(hostname, 0))


def _bind(hostname: str, port: int) -> list[socket.socket]:
    """Open a socket at every IP address of the name, since a browser may try any of them."""
    name = None if hostname in ("*", "") else hostname
    try:
        found = socket.getaddrinfo(name, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    except UnicodeError:
        raise OSError(errno.EINVAL, "this is not a valid host name") from None
    sockets: list[socket.socket] = []
    fault = OSError(errno.EADDRNOTAVAIL, _REASONS[errno.EADDRNOTAVAIL])
    for family, address in sorted({(family, address) for family, _, _, _, address in found}):
        try:
            sockets.append(socket.create_server((address[0], port, *address[2:]), family=family))
            port = sockets[0].getsockname()[1]
        except OSError as error:
            fault = OSError(error.errno, _REASONS.get(error.errno or 0, error.strerror))
            # A machine without IPv6 may still list `::1`.
            if error.errno not in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
                while sockets:
                    sockets.pop().close()
                break
    if not sockets:
        raise fault
    for opened in sockets:
        # Accepted connections inherit it. Without it, a small answer can wait 40 ms for an acknowledgement.
        opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return sockets


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Install no signal handlers, since uvicorn's own would wait for open connections."""
        yield


def serve(app: App, listener: Listener, beside: AbstractAsyncContextManager[None] | None = None) -> None:
    """Run the application until a signal stops it. The context `beside` lasts as long as the server does."""
    is_stopping = False

    async def until_stopped(scope: Scope, receive: Receive, send: Send) -> None:
        # A request that came while the loop winds down would start a thread that nothing ends.
        if not is_stopping:
            await app(scope, receive, send)

    config = uvicorn.Config(
        until_stopped,
        http="h11",
        ws="websockets-sansio" if beside else "none",
        ws_max_size=1 << 20,
        lifespan="off",
        interface="asgi3",
        proxy_headers=False,
        server_header=False,
        access_log=False,
        log_config=None,
    )
    # At the pace that suits a build, the garbage of a thousand edits would pile up.
    gc.set_threshold(2_000, 10, 10)
    # A refused or dropped request is the client's business.
    logging.getLogger("uvicorn").setLevel(logging.CRITICAL)
    logging.getLogger("asyncio").setLevel(logging.CRITICAL)

    async def main() -> None:
        loop = asyncio.get_running_loop()
        task = asyncio.current_task()
        assert task is not None

        def stop(*_: object) -> None:
            nonlocal is_stopping
            if not is_stopping:
                is_stopping = True
                loop.call_soon_threadsafe(task.cancel)

        for number in _STOP_SIGNALS:
            signal.signal(number, stop)
        with suppress(asyncio.CancelledError):
            async with beside or nullcontext():
                await _Server(config).serve(listener.sockets)

    # Windows' default loop complains of the connection that it was waiting for when it is stopped.
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        runner.run(main())
