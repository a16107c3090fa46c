"""Run a server, and print what happens."""

import threading
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from docbuild.cli.findings import counted, mildest_severity, print_findings, problems_as_findings, tally, write_log
from docbuild.cli.server_flags import Address
from docbuild.diagnostics.finding import Finding, FindingError, Severity, discard_finding
from docbuild.links.urls import encode_path, with_extension
from docbuild.project.config.hosting import Hosting
from docbuild.project.config.load import load_project
from docbuild.project.options import Options
from docbuild.serve.app import App
from docbuild.serve.server import DEFAULT_PORT, Listener, listen, serve
from docbuild.serve.static_site import FolderSite

if TYPE_CHECKING:
    from docbuild.index.model import PreviewSnapshot


def serve_folder(folder: Path, config: Path, options: Options, address: Address) -> None:
    """If the project at `config` builds into the folder, its base path is served too."""
    hosting = Hosting()
    with suppress(FindingError):
        project = load_project(config, options, discard_finding)
        hosting = project.hosting if project.output == folder else hosting
    listener = _listen(address, "/")
    serve(App(FolderSite(folder, hosting), {*listener.host_names, *address.allowed_hosts}), listener)


def serve_project(
    config: Path,
    address: Address,
    polls: bool,
    output_format: str,
    log: Path | None,
    log_level: str,
    verbose: bool,
    **options: Any,
) -> None:
    from docbuild.serve.live_reload import talk
    from docbuild.serve.live_site import LiveSite
    from docbuild.serve.preview import plan_preview

    with plan_preview(config, Options(**options)) as plan:
        with problems_as_findings(output_format, plan.root):
            project = plan.load(discard_finding)
        listener = _listen(address, project.hosting.base_path)
        terminal = _Terminal(plan.root, output_format, mildest_severity(log_level, verbose), log)
        site = LiveSite(plan, project, terminal, polls)
        serve(
            App(site, {*listener.host_names, *address.allowed_hosts}, partial(talk, site)), listener, site.running()
        )


def _listen(address: Address, base_path: str) -> Listener:
    try:
        listener = listen(address.hostname, address.port)
    except OSError as error:
        place = f"{address.hostname}:{DEFAULT_PORT if address.port is None else address.port}"
        raise click.ClickException(f"cannot serve on {place}: {error.strerror}") from None
    home = listener.origin + base_path
    click.echo(f"Serving at {home} (Ctrl-C stops)", err=True)
    if (page := address.opens) is not None:
        page = with_extension(page, "html") if page.lower().endswith((".md", ".yml", ".yaml")) else page
        # Some browsers return only once they have the page.
        threading.Thread(
            target=click.launch, args=[home + encode_path(page.replace("\\", "/"))], daemon=True
        ).start()
    return listener


class _Terminal:
    """After the first build, only what is new is printed."""

    def __init__(self, root: Path, output_format: str, mildest: Severity, log: Path | None) -> None:
        self._root = root
        self._format = output_format
        self._mildest = mildest
        self._log = log
        self._printed: set[tuple[str, str, str]] = set()
        self._verb = "Built"

    def say(self, text: str) -> None:
        click.echo(text, err=True)

    def built(self, site: "PreviewSnapshot | None", findings: list[Finding], seconds: float) -> None:
        self.found(findings)
        if site is None:
            self.say(f"Stopped: {tally(findings)}. The preview stays as it was.")
            return
        unchanged = f" ({site.pages - site.rendered:,} unchanged)" if site.pages > site.rendered else ""
        self.say(f"{self._verb} {counted(site.pages, 'page')}{unchanged} in {seconds:.2f} s: {tally(findings)}")
        self._verb = "Rebuilt"

    def found(self, findings: list[Finding]) -> None:
        shown = [finding for finding in findings if finding.severity.rank >= self._mildest.rank]
        print_findings([each for each in shown if _identity(each) not in self._printed], self._root, self._format)
        self._printed = set(map(_identity, shown))
        write_log(shown, self._log)


def _identity(finding: Finding) -> tuple[str, str, str]:
    """A finding that only moves to another line is not new."""
    return finding.location.file if finding.location else "", finding.code, finding.message
