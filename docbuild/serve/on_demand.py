"""The pages that are asked for while the build of the whole site lags behind their files."""

from collections import OrderedDict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from docbuild.diagnostics.finding import FindingError
from docbuild.index.model import LastBuild
from docbuild.project.model import Project

if TYPE_CHECKING:
    from docbuild.engine.single_page import SinglePage, SinglePages

_MAX_PAGES = 48


@dataclass
class _Made:
    # None once a whole build has ended, whose index may make it differently.
    revision: int | None
    page: "SinglePage"
    # The newest content that came without an error, while no whole build has written a newer one.
    good: bytes | None
    good_revision: int


class OnDemandPages:
    """Use it from one thread. A revision is a count of changes to files."""

    def __init__(self) -> None:
        self._maker: SinglePages | None = None
        self._basis: tuple[Project, str, str] | None = None
        self._made: OrderedDict[str, _Made] = OrderedDict()
        self._settings_revision = 0

    def follow(self, project: Project, state: LastBuild, revision: int = 0, failed: Collection[str] = ()) -> None:
        """Take over the index of the build of that revision, which could not write the `failed` addresses."""
        from docbuild.engine.single_page import SinglePages

        self._made = OrderedDict(
            (address, replace(made, revision=None))
            for address, made in self._made.items()
            if made.good_revision > revision or address in failed
        )
        if self._basis != (basis := (project, state.index, state.overwrite_sections)):
            self.close()
            with suppress(FindingError, ValueError):
                self._maker, self._basis = SinglePages(project, state), basis

    def page(self, address: str, revision: int, settings_revision: int) -> "tuple[SinglePage, bytes | None] | None":
        """The page with its last good content, or None if the last build knew no such page."""
        if self._maker is None:
            return None
        if settings_revision != self._settings_revision:
            self._settings_revision = settings_revision
            self._maker.read_templates_again()
        made = self._made.get(address)
        if made is None or made.revision != revision:
            page = self._maker.make(address)
            if page is None:
                return None
            good = (made.good, made.good_revision) if made and page.content is None else (page.content, revision)
            made = self._made[address] = _Made(revision, page, *good)
            if len(self._made) > _MAX_PAGES:
                self._made.popitem(last=False)
        self._made.move_to_end(address)
        return made.page, made.good

    def theme_files(self) -> dict[str, bytes]:
        return self._maker.theme_files() if self._maker else {}

    def close(self) -> None:
        if self._maker:
            self._maker.close()
        self._maker = self._basis = None
