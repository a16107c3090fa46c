"""Publish a build, and list and remove versions."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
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
from docbuild.publish.record import Record, RootSettings, read_record
from docbuild.publish.scratch import Scratch
from docbuild.publish.site import first_page, site_items
from docbuild.publish.target import ConcurrentUpdate, Item, Target
from docbuild.publish.transfer import Changes, Progress, Transfer
from docbuild.publish.version_list import VERSIONS, VersionList, check_version_list

T = TypeVar("T")
ATTEMPTS = 6


@dataclass
class Publisher:
    """Each method raises a FindingError if it fails."""

    target: Target
    scratch: Scratch
    dry_run: bool
    progress: Progress

    def publish(
        self, output: Path, hosting: Hosting, aliases: Sequence[str], review: Callable[[list[Finding]], None]
    ) -> Changes:
        """`review` gets the findings before anything is sent, and may raise a FindingError to stop there."""
        name = hosting.version

        def attempt(record: Record) -> Changes:
            findings: list[Finding] = []
            site = site_items(output, name, findings.append)
            home = hosting.address(first_page(site))
            site = self.target.adapt(site, hosting.clean_urls)
            if not name:
                if record.versions:
                    advice = "give this build a `--version`, or remove the others first"
                    raise failure(
                        f"{self.target.name} has versions, which a build without one would replace", advice
                    )
                review(findings)
                return self._transfer(record, site, Record({}), "Publish the site")
            versions = self._versions(record).with_version(name, aliases, home)
            added = versions.owner(name)
            assert added is not None
            is_latest = added == versions.latest
            root = RootSettings(hosting.root, hosting.host, hosting.clean_urls) if is_latest else record.root
            items = self._layout(record, versions, root, findings.append).items(added.folders, site)
            sizes = {
                path: each.file.stat().st_size if each.file else self.target.sizes[path]
                for path, each in items.items()
            }
            review([*findings, *check_limits(root.host, sizes, None)])
            return self._transfer(record, items, Record({}, root, versions.versions), f"Publish version {name}")

        return self._on_the_newest_state(attempt)

    def versions(self) -> VersionList:
        return self._on_the_newest_state(self._versions)

    def remove_version(self, name: str) -> Changes:
        """`name` is a version or an alias."""

        def attempt(record: Record) -> Changes:
            before = self._versions(record)
            owner = before.owner(name)
            # What a run that was cut short has left is in the record but not in the list.
            if not (name and (owner or any(entry.folder == name for entry in record.files.values()))):
                listed = [folder for each in before.versions for folder in each.folders]
                advice = did_you_mean(name, listed) or f"it has {', '.join(listed) or 'none'}"
                raise failure(f"{self.target.name} has no version `{name}`", advice)
            folders = owner.folders if owner and owner.version == name else [name]
            after = before.without(name)
            items = self._layout(record, after, record.root, discard_finding).items(folders, {})
            return self._transfer(record, items, Record({}, record.root, after.versions), f"Remove version {name}")

        return self._on_the_newest_state(attempt)

    def _on_the_newest_state(self, action: Callable[[Record], T]) -> T:
        for _ in range(ATTEMPTS):
            self.progress("list", 0, 0)
            try:
                return action(read_record(self.target.load()))
            except ConcurrentUpdate:
                continue
            except OSError as error:
                place = f" (`{error.filename2 or error.filename}`)" if error.filename else ""
                raise failure(f"cannot publish to {self.target.name}: {error.strerror or error}{place}") from None
        raise failure(
            f"{self.target.name} was changed by someone else {ATTEMPTS} times in a row", "try again later"
        )

    def _versions(self, record: Record) -> VersionList:
        # A site without versions may have a file of this name for a purpose of its own.
        is_the_sites_own = VERSIONS in record.files and not record.has_versions
        if VERSIONS in self.target.sizes and not is_the_sites_own:
            check_version_list(self.target.read(VERSIONS))
        return VersionList(record.versions)

    def _layout(self, record: Record, versions: VersionList, root: RootSettings, report: FindingSink) -> Layout:
        return Layout(self.target, record, versions, root, self.scratch, report)

    def _transfer(self, record: Record, items: dict[str, Item], goal: Record, summary: str) -> Changes:
        transfer = Transfer(
            self.target, record, self.target.complete(items, self.scratch.file_with(b"")), self.progress
        )
        if not self.dry_run:
            transfer.run(goal, summary)
        return transfer.changes


@contextmanager
def open_publisher(destination: Destination, root: Path, dry_run: bool, progress: Progress) -> Iterator[Publisher]:
    """`root` is the project's folder. Raises FindingError."""
    with TemporaryDirectory(prefix="docbuild-") as folder:
        scratch = Scratch(Path(folder))
        with closing(destination.open(root, scratch)) as target:
            yield Publisher(target, scratch, dry_run, progress)
