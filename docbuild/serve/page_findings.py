"""Choose the findings that the preview shows on a page."""

from collections.abc import Callable
from dataclasses import dataclass

from docbuild.diagnostics.finding import Finding, Severity
from docbuild.project.options import Options
from docbuild.serve.on_demand import OnDemandPages
from docbuild.serve.revisions import Revisions
from docbuild.serve.state import PreviewState
from docbuild.toc.model import is_toc


@dataclass
class PageFindings:
    """Joins a page's own findings, which are always fresh, with those of the last build that concern it."""

    options: Options
    revisions: Revisions
    state: PreviewState
    pages: OnDemandPages
    # Whether many pages share a file, as they do the config or a template.
    is_setting: Callable[[str], bool]

    async def of(self, output_path: str) -> list[Finding]:
        """Return the warnings and errors of a page, and the errors that concern every page."""
        from docbuild.engine.api import apply_severity_rules

        findings: set[Finding] = set()
        page_files: set[str] = set()
        made = await self.pages.page(output_path)
        if made:
            findings.update(apply_severity_rules(made.page.findings, self.state.project.rules, self.options))
            page_files = made.page.files
        findings.update(finding for finding in self.state.findings if self._concerns_page(finding, page_files))
        serious = [finding for finding in findings if finding.severity.rank >= Severity.WARNING.rank]
        return sorted(serious, key=Finding.sort_key)

    def _concerns_page(self, finding: Finding, page_files: set[str]) -> bool:
        file = finding.location.file if finding.location else ""
        if file in self.revisions.changed_files:
            # The edit may have fixed it.
            return False
        if file in page_files:
            return True
        is_shared = not file or is_toc(file) or self.is_setting(file)
        return finding.severity is Severity.ERROR and (self.state.has_stopped or is_shared)
