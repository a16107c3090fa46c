"""What a preview knows of its project from the last build."""

from docbuild.diagnostics.finding import Finding
from docbuild.engine.snapshots import PreviewSnapshot
from docbuild.project.files import AllowedRoots
from docbuild.project.model import FileMapping, Project


class PreviewState:
    """The results of the last build. The rebuild loop writes them, and requests read them."""

    def __init__(self, project: Project) -> None:
        self.set_project(project)
        # Every file that the build read, copied or looked for.
        self.files_read: list[str] = []
        self.patterns_searched: list[FileMapping] = []
        # The source file of each output path that is a plain copy.
        self.copies: dict[str, str] = {}
        # The output paths that are in place, and those of the pages that an error kept from being written.
        self.written: set[str] = set()
        self.failed: set[str] = set()
        # The theme's styles and scripts, which are served from memory until the first build has written them.
        self.theme_files: dict[str, bytes] = {}
        self.findings: list[Finding] = []
        # Whether an error stopped the last build before it wrote the site.
        self.has_stopped = False

    def set_project(self, project: Project) -> None:
        self.project = project
        self.allowed_roots = AllowedRoots(project)

    def set_site(self, site: PreviewSnapshot) -> None:
        self.files_read = [*site.files, *site.state.copies.values()]
        self.patterns_searched = site.searched
        self.copies = site.state.copies
        self.written = site.written
        self.failed = site.failed
        self.theme_files = {}
