"""Build or check a site, and say how it went."""

import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from docbuild.cache.store import open_store
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Severity
from docbuild.engine.context import BuildContext, internal_error
from docbuild.engine.incremental import Progress
from docbuild.engine.pipeline import Pipeline
from docbuild.engine.scheduler import Workers
from docbuild.index.model import PreviewSnapshot
from docbuild.output.folder import OutputFolder
from docbuild.project.config.load import find_config, load_project
from docbuild.project.model import Project
from docbuild.project.options import Options
from docbuild.system.atomic_write import remove_temporary_files
from docbuild.system.file_lock import locked
from docbuild.system.gc_tuning import rare_collections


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
    return run_build(find_config(path)[0], partial(load_project, path, options), options, progress, writes=writes)


def run_build(
    root: Path,
    load: Callable[[FindingSink], Project],
    options: Options,
    progress: Progress | None,
    *,
    writes: bool = True,
    preview: Callable[[PreviewSnapshot], None] | None = None,
) -> BuildResult:
    """`preview` is called once the pages are in place, with the findings so far."""
    started = time.perf_counter()
    result = BuildResult(root=root)
    findings: list[Finding] = []
    rules: dict[str, Severity] = {}
    show = progress or (lambda stage, done, total: None)
    try:
        project = load(findings.append)
        rules, writes = project.rules, writes and not project.dry_run
        with ExitStack() as stack:
            context = _open_context(project, options, writes, partial(show, "wait", 0, 0), stack)

            def pinned() -> list[Finding]:
                # By file, so that each is parsed for its positions once.
                return context.resolve_positions(
                    sorted(findings, key=lambda each: each.location.file if each.location else "")
                )

            def pages_done(site: PreviewSnapshot) -> None:
                if preview:
                    preview(replace(site, findings=apply_severity_rules(pinned(), rules, options)))

            workers = stack.enter_context(closing(Workers(context)))
            pipeline = Pipeline(workers, findings.append, show, pages_done if preview else None)
            try:
                pipeline.run()
            finally:
                findings = pinned()
        result.output = project.output if writes else None
        result.pages, result.resources, result.rendered = pipeline.pages, pipeline.resources, pipeline.rendered
    except FindingError as failure:
        findings.append(failure.finding)
        rules = rules | {failure.finding.code.lower(): Severity.ERROR}
    except Exception as error:
        findings.append(internal_error(error, None))
    result.findings = apply_severity_rules(findings, rules, options)
    result.seconds = time.perf_counter() - started
    return result


def _open_context(
    project: Project, options: Options, writes: bool, waiting: Callable[[], None], stack: ExitStack
) -> BuildContext:
    stack.enter_context(rare_collections())
    store = stack.enter_context(open_store(project.cache_folder if options.cache else None, waiting))
    if writes:
        try:
            project.output.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            message = f"cannot make the output folder `{project.output.name}`: {error.strerror}"
            raise codes.CANNOT_WRITE.exception(None, message) from None
        if project.output != store.folder:
            stack.enter_context(locked(project.output, waiting))
        remove_temporary_files(project.output)
    return stack.enter_context(closing(BuildContext(project, store, OutputFolder(project.output, writes))))


def apply_severity_rules(findings: list[Finding], rules: dict[str, Severity], options: Options) -> list[Finding]:
    """Each finding once and in order, with the severity that the project gives it."""

    def judged(finding: Finding) -> Finding:
        severity = rules.get(finding.code.lower(), finding.severity)
        is_error = options.warnings_as_errors and severity is Severity.WARNING
        return replace(finding, severity=Severity.ERROR if is_error else severity)

    unique = set(map(judged, findings) if rules or options.warnings_as_errors else findings)
    return sorted(unique, key=Finding.sort_key)
