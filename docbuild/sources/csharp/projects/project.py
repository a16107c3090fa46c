"""Tell from a project file which sources it compiles, and how."""

import posixpath
import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from docbuild.diagnostics import codes
from docbuild.plugins import FindingError
from docbuild.sources.csharp.projects.frameworks import framework_symbols, read_framework
from docbuild.sources.csharp.projects.msbuild import Evaluation, Item, XmlFiles, split_list
from docbuild.sources.csharp.projects.paths import find_files, has_wildcard, resolve, wildcard_pattern
from docbuild.sources.csharp.syntax.model import Using
from docbuild.sources.csharp.syntax.tree import parse_type

_IMPLICIT_USINGS = (
    "System System.Collections.Generic System.IO System.Linq System.Net.Http System.Threading"
    " System.Threading.Tasks"
)
_HOSTING_USINGS = (
    "Microsoft.Extensions.Configuration Microsoft.Extensions.DependencyInjection Microsoft.Extensions.Hosting"
    " Microsoft.Extensions.Logging"
)
_WEB_USINGS = (
    "System.Net.Http.Json Microsoft.AspNetCore.Builder Microsoft.AspNetCore.Hosting Microsoft.AspNetCore.Http"
    " Microsoft.AspNetCore.Routing"
)
_MAUI_USINGS = "Microsoft.Maui Microsoft.Maui.Controls Microsoft.Maui.Graphics Microsoft.Maui.Hosting"


@dataclass(eq=False, kw_only=True)
class Project:
    """Sources that are compiled together into one assembly."""

    assembly: str
    files: list[str]
    symbols: list[str]
    usings: list[Using] = field(default_factory=list)
    # The paths of the projects that it refers to, and once all are read, those that it can see through them.
    reference_paths: list[str] = field(default_factory=list)
    references: set["Project"] = field(default_factory=set)
    enables_nullable: bool = False
    # False for loose files with no `references`. Not even a compiler knows a type that they do not declare.
    sees_packages: bool = True
    # Whether `IntPtr` and `nint` are one type, as they are since .NET 7.
    has_numeric_intptr: bool = True
    is_documented: bool = False


def read_project(path: str, properties: dict[str, str], files: XmlFiles) -> Project | None:
    """Read a `.csproj`. Returns None if it cannot be read, which has been reported."""
    root = files.root_of(path)
    if root is None:
        return None
    evaluation = _evaluate(path, root, properties, files)
    items = list(evaluation.items())
    folder = posixpath.dirname(path)
    symbols = _symbols(evaluation)
    return Project(
        assembly=evaluation.value("AssemblyName") or evaluation.value("MSBuildProjectName"),
        files=_compiled_files(evaluation, items, folder, files),
        symbols=sorted(symbols),
        usings=_usings(evaluation, items),
        reference_paths=_included_files("ProjectReference", [], items, folder, files),
        enables_nullable=evaluation.value("Nullable").lower() in ("enable", "annotations"),
        has_numeric_intptr="NET7_0_OR_GREATER" in symbols,
    )


def defined_symbols(define_constants: str) -> set[str]:
    return set(re.findall(r"\w+", define_constants))


def _evaluate(path: str, root: Element, properties: dict[str, str], files: XmlFiles) -> Evaluation:
    """Evaluate a project for one framework: the one that the config picks, or else the first."""
    properties = {"Configuration": "Release"} | properties
    evaluation = Evaluation(files, path, root, properties)
    frameworks = split_list(evaluation.value("TargetFramework") or evaluation.value("TargetFrameworks"))
    if not frameworks:
        return evaluation
    return Evaluation(files, path, root, properties | {"TargetFramework": frameworks[0]})


def _symbols(evaluation: Evaluation) -> set[str]:
    symbols = defined_symbols(evaluation.value("DefineConstants"))
    if evaluation.sdk:
        symbols |= {"TRACE", re.sub(r"\W", "_", evaluation.value("Configuration")).upper()}
        framework = read_framework(evaluation.value("TargetFramework"))
        if framework:
            symbols |= framework_symbols(framework)
    return symbols


def _compiled_files(evaluation: Evaluation, items: list[Item], folder: str, files: XmlFiles) -> list[str]:
    switches = (evaluation.value("EnableDefaultItems"), evaluation.value("EnableDefaultCompileItems"))
    defaults = []
    if evaluation.sdk and "false" not in map(str.lower, switches):
        defaults = files.inputs.find(folder or ".", ["**/*.cs"], ["bin/**", "obj/**"])
        defaults = _without(defaults, split_list(evaluation.value("DefaultItemExcludes")), folder)
    compiled = _included_files("Compile", defaults, items, folder, files)
    return [path for path in compiled if path.lower().endswith(".cs")]


def _included_files(item_type: str, paths: list[str], items: list[Item], folder: str, files: XmlFiles) -> list[str]:
    """Apply each `Include` and `Remove` of one type of item to `paths`."""
    for item in items:
        if item.type == item_type:
            added = [path for written in item.include for path in _find(written, item, folder, files)]
            paths = _without(paths, item.remove, folder) + _without(added, item.exclude, folder)
    return list(dict.fromkeys(paths))


def _find(written: str, item: Item, folder: str, files: XmlFiles) -> list[str]:
    path = resolve(folder, written)
    try:
        found = find_files(files.inputs, path)
    except FindingError as error:
        files.report(codes.INVALID_PROJECT.at(item.location, error.finding.message))
        return []
    # A path from a property that only MSBuild or a package sets is no fault of the project.
    is_certain = not (path.startswith("/") or has_wildcard(path) or "@(" in path or item.is_computed)
    if not found and is_certain:
        files.report(codes.INVALID_PROJECT.at(item.location, f"there is no file `{path}`"))
    return found


def _without(paths: list[str], written_patterns: list[str], folder: str) -> list[str]:
    for written in written_patterns:
        pattern = wildcard_pattern(resolve(folder, written))
        paths = [path for path in paths if not pattern.match(path)]
    return paths


def _usings(evaluation: Evaluation, items: list[Item]) -> list[Using]:
    usings = {name: _using(name, {}) for name in _implicit_usings(evaluation)}
    for item in items:
        if item.type == "Using":
            for name in item.remove:
                usings.pop(name, None)
            for name in item.include:
                usings[item.metadata.get("alias") or name] = _using(name, item.metadata)
    return [using for using in usings.values() if using]


def _using(name: str, metadata: dict[str, str]) -> Using | None:
    target = parse_type(name)
    if target is None:
        return None
    return Using(target, metadata.get("alias", ""), metadata.get("static", "").lower() == "true", is_global=True)


def _implicit_usings(evaluation: Evaluation) -> list[str]:
    if evaluation.value("ImplicitUsings").lower() not in ("enable", "true"):
        return []
    names = _IMPLICIT_USINGS.split()
    if "Sdk.Web" in evaluation.sdk:
        names += _WEB_USINGS.split()
    if re.search(r"Sdk\.(Web|Worker|BlazorWebAssembly)", evaluation.sdk):
        names += _HOSTING_USINGS.split()
    if evaluation.value("UseWindowsForms").lower() == "true":
        names += ["System.Drawing", "System.Windows.Forms"]
    if evaluation.value("UseMaui").lower() == "true":
        names += _MAUI_USINGS.split()
    return names
