"""The page that stands in for one that has moved."""

import re
from html import escape, unescape

_START = '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n<meta http-equiv="refresh" content="0;URL=\''


def redirect_page(target: str) -> str:
    """Return the HTML of a page that sends its reader on to `target`."""
    one_line = re.sub(r"[\x00-\x1f\x7f]", "", " ".join(target.split()))
    url = escape(one_line.replace("'", "%27"))
    return (
        f'{_START}{url}\'">\n<meta name="robots" content="noindex">\n'
        f'<title>{url}</title>\n</head>\n<body><a href="{url}">{url}</a></body>\n</html>\n'
    )


def redirect_target(page: bytes) -> str | None:
    """Return where the page leads, if `redirect_page` made it."""
    if not page.startswith(_START.encode()):
        return None
    return unescape(page[len(_START) :].partition(b"'")[0].decode(errors="replace"))
