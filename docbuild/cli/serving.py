"""Run a server, and print what happens."""

import threading
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from docbuild.cli.findings import (
    counted,
    mildest_severity,
    print_findings,
    print_tracebacks,
    problems_as_findings,
    tally,
    write_log,
)
from docbuild.cli.server_flags import ServerOptions
from docbuild.diagnostics.finding import Finding, FindingError, Severity, discard_finding
from docbuild.links.urls import encode_path, with_extension
from docbuild.project.config.hosting import Hosting
from docbuild.project.config.load import load_project
from docbuild.project.options import Options
from docbuild.serve.app import App
from docbuild.serve.server import DEFAULT_PORT, Listener, listen, serve
from docbuild.serve.static_site import FolderSite

if TYPE_CHECKING:
    from docbuild.engine.snapshots import PreviewSnapshot


def serve_folder(folder: Path, config: Path, options: Options, server: ServerOptions) -> None:
    """Serve a built folder. If the project at `config` builds into it, its base path is served too."""
    hosting = Hosting()
    with suppress(FindingError):
        project = load_project(config, options, discard_finding)
        if project.output == folder:
            hosting = project.hosting
    listener = _listen(server, "/")
    serve(App(FolderSite(folder, hosting), {*listener.host_names, *server.allowed_hosts}), listener)


def serve_project(
    config: Path,
    server: ServerOptions,
    polls: bool,
    output_format: str,
    log: Path | None,
    log_level: str,
    verbose: bool,
    **options: Any,
) -> None:
    """Serve the live preview of a project."""
    from docbuild.serve.live_preview import LivePreview
    from docbuild.serve.live_reload import handle_socket
    from docbuild.serve.preview import plan_preview

    with plan_preview(config, Options(**options)) as plan:
        with problems_as_findings(output_format, plan.root):
            project = plan.load(discard_finding)
        listener = _listen(server, project.hosting.base_path)
        terminal = _Terminal(plan.root, output_format, mildest_severity(log_level, verbose), log)
        preview = LivePreview(plan, project, terminal, polls)
        app = App(preview.site, {*listener.host_names, *server.allowed_hosts}, partial(handle_socket, preview))
        serve(app, listener, preview.running())


def _listen(server: ServerOptions, base_path: str) -> Listener:
    """Open the port, print the site's URL, and open the browser if that was asked for."""
    try:
        listener = listen(server.hostname, server.port)
    except OSError as error:
        port = DEFAULT_PORT if server.port is None else server.port
        raise click.ClickException(f"cannot serve on {server.hostname}:{port}: {error.strerror}") from None
    home = listener.origin + base_path
    click.echo(f"Serving at {home} (Ctrl-C stops)", err=True)
    if server.page_to_open is not None:
        _open_in_browser(home, server.page_to_open)
    return listener


def _open_in_browser(home: str, page: str) -> None:
    if page.lower().endswith((".md", ".markdown", ".yml", ".yaml")):
        page = with_extension(page, "html")
    url = home + encode_path(page.replace("\\", "/"))
    # Some browsers return only once they have the page.
    threading.Thread(target=click.launch, args=[url], daemon=True).start()


class _Terminal:
    """Prints a preview's builds and findings. After the first build, only new findings are printed."""

    def __init__(self, root: Path, output_format: str, mildest: Severity, log: Path | None) -> None:
        self._root = root
        self._format = output_format
        self._mildest = mildest
        self._log_file = log
        self._printed: set[tuple[str, str, str]] = set()
        self._verb = "Built"

    def log(self, text: str) -> None:
        click.echo(text, err=True)

    def report_build(self, site: "PreviewSnapshot | None", findings: list[Finding], seconds: float) -> None:
        self.report_findings(findings)
        if site is None:
            self.log(f"Stopped: {tally(findings)}. The preview stays as it was.")
            return
        unchanged = f" ({site.pages - site.rendered:,} unchanged)" if site.pages > site.rendered else ""
        self.log(f"{self._verb} {counted(site.pages, 'page')}{unchanged} in {seconds:.2f} s: {tally(findings)}")
        self._verb = "Rebuilt"

    def report_findings(self, findings: list[Finding]) -> None:
        shown = [finding for finding in findings if finding.severity.rank >= self._mildest.rank]
        new = [finding for finding in shown if _identity(finding) not in self._printed]
        print_findings(new, self._root, self._format)
        if self._mildest is Severity.VERBOSE:
            print_tracebacks(new)
        self._printed = set(map(_identity, shown))
        write_log(shown, self._log_file)


def _identity(finding: Finding) -> tuple[str, str, str]:
    """Identify a finding without its line, so that one that only moves is not new."""
    return finding.location.file if finding.location else "", finding.code, finding.message
