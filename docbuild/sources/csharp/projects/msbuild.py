"""Evaluate a project file as MSBuild does before it builds: imports and properties first, and then items."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from docbuild.diagnostics import codes
from docbuild.plugins import FindingError, FindingSink, Inputs, Location
from docbuild.sources.csharp.projects.expressions import Expressions
from docbuild.sources.csharp.projects.frameworks import read_framework
from docbuild.sources.csharp.projects.paths import find_above, find_files, full_path, resolve
from docbuild.sources.csharp.xml_text import line_of, parse_xml

_ITEM_TYPES = ("Compile", "ProjectReference", "Using")


@dataclass(frozen=True)
class Item:
    """One `Include` or `Remove` of an item, with its properties expanded."""

    type: str
    include: list[str]
    exclude: list[str]
    remove: list[str]
    # By name in lower case, whether it is written as an attribute or as an element.
    metadata: dict[str, str]
    location: Location
    # Whether its `Include` has a property in it.
    is_computed: bool


class XmlFiles:
    """Reads project files, each only once."""

    def __init__(self, inputs: Inputs, report: FindingSink) -> None:
        self.inputs = inputs
        self.report = report
        self._roots: dict[str, Element | None] = {}

    def root_of(self, path: str) -> Element | None:
        """Return a file's root element. If there is none, that has been reported."""
        if path not in self._roots:
            self._roots[path] = None
            try:
                text = self.inputs.read_text(path, self.report) or ""
                self._roots[path] = parse_xml(text, Location(path, 1), codes.INVALID_PROJECT)
            except FindingError as error:
                self.report(error.finding)
        return self._roots[path]


class Evaluation:
    """The properties and items of one project."""

    def __init__(self, files: XmlFiles, path: str, root: Element, global_properties: dict[str, str]) -> None:
        self._files = files
        self._folder = posixpath.dirname(path)
        self._fixed = {name.lower(): value for name, value in global_properties.items()}
        self._imported: set[str] = set()
        self._item_groups: list[tuple[str, Element]] = []
        self.sdk = _sdk_of(root)
        self.properties = {
            "platform": "AnyCPU",
            "msbuildprojectname": posixpath.splitext(posixpath.basename(path))[0],
            "msbuildprojectfile": posixpath.basename(path),
            "msbuildprojectextension": posixpath.splitext(path)[1],
            "msbuildprojectfullpath": full_path(path),
            "msbuildprojectdirectory": full_path(self._folder or "."),
        }
        self.properties |= self._fixed
        self._expressions = Expressions(files.inputs, self.properties)

        self._import_nearest("Directory.Build.props")
        self._read_file(path)
        self._describe_framework()
        self._import_nearest("Directory.Build.targets")

    def value(self, name: str) -> str:
        return self.properties.get(name.lower(), "").strip()

    def items(self) -> Iterator[Item]:
        """Yield the items that matter to the API, in order."""
        for file, group in self._item_groups:
            self._enter(file)
            if not self._applies(group):
                continue
            for element in group:
                if element.tag in _ITEM_TYPES and self._applies(element):
                    yield self._item(element, file)

    def _item(self, element: Element, file: str) -> Item:
        values = element.attrib | {child.tag: child.text or "" for child in element}
        metadata = {name.lower(): self._expressions.expand(value).strip() for name, value in values.items()}
        return Item(
            type=element.tag,
            include=split_list(metadata.get("include", "")),
            exclude=split_list(metadata.get("exclude", "")),
            remove=split_list(metadata.get("remove", "")),
            metadata=metadata,
            location=Location(file, line_of(element)),
            is_computed="$(" in element.get("Include", ""),
        )

    def _describe_framework(self) -> None:
        framework = read_framework(self.value("TargetFramework"))
        if framework:
            self.properties["targetframeworkidentifier"] = framework.family
            self.properties["targetframeworkversion"] = "v" + ".".join(map(str, framework.version))

    def _import_nearest(self, name: str) -> None:
        switch = "Import" + name.replace(".", "")
        path = find_above(self._files.inputs, self._folder, name)
        if path and self.value(switch).lower() != "false":
            self._read_file(path)

    def _read_file(self, path: str) -> None:
        root = self._files.root_of(path)
        if root is not None and path not in self._imported:
            self._imported.add(path)
            self._read_children(root, path)

    def _enter(self, file: str) -> None:
        name = posixpath.basename(file)
        self.properties["msbuildthisfile"] = name
        self.properties["msbuildthisfilename"] = posixpath.splitext(name)[0]
        self.properties["msbuildthisfilefullpath"] = full_path(file)
        self.properties["msbuildthisfiledirectory"] = full_path(posixpath.dirname(file) or ".") + "/"

    def _applies(self, element: Element) -> bool:
        try:
            return self._expressions.holds(element.get("Condition", ""))
        except FindingError:
            # It asks whether a file exists where docbuild may not look.
            return False

    def _read_children(self, parent: Element, file: str) -> None:
        for element in parent:
            self._enter(file)
            if element.tag == "ItemGroup":
                # Its conditions see the final value of every property.
                self._item_groups.append((file, element))
            elif not self._applies(element):
                continue
            elif element.tag == "PropertyGroup":
                self._read_properties(element)
            elif element.tag == "ImportGroup":
                self._read_children(element, file)
            elif element.tag == "Import" and "Sdk" not in element.attrib:
                self._import(element, file)
            elif element.tag == "Choose":
                branch = next(filter(self._applies, element), None)
                if branch is not None:
                    self._read_children(branch, file)

    def _read_properties(self, group: Element) -> None:
        for element in group:
            name = element.tag.lower()
            if name not in self._fixed and self._applies(element):
                self.properties[name] = self._expressions.expand(element.text or "")

    def _import(self, element: Element, file: str) -> None:
        """Read the files that an `Import` names. One that is missing is usually MSBuild's own, or a package's."""
        for written in split_list(self._expressions.expand(element.get("Project", ""))):
            try:
                paths = find_files(self._files.inputs, resolve(posixpath.dirname(file), written))
            except FindingError:
                paths = []
            for path in paths:
                self._read_file(path)


def split_list(text: str) -> list[str]:
    return [unquote(part.strip()) for part in text.split(";") if part.strip()]


def _sdk_of(root: Element) -> str:
    """Return the name of the project's SDK, which is empty for a project of the old style."""
    names = [root.get("Sdk", "")]
    for element in root:
        names.append(element.get("Name" if element.tag == "Sdk" else "Sdk", ""))
    return ";".join(filter(None, names))
