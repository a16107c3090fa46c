"""Place files in the site by the config's mappings, when those files are not where a mapping would look."""

import posixpath
from collections.abc import Iterable, Sequence

from docbuild.project.discovery import Source
from docbuild.project.globs import Globs, exclusions
from docbuild.project.model import FileMapping


def place_paths(paths: Iterable[str], mappings: Sequence[FileMapping]) -> list[Source]:
    """Return the sources that the mappings would make of files at these paths."""
    in_order = sorted(paths)
    found: dict[str, Source] = {}
    for mapping in mappings:
        wanted = Globs(mapping.files, case=mapping.case, dot=mapping.dot)
        unwanted = exclusions(mapping.exclude, case=mapping.case, dot=mapping.dot)
        prefix = posixpath.join(mapping.src, "")
        for path in in_order:
            below = path.removeprefix(prefix)
            is_inside = path.startswith(prefix) and not below.startswith("../")
            if is_inside and wanted.match(below) and not unwanted.match(below):
                source = Source(path, posixpath.join(mapping.dest, below), mapping.group)
                found.setdefault(source.key, source)
    return list(found.values())
