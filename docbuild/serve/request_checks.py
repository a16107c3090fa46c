"""Decide which requests are answered. A preview shows unpublished work, and any web page can call it."""

import ipaddress
import re
from collections.abc import Collection
from urllib.parse import unquote_to_bytes

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d{1,5})?")
_BROKEN_ESCAPE = re.compile(rb"%(?![0-9a-fA-F]{2})")
_NEVER_IN_A_PATH = re.compile(r"[\x00-\x1f\x7f\\]")


class HttpError(Exception):
    """A request is refused, with this status and reason."""

    def __init__(self, status: int, reason: str) -> None:
        super().__init__(reason)
        self.status = status


def check_host(host: str | None, origin: str | None, names: Collection[str]) -> None:
    """Guard against DNS rebinding and cross-origin requests. Raises HttpError.

    Another site can point its own name at this machine, but it cannot take an IP address or one of `names`.
    """
    parts = _HOST.fullmatch((host or "").lower())
    if parts is None:
        raise HttpError(400, "The request has no valid Host.")
    name = (parts[1] or parts[2]).rstrip(".")
    if not (name in names or f".{name}".endswith(".localhost") or _is_ip_address(name)):
        raise HttpError(403, f"This preview does not answer to {name}. To allow it, pass --allow-host {name}")
    if origin is not None and origin.lower() not in (f"http://{parts[0]}", f"https://{parts[0]}"):
        raise HttpError(403, "This preview does not answer other sites.")


def decoded_path(raw: bytes) -> str:
    """Decode the path of a request. Raises HttpError unless a file of a site could have that path."""
    try:
        path = unquote_to_bytes(raw).decode()
    except UnicodeDecodeError:
        path = ""
    has_dot_segment = any(segment in (".", "..") for segment in path.split("/"))
    if not path.startswith("/") or has_dot_segment or _BROKEN_ESCAPE.search(raw) or _NEVER_IN_A_PATH.search(path):
        raise HttpError(400, "This is not a valid path.")
    return path


def _is_ip_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
