"""What a preview builds, and where."""

from dataclasses import dataclass, replace
from pathlib import Path

from docbuild.diagnostics.finding import FindingSink
from docbuild.project.config.load import load_project
from docbuild.project.model import ModelExport, Project
from docbuild.project.options import Options


@dataclass(frozen=True)
class PreviewPlan:
    """All that a process needs to build the preview: the project, the options and the cache to build into."""

    root: Path
    # The config that was there at the start, so that one that is missing for a moment is an error and not "none".
    config: Path
    options: Options
    cache: Path

    @property
    def site(self) -> Path:
        """The folder that the preview is built into."""
        return self.cache / "preview" / "site"

    def load(self, report: FindingSink) -> Project:
        """Read the config as it is now, with the preview's folder as the output. Raises FindingError."""
        project = load_project(self.config, self.options, report)
        no_export = ModelExport(raw=None, view=None, on_failure=None)
        return replace(project, output=self.site, cache_folder=self.cache, dry_run=False, export=no_export)
