"""Players for video and sound."""

import posixpath
import re
from collections.abc import Mapping
from html import escape
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

from docbuild.markdown.html import attributes

_YOUTUBE = ("youtube.com", "www.youtube.com", "www.youtube-nocookie.com", "youtu.be")
_MEDIA_TYPES = {
    ".mp4": "video/mp4", ".webm": "video/webm", ".ogv": "video/ogg",
    ".mp3": "audio/mpeg", ".ogg": "audio/ogg", ".wav": "audio/x-wav",
}  # fmt: skip
_SIZE = {"width": 500, "height": 281}


def embedded_video(url: str, placeholder: str | None = None, extra: Mapping[str, Any] | None = None) -> str:
    """Write the markup of `[!VIDEO]`. A video that is a file of the site has a `placeholder` for its URL."""
    source = placeholder or escape(_embed_url(url))
    values = {"frameborder": 0, "allowfullscreen": "true", **(extra or {})}
    return f'<div class="embeddedvideo"><iframe{attributes(values, src=source)}></iframe></div>\n'


def player_for_image(url: str, source: str, extra: Mapping[str, Any]) -> str | None:
    """Write the player that stands for `![](url)`. None if the URL names no video or sound."""
    parts = _split(url)
    if parts.hostname in ("www.youtube.com", "youtu.be") and (video := _youtube_id(parts)):
        start = dict(parse_qsl(parts.query)).get("t")
        query = f"?start={start}" if start else ""
        return _frame(f"https://www.youtube.com/embed/{video}{query}", "youtube", extra)
    if parts.hostname == "vimeo.com" and (video := posixpath.basename(parts.path)):
        return _frame(f"https://player.vimeo.com/video/{video}", "vimeo", extra)
    media_type = _MEDIA_TYPES.get(posixpath.splitext(parts.path)[1].lower())
    if not media_type:
        return None
    tag = media_type.partition("/")[0]
    size = _SIZE if tag == "video" else {"width": _SIZE["width"]}
    values = {**size, "controls": "", **extra}
    return f'<{tag}{attributes(values)}><source type="{media_type}" src="{source}"></{tag}>'


def _frame(url: str, host: str, extra: Mapping[str, Any]) -> str:
    values = {"src": url, "class": host, **_SIZE, "frameborder": 0, "allowfullscreen": "", **extra}
    return f"<iframe{attributes(values)}></iframe>"


def _embed_url(url: str) -> str:
    parts = _split(url)
    if parts.hostname in _YOUTUBE:
        query = {name: value for name, value in parse_qsl(parts.query) if name != "v"}
        video = _youtube_id(parts)
        if not video and "list" in query:
            video = "videoseries"
        if video:
            query.setdefault("rel", "0")
            return f"https://www.youtube-nocookie.com/embed/{video}?{urlencode(query)}"
    return re.sub(r"(?i)^http:", "https:", url)


def _youtube_id(parts: SplitResult) -> str:
    if parts.hostname == "youtu.be":
        return parts.path.strip("/")
    return dict(parse_qsl(parts.query)).get("v") or parts.path.partition("/embed/")[2]


def _split(url: str) -> SplitResult:
    try:
        return urlsplit(url)
    except ValueError:
        return urlsplit("")
