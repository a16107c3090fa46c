"""Build or check a site, and say how it went."""

import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from docbuild.cache.store import open_store
from docbuild.diagnostics import codes
from docbuild.diagnostics.failures import internal_error
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Severity
from docbuild.engine.build import Build
from docbuild.engine.context import BuildContext
from docbuild.engine.gc_pause import releasing_tables
from docbuild.engine.incremental import Progress
from docbuild.engine.pipeline import run_pipeline
from docbuild.engine.scheduler import Workers
from docbuild.engine.snapshots import PreviewSnapshot
from docbuild.output.folder import OutputFolder
from docbuild.project.config.load import find_config, load_project
from docbuild.project.letter_case import with_case_advice
from docbuild.project.model import Project
from docbuild.project.options import Options
from docbuild.system.atomic_write import remove_temporary_files
from docbuild.system.file_lock import locked
from docbuild.system.gc_tuning import rare_collections

if TYPE_CHECKING:
    from docbuild.engine.page_pipeline import LastStep


@dataclass(kw_only=True)
class BuildResult:
    """How a build or a check went."""

    #: The config's folder, where the paths of findings start.
    root: Path
    #: The site's folder; None if nothing was written.
    output: Path | None = None
    findings: list[Finding] = field(default_factory=list)
    pages: int = 0
    resources: int = 0
    #: Why each page was rendered, by source path. The other pages came from the cache.
    rendered: dict[str, str] = field(default_factory=dict)
    seconds: float = 0.0

    @property
    def ok(self) -> bool:
        """Whether no finding is an error."""
        return all(finding.severity is not Severity.ERROR for finding in self.findings)


def build_site(
    path: Path | str = ".", options: Options | None = None, progress: Progress | None = None
) -> BuildResult:
    """Build the project whose config, or folder, is at `path`. Faults are findings, and are never raised."""
    return _run(Path(path), options or Options(), progress, writes=True)


def check_site(
    path: Path | str = ".", options: Options | None = None, progress: Progress | None = None
) -> BuildResult:
    """Return the findings of `build_site` without writing the site."""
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
    last_step: "LastStep | None" = None,
) -> BuildResult:
    """Build the project that `load` reads.

    `preview` is called once the pages are written, with the findings so far.
    """
    started = time.perf_counter()
    result = BuildResult(root=root)
    findings: list[Finding] = []
    rules: dict[str, Severity] = {}
    show_progress = progress or (lambda stage, done, total: None)
    try:
        project = load(findings.append)
        rules = project.rules
        writes = writes and not project.dry_run
        with ExitStack() as stack:
            context = _open_context(project, options, writes, partial(show_progress, "wait", 0, 0), stack)

            def on_pages_written(snapshot: PreviewSnapshot) -> None:
                assert preview is not None
                so_far = with_case_advice(_with_positions(findings, context), root)
                so_far = apply_severity_rules(so_far, rules, options)
                preview(replace(snapshot, findings=so_far))

            workers = stack.enter_context(closing(Workers(context)))
            build = Build(workers, findings.append, show_progress, is_preview=preview is not None)
            try:
                counts = run_pipeline(build, on_pages_written if preview else None, last_step)
            finally:
                findings = _with_positions(findings, context)
        result.output = project.output if writes else None
        result.pages = counts.pages
        result.resources = counts.resources
        result.rendered = counts.rendered
    except FindingError as error:
        findings.append(error.finding)
        # What stopped the build is an error, whatever the rules say.
        rules = rules | {error.finding.code.lower(): Severity.ERROR}
    except Exception as error:
        findings.append(internal_error(error, None))
    result.findings = apply_severity_rules(with_case_advice(findings, root), rules, options)
    result.seconds = time.perf_counter() - started
    return result


def _with_positions(findings: list[Finding], context: BuildContext) -> list[Finding]:
    # Sorted by file, so that each file is parsed for its positions only once.
    by_file = sorted(findings, key=lambda finding: finding.location.file if finding.location else "")
    return context.resolve_positions(by_file)


def _open_context(
    project: Project, options: Options, writes: bool, waiting: Callable[[], None], stack: ExitStack
) -> BuildContext:
    """Lock the cache and the output folder until `stack` is closed.

    `waiting` is called if another build has one.
    """
    stack.enter_context(rare_collections())
    stack.enter_context(releasing_tables())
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
    """Return each finding once and in order, with the severity that the project gives it."""

    def with_severity(finding: Finding) -> Finding:
        severity = rules.get(finding.code.lower(), finding.severity)
        is_error = options.warnings_as_errors and severity is Severity.WARNING
        return replace(finding, severity=Severity.ERROR if is_error else severity)

    unique = set(map(with_severity, findings) if rules or options.warnings_as_errors else findings)
    return sorted(unique, key=Finding.sort_key)
