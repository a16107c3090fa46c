"""Build a site, and print its PDFs as the last step of that build."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from docbuild.diagnostics.finding import FindingSink
from docbuild.engine.api import BuildResult, run_build
from docbuild.engine.build import Build
from docbuild.engine.incremental import Progress
from docbuild.engine.page_pipeline import LastStep
from docbuild.engine.stages.index import IndexedSite
from docbuild.project.config.load import find_config, load_project
from docbuild.project.config.pdf import PdfRequest
from docbuild.project.model import Project
from docbuild.project.options import Options
from docbuild.render.pdf_plan import PlannedPdf, plan_pdfs


@dataclass
class PdfBuild:
    """One build with PDFs: what to do, and afterwards what was done."""

    # Whether a site that asks for no PDF gets one of its root TOC.
    at_least_one: bool = True
    # Set by `run`: the number of sheets of each PDF, by output path.
    printed: dict[str, int] = field(default_factory=dict)
    _missing: list[str] = field(default_factory=list)

    def run(self, path: Path, options: Options, progress: Progress | None = None) -> BuildResult:
        """Do what `build_site` does, with PDFs."""
        result = self._build(path, options, progress, PdfRequest(self.at_least_one), self._print)
        if self._missing:
            # Pages were written with links to these. This takes the links out, and keeps the other PDFs.
            request = PdfRequest(self.at_least_one, failed=tuple(self._missing))
            self._build(path, options, progress, request, _keep_pdfs)
        return result

    def _build(
        self, path: Path, options: Options, progress: Progress | None, request: PdfRequest, last_step: LastStep
    ) -> BuildResult:
        def load(report: FindingSink) -> Project:
            return replace(load_project(path, options, report), pdfs=request)

        return run_build(find_config(path)[0], load, options, progress, last_step=last_step)

    def _print(self, build: Build, indexed: IndexedSite) -> None:
        pdfs = _planned(build, indexed)
        if pdfs and build.context.output.enabled:
            # This imports pypdf, which a site without PDFs has no use for.
            from docbuild.pdf.print_run import print_pdfs

            self.printed = print_pdfs(build, indexed, pdfs)
            self._missing = [pdf.output_path for pdf in pdfs if pdf.output_path not in build.writer.written]


def _planned(build: Build, indexed: IndexedSite) -> list[PlannedPdf]:
    return plan_pdfs(build.project, build.context.renderer_for(indexed.result.index).index)


def _keep_pdfs(build: Build, indexed: IndexedSite) -> None:
    build.writer.keep(pdf.output_path for pdf in _planned(build, indexed))
