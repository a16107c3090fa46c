"""Tell whether `.markdown` files are articles. DocFX builds none, so a site has to ask for them."""

import re

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.project.discovery import Source
from docbuild.project.model import Project

_NAMES_THE_EXTENSION = re.compile(r"[.,|({]markdown(?![\w/-])", re.I)


def without_unasked_markdown(content: list[Source], project: Project, report: FindingSink) -> list[Source]:
    """Report and leave out each `.markdown` file, unless a pattern under `content` spells that extension."""
    if any(_NAMES_THE_EXTENSION.search(pattern) for mapping in project.content for pattern in mapping.files):
        return content
    kept = []
    for source in content:
        if source.path.lower().endswith(".markdown"):
            message = "a `.markdown` file is built only if a pattern names that extension"
            report(
                codes.UNKNOWN_CONTENT_TYPE.at(Location(source.path), message, "add `**/*.markdown` to `content`")
            )
        else:
            kept.append(source)
    return kept
