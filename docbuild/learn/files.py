"""Find the files that content names as Learn does: in any letter case, and in dependent repositories."""

from collections.abc import Callable

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, Location
from docbuild.project.config.learn_settings import AbsentRepository, LearnSettings
from docbuild.project.discovery import Source
from docbuild.project.files import Files, folded
from docbuild.project.letter_case import DiskSpelling
from docbuild.project.model import Project

# The hint on a finding about one file of an absent repository. Such a finding is dropped, since the repository
# is named once for all its files.
IN_ABSENT_REPOSITORY = "it is in a dependent repository"


class LearnFiles(Files):
    """Reads files as a file system that ignores letter case does."""

    def __init__(
        self,
        project: Project,
        settings: LearnSettings,
        tracker: DependencyTracker,
        virtual: Callable[[str], bytes | None],
    ) -> None:
        super().__init__(project, tracker, virtual)
        self._in_any_case = tracker.input("letter case of", DiskSpelling(project.root).of)
        self._absent = settings.absent_repositories

    def _resolve(self, written_in: str, written: str) -> str:
        path = super()._resolve(written_in, written.strip())
        if "\0" in path:
            return path
        path = self._in_any_case(path)
        return self._shortest(path) if path.startswith("../") else path

    def text(self, path: str, report: FindingSink, named_at: Location | None = None) -> str | None:
        text = super().text(path, report, named_at)
        if text is None and (finding := missing_repository(path, self._absent)):
            report(finding)
            # A missing include would leave its markup in the page, while a missing snippet leaves a notice.
            return "" if path.lower().endswith(".md") else None
        return text

    def suggest(self, missing: str) -> str | None:
        return IN_ABSENT_REPOSITORY if missing_repository(missing, self._absent) else super().suggest(missing)


def with_resources_apart(
    content: list[Source], resources: list[Source], page_suffixes: tuple[str, ...]
) -> tuple[list[Source], list[Source]]:
    """Move the content that no loader takes, such as an image, to the resources. Learn goes by the extension."""
    pages = []
    all_resources = {source.key: source for source in resources}
    for source in content:
        if source.path.lower().endswith(page_suffixes):
            pages.append(source)
        else:
            all_resources.setdefault(source.key, source)
    return pages, list(all_resources.values())


def missing_repository(path: str, absent: list[AbsentRepository]) -> Finding | None:
    """If `path` lies in an absent repository, return the finding that is the same for all its files."""
    for repository in absent:
        if folded(f"{path}/").startswith(folded(f"{repository.folder}/")):
            message = f"the dependent repository `{repository.folder}` is not there, so its files are left out"
            advice = f"clone {repository.url or 'it'} into that folder"
            return codes.MISSING_REPOSITORY.at(repository.location, message, advice)
    return None
