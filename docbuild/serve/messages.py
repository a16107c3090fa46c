"""What a build tells the preview's server."""

from msgspec import Struct

from docbuild.diagnostics.finding import Finding
from docbuild.engine.snapshots import PreviewSnapshot


class Message(Struct):
    """A build sends one when its pages are written, and another when it has ended."""

    findings: list[Finding]
    # None in the last message, when the build has ended.
    site: PreviewSnapshot | None
