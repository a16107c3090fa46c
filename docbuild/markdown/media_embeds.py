"""Players for video and sound."""

import posixpath
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

from docbuild.markdown.rule_helpers import attributes

_YOUTUBE = ("youtube.com", "www.youtube.com", "www.youtube-nocookie.com", "youtu.be")
_MEDIA_TYPES = {
    ".mp4": "video/mp4", ".webm": "video/webm", ".ogv": "video/ogg",
    ".mp3": "audio/mpeg", ".ogg": "audio/ogg", ".wav": "audio/x-wav",
}  # fmt: skip
_SIZE = {"width": 500, "height": 281}


def embedded_video(address: str, source: str | None = None, extra: Mapping[str, Any] | None = None) -> str:
    """The markup of `[!VIDEO]`. `source` is the `src` of a file of the site."""
    values = {"src": None if source else _embed_address(address), "frameborder": 0, "allowfullscreen": "true"}
    return (
        f'<div class="embeddedvideo"><iframe{attributes({**values, **(extra or {})}, src=source)}></iframe></div>\n'
    )


def player_for_image(address: str, source: str, extra: Mapping[str, Any]) -> str | None:
    """What stands for `![](address)` if it is no picture."""
    parts = _split(address)
    if parts.hostname in ("www.youtube.com", "youtu.be") and (video := _youtube_id(parts)):
        start = dict(parse_qsl(parts.query)).get("t")
        return _frame(
            f"https://www.youtube.com/embed/{video}" + (f"?start={start}" if start else ""), "youtube", extra
        )
    if parts.hostname == "vimeo.com" and (video := posixpath.basename(parts.path)):
        return _frame(f"https://player.vimeo.com/video/{video}", "vimeo", extra)
    media_type = _MEDIA_TYPES.get(posixpath.splitext(parts.path)[1].lower())
    if not media_type:
        return None
    tag = media_type.partition("/")[0]
    values = {**(_SIZE if tag == "video" else {"width": 500}), "controls": "", **extra}
    return f'<{tag}{attributes(values)}><source type="{media_type}" src="{source}"></{tag}>'


def _frame(address: str, host: str, extra: Mapping[str, Any]) -> str:
    values = {"src": address, "class": host, **_SIZE, "frameborder": 0, "allowfullscreen": "", **extra}
    return f"<iframe{attributes(values)}></iframe>"


def _embed_address(address: str) -> str:
    parts = _split(address)
    if parts.hostname in _YOUTUBE:
        query = {name: value for name, value in parse_qsl(parts.query) if name != "v"}
        if video := _youtube_id(parts) or ("videoseries" if "list" in query else ""):
            query.setdefault("rel", "0")
            return f"https://www.youtube-nocookie.com/embed/{video}?{urlencode(query)}"
    return re.sub(r"(?i)^http:", "https:", address)


def _youtube_id(parts: SplitResult) -> str:
    if parts.hostname == "youtu.be":
        return parts.path.strip("/")
    return dict(parse_qsl(parts.query)).get("v") or parts.path.partition("/embed/")[2]


def _split(address: str) -> SplitResult:
    try:
        return urlsplit(address)
    except ValueError:
        return urlsplit("")
