"""Read TOC files, each only once."""

from collections.abc import Mapping

from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.project.files import Files
from docbuild.toc.markdown_toc import read_markdown_toc
from docbuild.toc.model import WrittenToc
from docbuild.toc.variables import fill_items
from docbuild.toc.yaml_toc import read_yaml_toc


class TocReader:
    """Parses the TOC files of a project, and reports their faults."""

    def __init__(self, files: Files, report: FindingSink, variables: Mapping[str, str]) -> None:
        self._variables = variables
        self._files = files
        self._report = report
        self._written: dict[str, WrittenToc | None] = {}

    def read(self, path: str) -> WrittenToc | None:
        """Return a TOC as written, or None if there is no such file. A faulty TOC is empty."""
        if path not in self._written:
            try:
                self._written[path] = toc = self._parse(path)
                if toc:
                    fill_items(toc.items, self._variables, self._report)
            except FindingError as failure:
                self._report(failure.finding)
                self._written[path] = WrittenToc([])
        return self._written[path]

    def _parse(self, path: str) -> WrittenToc | None:
        text = self._files.text(path, self._report)
        if text is None:
            return None
        if path.lower().endswith(".md"):
            return read_markdown_toc(text, path)
        return read_yaml_toc(text, path, self._report)
