"""Which requests are answered. A preview shows unpublished work, and any web page can aim a browser at it."""

import ipaddress
import re
from collections.abc import Collection
from urllib.parse import unquote_to_bytes

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d{1,5})?")
_BROKEN_ESCAPE = re.compile(rb"%(?![0-9a-fA-F]{2})")
_NEVER_IN_A_PATH = re.compile(r"[\x00-\x1f\x7f\\]")


class Refusal(Exception):
    def __init__(self, status: int, reason: str) -> None:
        super().__init__(reason)
        self.status = status


def check_host(host: str | None, origin: str | None, names: Collection[str]) -> None:
    """Another site can make its own name lead here, but cannot take a number or a name of this machine."""
    parts = _HOST.fullmatch((host or "").lower())
    if parts is None:
        raise Refusal(400, "The request has no valid Host.")
    name = (parts[1] or parts[2]).rstrip(".")
    if not (name in names or f".{name}".endswith(".localhost") or _is_number(name)):
        raise Refusal(403, f"This preview does not answer to {name}. To allow it, pass --allow-host {name}")
    if origin is not None and origin.lower() not in (f"http://{parts[0]}", f"https://{parts[0]}"):
        raise Refusal(403, "This preview does not answer other sites.")


def decoded_path(raw: bytes) -> str:
    """The path, from `/`, if it is one that a file of a site can have."""
    try:
        path = unquote_to_bytes(raw).decode()
    except UnicodeDecodeError:
        path = ""
    if (
        path[:1] != "/"
        or _BROKEN_ESCAPE.search(raw)
        or _NEVER_IN_A_PATH.search(path)
        or {".", ".."} & {*path.split("/")}
    ):
        raise Refusal(400, "This is not a valid path.")
    return path


def _is_number(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
