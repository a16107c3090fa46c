"""Publish a build, and list and remove versions."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from docbuild.diagnostics.finding import Finding, FindingSink, discard_finding
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.hosting.limits import check_limits
from docbuild.project.config.hosting import Hosting
from docbuild.publish.destination import Destination
from docbuild.publish.failure import failure
from docbuild.publish.layout import Layout
from docbuild.publish.record import PublishRecord, RootSettings, read_record
from docbuild.publish.scratch import Scratch
from docbuild.publish.site import first_page, site_items
from docbuild.publish.target import ConcurrentUpdate, PlannedFile, PublishTarget
from docbuild.publish.transfer import Changes, Progress, Transfer
from docbuild.publish.version_list import VERSIONS, VersionList, check_version_list
from docbuild.system.busy_files import BUSY_ADVICE, is_busy

T = TypeVar("T")
# Gets the findings before anything is sent, and may raise FindingError to stop there.
Review = Callable[[list[Finding]], None]
ATTEMPTS = 6


@dataclass
class Publisher:
    """The operations on an open target. Each raises FindingError if it fails."""

    target: PublishTarget
    scratch: Scratch
    dry_run: bool
    progress: Progress

    def publish(self, output: Path, hosting: Hosting, aliases: Sequence[str], review: Review) -> Changes:
        """Publish the built site in `output`, as a version if `hosting` names one."""
        if hosting.version:
            return self._retry_on_conflict(partial(self._publish_version, output, hosting, aliases, review))
        return self._retry_on_conflict(partial(self._publish_whole_site, output, hosting, review))

    def versions(self) -> VersionList:
        return self._retry_on_conflict(self._versions)

    def remove_version(self, name: str) -> Changes:
        """Remove a version with its aliases, or one alias."""
        return self._retry_on_conflict(partial(self._remove_version, name))

    def _publish_whole_site(self, output: Path, hosting: Hosting, review: Review, record: PublishRecord) -> Changes:
        findings: list[Finding] = []
        site = self.target.adapt(site_items(output, "", findings.append), hosting.clean_urls)
        if record.versions:
            advice = "give this build a `--version`, or remove the others first"
            raise failure(f"{self.target.name} has versions, which a build without one would replace", advice)
        review(findings)
        return self._transfer(record, site, PublishRecord({}), "Publish the site")

    def _publish_version(
        self, output: Path, hosting: Hosting, aliases: Sequence[str], review: Review, record: PublishRecord
    ) -> Changes:
        name = hosting.version
        findings: list[Finding] = []
        site = site_items(output, name, findings.append)
        versions = self._versions(record).with_version(name, aliases, hosting.address(first_page(site)))
        added = versions.owner(name)
        assert added is not None
        root = record.root
        if added == versions.latest:
            root = RootSettings(hosting.root, hosting.host, hosting.clean_urls)
        layout = self._layout(record, versions, root, findings.append)
        items = layout.items(added.folders, self.target.adapt(site, hosting.clean_urls))
        sizes = {
            path: item.file.stat().st_size if item.file else self.target.sizes[path] for path, item in items.items()
        }
        review([*findings, *check_limits(root.host, sizes, None)])
        return self._transfer(record, items, PublishRecord({}, root, versions.versions), f"Publish version {name}")

    def _remove_version(self, name: str, record: PublishRecord) -> Changes:
        before = self._versions(record)
        owner = before.owner(name)
        # What a run that was cut short has left is in the record but not in the list.
        has_files = name != "" and any(entry.folder == name for entry in record.files.values())
        if owner is None and not has_files:
            advice = did_you_mean(name, before.folders) or f"it has {', '.join(before.folders) or 'none'}"
            raise failure(f"{self.target.name} has no version `{name}`", advice)
        folders = owner.folders if owner and owner.version == name else [name]
        after = before.without(name)
        items = self._layout(record, after, record.root, discard_finding).items(folders, {})
        goal = PublishRecord({}, record.root, after.versions)
        return self._transfer(record, items, goal, f"Remove version {name}")

    def _retry_on_conflict(self, action: Callable[[PublishRecord], T]) -> T:
        """Load the target and act on its record. Start again if someone else changes it meanwhile."""
        for _ in range(ATTEMPTS):
            self.progress("list", 0, 0)
            try:
                return action(read_record(self.target.load()))
            except ConcurrentUpdate:
                continue
            except OSError as error:
                place = f" (`{error.filename2 or error.filename}`)" if error.filename else ""
                message = f"cannot publish to {self.target.name}: {error.strerror or error}{place}"
                raise failure(message, BUSY_ADVICE if is_busy(error) else None) from None
        raise failure(
            f"{self.target.name} was changed by someone else {ATTEMPTS} times in a row", "try again later"
        )

    def _versions(self, record: PublishRecord) -> VersionList:
        # A site without versions may have a file of this name for a purpose of its own.
        is_the_sites_own = VERSIONS in record.files and not record.has_versions
        if VERSIONS in self.target.sizes and not is_the_sites_own:
            check_version_list(self.target.read(VERSIONS))
        return VersionList(record.versions)

    def _layout(
        self, record: PublishRecord, versions: VersionList, root: RootSettings, report: FindingSink
    ) -> Layout:
        return Layout(self.target, record, versions, root, self.scratch, report)

    def _transfer(
        self, record: PublishRecord, items: dict[str, PlannedFile], goal: PublishRecord, summary: str
    ) -> Changes:
        items = self.target.complete(items, self.scratch.file_with(b""))
        transfer = Transfer(self.target, record, items, self.progress)
        if not self.dry_run:
            transfer.run(goal, summary)
        return transfer.changes


@contextmanager
def open_publisher(destination: Destination, root: Path, dry_run: bool, progress: Progress) -> Iterator[Publisher]:
    """Open a target for the `with` block. `root` is the project's folder. Raises FindingError."""
    with TemporaryDirectory(prefix="docbuild-") as folder:
        scratch = Scratch(Path(folder))
        with closing(destination.open(root, scratch)) as target:
            yield Publisher(target, scratch, dry_run, progress)
