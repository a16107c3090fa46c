"""Build a site, and publish it if it has no error."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from docbuild.diagnostics.finding import Finding, FindingError, Severity, discard_finding
from docbuild.engine.api import BuildResult, apply_severity_rules, build_site
from docbuild.project.config.load import find_config, load_project
from docbuild.project.options import Options
from docbuild.publish.destination import Destination
from docbuild.publish.failure import failure
from docbuild.publish.guards import check_destination, site_folder
from docbuild.publish.publisher import open_publisher
from docbuild.publish.transfer import Changes, Progress
from docbuild.system.file_lock import locked


@dataclass
class Publication:
    """One run of `docbuild publish`: what to do, and afterwards what was done."""

    destination: Destination
    aliases: Sequence[str] = ()
    dry_run: bool = False
    build: Callable[[Path, Options, Progress | None], BuildResult] = build_site
    # Set by `run`. There are no changes if it failed.
    target_name: str = ""
    changes: Changes | None = None

    def run(self, path: Path, options: Options, progress: Progress | None = None) -> BuildResult:
        """Build the site and publish it. The result holds the findings of both steps."""
        result = BuildResult(root=find_config(path)[0])
        show = progress or (lambda stage, done, total: None)
        publish_findings: list[Finding] = []

        def review(findings: list[Finding]) -> None:
            publish_findings[:] = apply_severity_rules(findings, project.rules, options)
            if any(finding.severity is Severity.ERROR for finding in publish_findings):
                raise failure("nothing is published, because a warning counts as an error")

        try:
            with ExitStack() as stack:
                project = load_project(path, options, discard_finding)
                check_destination(self.destination, project)
                publisher = stack.enter_context(open_publisher(self.destination, project.root, self.dry_run, show))
                self.target_name = publisher.target.name
                result = self.build(path, options, progress)
                if result.ok:
                    output = site_folder(result)
                    # Another build must not change the files while they are sent.
                    stack.enter_context(locked(output, partial(show, "wait", 0, 0)))
                    self.changes = publisher.publish(output, project.hosting, self.aliases, review)
        except FindingError as error:
            publish_findings.append(error.finding)
        result.findings += publish_findings
        return result
