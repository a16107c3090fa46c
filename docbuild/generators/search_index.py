"""Make the search index, by running Pagefind on each page's content.

Pagefind gets a copy of the content with more places between words than it would find itself. The theme's
public/search-finder.js splits a query at the same places, and takes them out of excerpts again.
"""

import os
import re
from collections.abc import Iterator
from html import unescape
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.generators.docfx_search_index import wants_docfx_index
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.search_region import SearchRegion, find_search_region

FOLDER = "pagefind"
# An invisible separator tells this space from one of the text's.
_GAP = "\u2063 "
# Kana and Han are written without spaces. Each character is a word, and a query is a phrase.
_UNSPACED = (
    "\u3005-\u3007\u3041-\u3096\u30a1-\u30fa\u30fc\u3400-\u9fff\uf900-\ufaff\uff66-\uff9d\U00020000-\U0003ffff"
)
_UNSPACED_EDGE = lazy_pattern(rf"(?<=[{_UNSPACED}])(?=\S)|(?<=\S)(?=[{_UNSPACED}])")
_HAS_UNSPACED = lazy_pattern(rf"[{_UNSPACED}]")
# Between the parts of `System.IO.File`, `a/b` or `List<Item>`. A dot goes with what follows it, for `.NET`.
_JOINT = lazy_pattern(r"(?:[.(\[/\\=:,|—–]|&lt;)(?=\0*\w)")
# The full name of an API item, which its page does not spell out.
_FULL_NAME = lazy_pattern(r'<data value="([^"]*)"></data>')
_TAG = lazy_pattern(r"(<[^>]*>)")
_INLINE_MARKUP = lazy_pattern(r"</?(?:span|mark|wbr)\b[^>]*>|<annotation\b.*?</annotation>", re.S)
_NOT_CONTENT = (
    ".db-kicker, .db-source, .db-names, .db-overview, [role=tablist], .lang-mermaid, "
    ".db-status, .db-compat caption, .db-compat thead, .db-compat td, .db-compat-legend"
)
# Pagefind stems the words of a language that it knows, and then `runni` does not find "running".
_NO_LANGUAGE = "und"


def search_index(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate Pagefind's files, unless search is off or the site brings an index of its own."""
    if not site.writes or not site.renderer.services.features().search:
        return
    if not site.is_free(f"{FOLDER}/pagefind.js"):
        return
    pages = sorted(path for path in site.page_files() if path.endswith(".html"))
    try:
        documents = {}
        for path in pages:
            if region := find_search_region((site.project.output / path).read_text("utf-8", "replace")):
                documents[path] = _document(region)
        if documents:
            yield from _run_pagefind(documents)
        elif pages and not wants_docfx_index(site):
            advice = "put `data-search` on the element around a page's content, or set `_enableSearch` to false"
            report(codes.NOTHING_TO_SEARCH.at(None, "search is on, but no page was indexed", advice))
    except (OSError, ImportError) as error:
        message = f"Pagefind could not make the search index: {error}"
        advice = "install `pagefind[bin]`, or set `_enableSearch` to false"
        report(codes.SEARCH_INDEX_FAILED.at(None, message, advice))


def _document(region: SearchRegion) -> str:
    """Make the HTML document that Pagefind reads for a page."""
    content = region.content
    heading, heading_end, rest = content.partition("</h1>")
    # The title in a page's metadata finds it too.
    if not heading_end:
        content = f"<h1>{region.title}</h1>{content}"
    elif unescape(region.title) not in unescape(_TAG.sub("", heading)):
        content = f"{heading}{heading_end}<p>{region.title}</p>{rest}"
    return f"<html><body>{_with_word_gaps(content)}</body></html>"


def _with_word_gaps(html: str) -> str:
    """Put a gap at each word boundary that Pagefind would miss."""
    # Pagefind would join a term to its description.
    html = html.replace("</dt>", "</dt> ").replace("</dd>", "</dd> ").replace("<br>", " ")
    html = _FULL_NAME.sub(r"<p>\1</p>", html.replace("\0", ""))
    texts_and_tags = _TAG.split(_INLINE_MARKUP.sub("", html))
    # All the text is changed in one pass, with a NUL in the place of each tag.
    text = _JOINT.sub(_gap_at_joint, "\0".join(texts_and_tags[::2]))
    if _HAS_UNSPACED.search(text):
        text = _UNSPACED_EDGE.sub(_GAP, text)
    texts_and_tags[::2] = text.split("\0")
    return "".join(texts_and_tags)


def _gap_at_joint(joint: re.Match[str]) -> str:
    return _GAP + "." if joint[0] == "." else joint[0] + _GAP


def _run_pagefind(documents: dict[str, str]) -> list[tuple[str, bytes]]:
    """Index HTML documents by their output paths, and give the index's files. Raises OSError."""
    import subprocess
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="docbuild-search-") as temporary:
        pages = Path(temporary, "pages")
        index = Path(temporary, "index")
        for path, document in documents.items():
            (pages / path).parent.mkdir(parents=True, exist_ok=True)
            (pages / path).write_text(document, "utf-8")
        process = subprocess.run(_command(pages, index), cwd=temporary, env=_environment(), capture_output=True)
        if process.returncode != 0:
            last_line = process.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise OSError(last_line or f"it ended with status {process.returncode}")
        names = sorted(file.relative_to(index).as_posix() for file in index.rglob("*") if file.is_file())
        return [(f"{FOLDER}/{name}", (index / name).read_bytes()) for name in names if _is_needed(name)]


def _command(pages: Path, index: Path) -> list[str]:
    from pagefind.service import get_executable

    program = get_executable()
    if program is None:
        raise FileNotFoundError("its program is not installed")
    options = {
        "site": pages,
        "output-path": index,
        "force-language": _NO_LANGUAGE,
        "include-characters": ".#+",
        "exclude-selectors": _NOT_CONTENT,
    }
    return [str(program), "--silent", "--keep-index-url", *(f"--{name}={value}" for name, value in options.items())]


def _environment() -> dict[str, str]:
    """Give the environment without the variables from which Pagefind would take settings."""
    return {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND_")}


def _is_needed(name: str) -> bool:
    """Whether a site needs this file of Pagefind's. The theme has no use for its user interfaces."""
    return not name.endswith(("ui.js", "ui.css", "highlight.js"))
