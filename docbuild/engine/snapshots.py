"""What a build leaves for the preview."""

from msgspec import Struct

from docbuild.diagnostics.finding import Finding
from docbuild.project.model import FileMapping


class LastBuild(Struct):
    """What it takes to render one page of the last build again."""

    # The names of blobs in the store.
    index: str
    overwrite_sections: str
    virtual_files: str
    # The file behind each output path that is a copy.
    copies: dict[str, str]


class PreviewSnapshot(Struct):
    """What a preview learns of a build before its deferred files, such as the search index, are made."""

    state: LastBuild
    # The files that were read or looked for, from the config's folder.
    files: list[str]
    # The patterns that plugins searched for files.
    searched: list[FileMapping]
    # Output paths: all that are in place, and the pages that an error kept the build from writing.
    written: set[str]
    failed: set[str]
    pages: int
    rendered: int
    findings: list[Finding] = []
