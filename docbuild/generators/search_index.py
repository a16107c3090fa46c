"""The search index, which Pagefind makes of each page's content.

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
from docbuild.system.lazy_regex import lazy_pattern

FOLDER = "pagefind"
_MARK = '<main id="db-main" data-search>'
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
_IN_A_LINE = lazy_pattern(r"</?(?:span|mark|wbr)\b[^>]*>|<annotation\b.*?</annotation>", re.S)
_NOT_CONTENT = (
    ".db-kicker, .db-source, .db-names, .db-overview, [role=tablist], .lang-mermaid, "
    ".db-status, .db-compat caption, .db-compat thead, .db-compat td, .db-compat-legend"
)
# Pagefind stems the words of a language that it knows, and then `runni` does not find "running".
_NO_LANGUAGE = "und"


def search_index(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    if not site.writes or not site.renderer.services.features().search:
        return
    # A site that brings an index of its own keeps it.
    if not site.is_free(f"{FOLDER}/pagefind.js"):
        return
    import subprocess
    from tempfile import TemporaryDirectory

    pages = sorted(path for path in site.page_files() if path.endswith(".html"))
    try:
        with TemporaryDirectory(prefix="docbuild-search-") as temporary:
            copies, index = Path(temporary, "pages"), Path(temporary, "index")
            if not sum(_copy(site.project.output / path, copies / path) for path in pages):
                return
            subprocess.run(
                _command(copies, index), cwd=temporary, env=_environment(), capture_output=True, check=True
            )
            files = {file.relative_to(index).as_posix(): file for file in index.rglob("*") if file.is_file()}
            made = [(f"{FOLDER}/{name}", files[name].read_bytes()) for name in sorted(files) if _is_needed(name)]
    except (OSError, ImportError, subprocess.CalledProcessError) as error:
        said = (
            error.stderr.decode(errors="replace").strip()
            if isinstance(error, subprocess.CalledProcessError)
            else ""
        )
        message = f"Pagefind could not make the search index: {said.rpartition(chr(10))[2] or error}"
        report(
            codes.SEARCH_INDEX_FAILED.at(None, message, "install `pagefind[bin]`, or set `_enableSearch` to false")
        )
        return
    yield from made


def _copy(page: Path, copy: Path) -> bool:
    """Whether the page is to be found."""
    head, marked, rest = page.read_text("utf-8", "replace").partition(_MARK)
    if marked:
        content = rest.partition("<article>")[2].rpartition("</article>")[0]
        title = head.partition('<meta property="og:title" content="')[2].partition('"')[0]
        opening, closing, text = content.partition("</h1>")
        # The title in a page's metadata finds it too.
        if not closing:
            content = f"<h1>{title}</h1>{content}"
        elif unescape(title) not in unescape(_TAG.sub("", opening)):
            content = f"{opening}{closing}<p>{title}</p>{text}"
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(f"<html><body>{searchable(content)}</body></html>", "utf-8")
    return bool(marked)


def searchable(html: str) -> str:
    # Pagefind would join a term to its description.
    html = html.replace("</dt>", "</dt> ").replace("</dd>", "</dd> ").replace("<br>", " ")
    pieces = _TAG.split(_IN_A_LINE.sub("", _FULL_NAME.sub(r"<p>\1</p>", html.replace("\0", ""))))
    text = _JOINT.sub(lambda joint: _GAP + joint[0] if joint[0] == "." else joint[0] + _GAP, "\0".join(pieces[::2]))
    if _HAS_UNSPACED.search(text):
        text = _UNSPACED_EDGE.sub(_GAP, text)
    pieces[::2] = text.split("\0")
    return "".join(pieces)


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
    """Pagefind takes settings from the environment too."""
    return {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND_")}


def _is_needed(name: str) -> bool:
    """Pagefind's own user interfaces are not."""
    return not name.endswith(("ui.js", "ui.css", "highlight.js"))
