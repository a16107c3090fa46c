"""Find the projects of one entry of `metadata`, and the projects that they refer to."""

import posixpath

from docbuild.diagnostics import codes
from docbuild.plugins import FindingError, FindingSink, Inputs, Location
from docbuild.sources.csharp.projects.msbuild import XmlFiles
from docbuild.sources.csharp.projects.project import Project, defined_symbols, read_project
from docbuild.sources.csharp.projects.solutions import SOLUTION_SUFFIXES, projects_of
from docbuild.sources.csharp.settings import Settings

_NEEDING_A_COMPILER = (".dll", ".exe", ".vbproj", ".vb")
_MAX_NAMED = 3


def find_projects(settings: Settings, inputs: Inputs, report: FindingSink) -> list[Project]:
    """Return the projects to document, followed by those that they only refer to."""
    files = XmlFiles(inputs, report)
    paths = _matching_files(settings, files)
    _report_unread(paths, settings, report)
    documented = [path for path in paths if path.lower().endswith(".csproj")]
    projects = _read_with_references(documented, settings, files)
    for path in documented:
        if path in projects:
            projects[path].is_documented = True
    loose_files = [path for path in paths if path.lower().endswith(".cs")]
    if loose_files:
        return [_loose_project(loose_files, settings), *projects.values()]
    return list(projects.values())


def _matching_files(settings: Settings, files: XmlFiles) -> list[str]:
    """Return the files that `src` takes, with each solution replaced by its projects."""
    paths = []
    for mapping in settings.sources:
        for path in files.inputs.find(mapping.folder or ".", mapping.files, mapping.exclude):
            try:
                paths += projects_of(path, files) if path.lower().endswith(SOLUTION_SUFFIXES) else [path]
            except FindingError as error:
                files.report(error.finding)
    return list(dict.fromkeys(paths))


def _report_unread(paths: list[str], settings: Settings, report: FindingSink) -> None:
    patterns = [pattern for mapping in settings.sources for pattern in mapping.files]
    # Libraries are built and not committed, so a pattern for them may well match nothing.
    unread = [path for path in paths or patterns if path.lower().endswith(_NEEDING_A_COMPILER)]
    if unread:
        message = f"only C# source is read, so there are no pages for {_named(unread)}"
        advice = "run `docfx metadata` first, and docbuild builds the files that it writes"
        report(codes.NEEDS_COMPILER.at(settings.location, message, advice))
    elif not paths:
        advice = "patterns start at the mapping's `src`; with `docbuild.csharp` set to false, none is tried"
        report(codes.NO_API_SOURCE.at(settings.location, "no file matches, so there are no API pages", advice))
    others = [path for path in paths if not path.lower().endswith((".cs", ".csproj", *_NEEDING_A_COMPILER))]
    if others:
        message = f"{_named(others)} cannot be documented"
        report(codes.INVALID_PROJECT.at(settings.location, message, "name solutions, projects or `.cs` files"))


def _named(paths: list[str]) -> str:
    names = ", ".join(f"`{posixpath.basename(path)}`" for path in paths[:_MAX_NAMED])
    return f"{names} and {len(paths) - _MAX_NAMED} more" if len(paths) > _MAX_NAMED else names


def _read_with_references(paths: list[str], settings: Settings, files: XmlFiles) -> dict[str, Project]:
    projects: dict[str, Project] = {}
    pending = list(paths)
    seen = set(paths)
    # The list grows as references are found.
    for path in pending:
        try:
            project = read_project(path, settings.properties, files)
        except RecursionError:
            project = None
            files.report(codes.INVALID_PROJECT.at(Location(path), "this project is nested too deeply to read"))
        if project is None:
            continue
        projects[path] = project
        for reference in project.reference_paths:
            if reference not in seen and reference.lower().endswith(".csproj"):
                seen.add(reference)
                pending.append(reference)
    for project in projects.values():
        _collect_references(project, projects)
    return projects


def _collect_references(project: Project, projects: dict[str, Project]) -> None:
    pending = list(project.reference_paths)
    while pending:
        referenced = projects.get(pending.pop())
        if referenced and referenced not in project.references:
            project.references.add(referenced)
            pending += referenced.reference_paths


def _loose_project(paths: list[str], settings: Settings) -> Project:
    properties = {name.lower(): value for name, value in settings.properties.items()}
    return Project(
        assembly="",
        files=paths,
        symbols=sorted(defined_symbols(properties.get("defineconstants", ""))),
        sees_packages=settings.has_references,
        is_documented=True,
    )
