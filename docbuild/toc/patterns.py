"""A TOC item whose `href` has a `*` stands for all the pages that match it."""

import posixpath
from collections.abc import Iterable

from docbuild.project.files import Files
from docbuild.project.globs import Globs
from docbuild.toc.from_folders import reading_order


def pages_matching(pattern: str, toc_file: str, pages: Iterable[str], files: Files) -> list[str]:
    """List the source paths among `pages` that a pattern matches, with each folder's front page first."""
    # Only what follows the last plain folder is a pattern, so the TOC's own folder may have any name.
    plain_end = pattern.rfind("/", 0, min(pattern.index("*"), f"{pattern}{{".index("{"))) + 1
    folder = files.resolve(toc_file, pattern[:plain_end] or ".")
    prefix = "" if folder == "." else f"{folder}/"
    globs = Globs([pattern[plain_end:]])
    matches = {}
    for source in pages:
        path = files.original_of(source)
        if path.startswith(prefix) and globs.match(path.removeprefix(prefix)):
            steps = f"{posixpath.splitext(path)[0]}.html".split("/")
            matches[source] = [reading_order(step) for step in steps], source
    return sorted(matches, key=matches.__getitem__)
