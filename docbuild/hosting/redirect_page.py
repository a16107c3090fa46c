"""The page that stands in for one that has moved."""

import re
from html import escape, unescape
from pathlib import Path

# At the site's root. It is a file, since a strict Content Security Policy forbids a script within the page.
REDIRECT_SCRIPT = "docbuild-redirect.js"
_START = '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n<meta http-equiv="refresh" content="0;URL=\''


def redirect_page(target: str, path: str = "") -> str:
    """Return the HTML for the output path `path`, which sends its reader on to `target` with or without scripts."""
    one_line = re.sub(r"[\x00-\x1f\x7f]", "", " ".join(target.split()))
    url = escape(one_line.replace("'", "%27"))
    script = "../" * path.count("/") + REDIRECT_SCRIPT
    return (
        f'{_START}{url}\'">\n<meta name="robots" content="noindex">\n<title>{url}</title>\n</head>\n'
        f'<body><a href="{url}">{url}</a><script src="{script}"></script></body>\n</html>\n'
    )


def redirect_script() -> bytes:
    """Return the content of `REDIRECT_SCRIPT`, which keeps the reader's query and fragment."""
    return Path(__file__).with_name("redirect.js").read_text("utf-8").encode()


def redirect_target(page: bytes) -> str | None:
    """Return where the page leads, if `redirect_page` made it."""
    if not page.startswith(_START.encode()):
        return None
    return unescape(page[len(_START) :].partition(b"'")[0].decode(errors="replace"))
