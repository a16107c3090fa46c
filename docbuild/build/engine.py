"""Build or check a site, and say how it went."""

import time
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from msgspec.structs import replace

from docbuild.build.incremental import Progress
from docbuild.build.pipeline import Pipeline
from docbuild.build.store import open_store
from docbuild.build.workers import Workers
from docbuild.build.workshop import Workshop, internal_error
from docbuild.diagnostics.finding import Finding, Problem, Severity
from docbuild.project.config import find_config, load_project
from docbuild.project.options import Options


@dataclass(kw_only=True)
class BuildResult:
    # The config's folder, where the paths of findings start.
    root: Path
    # The site's folder; None if nothing was written.
    output: Path | None = None
    findings: list[Finding] = field(default_factory=list)
    pages: int = 0
    resources: int = 0
    # Why each page was rendered, by source path. The other pages came from the cache.
    rendered: dict[str, str] = field(default_factory=dict)
    seconds: float = 0.0

    @property
    def ok(self) -> bool:
        return all(finding.severity is not Severity.ERROR for finding in self.findings)


def build_site(
    path: Path | str = ".", options: Options | None = None, progress: Progress | None = None
) -> BuildResult:
    """Build the project whose config, or folder, is at `path`. Faults are findings, and are never raised."""
    return _run(Path(path), options or Options(), progress, writes=True)


def check_site(
    path: Path | str = ".", options: Options | None = None, progress: Progress | None = None
) -> BuildResult:
    """Give the findings of `build_site` without writing the site."""
    return _run(Path(path), options or Options(), progress, writes=False)


def _run(path: Path, options: Options, progress: Progress | None, *, writes: bool) -> BuildResult:
    started = time.perf_counter()
    result = BuildResult(root=find_config(path)[0])
    findings: list[Finding] = []
    rules: dict[str, Severity] = {}
    try:
        project = load_project(path, options, findings.append)
        rules, writes = project.rules, writes and not project.dry_run
        with (
            open_store(project.cache_folder if options.cache else None) as store,
            closing(Workshop(project, store, writes)) as workshop,
            closing(Workers(workshop)) as workers,
        ):
            pipeline = Pipeline(workshop, workers, findings.append, progress or (lambda stage, done, total: None))
            try:
                pipeline.run()
            finally:
                findings = workshop.pin(sorted(findings, key=Finding.sort_key))
        result.output = project.output if writes else None
        result.pages, result.resources, result.rendered = pipeline.pages, pipeline.resources, pipeline.rendered
    except Problem as problem:
        findings.append(problem.finding)
        rules = rules | {problem.finding.code.lower(): Severity.ERROR}
    except Exception as error:
        findings.append(internal_error(error, None))
    judged = {_judge(finding, rules, options.warnings_as_errors) for finding in findings}
    result.findings = sorted(judged, key=Finding.sort_key)
    result.seconds = time.perf_counter() - started
    return result


def _judge(finding: Finding, rules: dict[str, Severity], warnings_as_errors: bool) -> Finding:
    severity = rules.get(finding.code.lower(), finding.severity)
    return replace(
        finding, severity=Severity.ERROR if warnings_as_errors and severity is Severity.WARNING else severity
    )
