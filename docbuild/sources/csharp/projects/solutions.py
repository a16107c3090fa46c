"""List the projects of a `.sln`, `.slnx` or `.slnf` file."""

import posixpath
import re

from docbuild.diagnostics import codes
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.pointer import list_at, text_at
from docbuild.plugins import Location
from docbuild.sources.csharp.projects.msbuild import XmlFiles
from docbuild.sources.csharp.projects.paths import find_files, resolve
from docbuild.sources.csharp.xml_text import line_of

SOLUTION_SUFFIXES = (".sln", ".slnx", ".slnf")

_PROJECT_LINE = re.compile(r'\s*Project\("[^"]*"\)\s*=\s*"[^"]*"\s*,\s*"([^"]*)"')


def projects_of(solution: str, files: XmlFiles) -> list[str]:
    """Return the paths of a solution's C# and Visual Basic projects."""
    projects = []
    for path, line in _listed_paths(solution, files):
        if not path.lower().endswith((".csproj", ".vbproj")):
            continue
        found = find_files(files.inputs, path)
        if not found:
            files.report(codes.INVALID_PROJECT.at(Location(solution, line), f"there is no file `{path}`"))
        projects += found
    return projects


def _listed_paths(solution: str, files: XmlFiles) -> list[tuple[str, int]]:
    """Return each path that a solution lists, with its line."""
    folder = posixpath.dirname(solution)
    if solution.lower().endswith(".slnx"):
        root = files.root_of(solution)
        elements = [] if root is None else root.iter("Project")
        return [(resolve(folder, element.get("Path", "")), line_of(element)) for element in elements]
    text = files.inputs.read_text(solution, files.report) or ""
    if solution.lower().endswith(".slnf"):
        value = parse_json_or_yaml(text, solution, codes.INVALID_PROJECT, report=files.report).value
        # The paths in a solution filter start at the solution that it filters.
        folder = posixpath.dirname(resolve(folder, text_at(value, "solution", "path")))
        return [(resolve(folder, str(path)), 0) for path in list_at(value, "solution", "projects")]
    listed = []
    for number, line in enumerate(text.split("\n"), 1):
        found = _PROJECT_LINE.match(line)
        if found:
            listed.append((resolve(folder, found[1]), number))
    return listed
