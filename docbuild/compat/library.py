"""The compatibility data of a project, read when a page first asks for a table."""

from functools import cached_property

from docbuild.compat.published import PublishedData
from docbuild.compat.table import Table, make_table
from docbuild.diagnostics.finding import Problem
from docbuild.diagnostics.suggest import hint
from docbuild.project.model import Project
from docbuild.project.reads import Recorder


class CompatLibrary:
    def __init__(self, project: Project, recorder: Recorder) -> None:
        self._project = project
        self.table = recorder.input("compat feature", self._table, keep=False)
        self.advice = recorder.input("compat feature near", self._advice)

    @cached_property
    def _loaded(self) -> list[PublishedData] | Problem:
        try:
            return [PublishedData(self._project.root, name) for name in reversed(self._project.compat_data)]
        except Problem as problem:
            return problem

    def _sources(self) -> list[PublishedData]:
        """The last listed first, because it wins."""
        if isinstance(self._loaded, Problem):
            raise Problem(self._loaded.finding)
        return self._loaded

    def _table(self, feature_id: str) -> Table | None:
        for source in self._sources():
            if (feature := source.feature(feature_id)) and (table := make_table(feature, source.browsers)):
                return table
        return None

    def _advice(self, feature_id: str) -> str | None:
        if not self._project.compat_data:
            return 'name the data in the config: `"docbuild": {"compat": {"data": ["compat.json"]}}`'
        similar = (source.similar(feature_id) for source in self._sources())
        return hint(next((each for each in similar if each and each != feature_id), None))
