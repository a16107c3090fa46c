"""The plugin's settings and finding codes."""

import posixpath
import re
from fnmatch import fnmatchcase
from typing import NamedTuple

from docbuild.plugins import Code, ConfigNode, Registry, Setting

_TEXT = {"type": "string"}
_TEXTS = {"type": ["array", "string"], "items": _TEXT}
SETTING = Setting(
    "python",
    "Python packages to make API reference of.",
    _TEXT,
    members=(
        Setting("package", "The name that the package or module is imported by.", _TEXT),
        Setting("src", "The folder that holds the package. The default is the config's own.", _TEXT),
        Setting("dest", "The folder of its pages. The default is `api`.", _TEXT),
        Setting("include", "The modules to show, as patterns such as `tern.*`. The default is all.", _TEXTS),
        Setting("exclude", "Patterns of the dotted names to leave out, with all that is in them.", _TEXTS),
    ),
    repeat="list",
)


class Package(NamedTuple):
    """One entry of the setting."""

    name: str
    src: str
    dest: str
    include: list[str]
    exclude: list[str]
    entry: ConfigNode

    def includes(self, module: str) -> bool:
        return not self.include or any(fnmatchcase(module, pattern) for pattern in self.include)

    def may_include_below(self, module: str) -> bool:
        """Tell whether a module or one within it may be included, so that it is worth reading."""
        starts = [re.split(r"[*?\[]", pattern)[0] for pattern in self.include]
        return (
            not starts
            or self.includes(module)
            or any(
                start.startswith(f"{module}.") or (start != pattern and module.startswith(start))
                for start, pattern in zip(starts, self.include, strict=True)
            )
        )

    def excludes(self, name: str) -> bool:
        return any(fnmatchcase(name, pattern) or fnmatchcase(name, f"{pattern}.*") for pattern in self.exclude)


def read_packages(setting: ConfigNode) -> list[Package]:
    return [_package(entry) for entry in setting.items()]


def _package(entry: ConfigNode) -> Package:
    if isinstance(entry.value, str):
        return Package(_name(entry), ".", "api", [], [], entry)
    dest = _folder(entry["dest"], "api")
    if dest.partition("/")[0] == "..":
        raise entry["dest"].exception("`dest` must be a folder within the site")
    return Package(
        name=_name(entry["package"]),
        src=_folder(entry["src"], "."),
        dest=dest,
        include=[item.text() for item in entry["include"].items()],
        exclude=[item.text() for item in entry["exclude"].items()],
        entry=entry,
    )


def _name(node: ConfigNode) -> str:
    name = node.text()
    if not all(part.isidentifier() for part in name.split(".")):
        raise node.exception("`package` must be a name that Python can import", "its folder goes under `src`")
    return name


def _folder(node: ConfigNode, default: str) -> str:
    folder = posixpath.normpath(node.text(default).replace("\\", "/"))
    if re.match("/|[A-Za-z]:", folder):
        raise node.exception("this path must start at the config's folder", "write it like `../src`")
    return folder


class Codes(NamedTuple):
    package_not_found: Code
    invalid_source: Code
    unknown_export: Code
    invalid_docstring: Code
    docstring_slip: Code


def add_codes(registry: Registry) -> Codes:
    add = registry.add_code
    return Codes(
        add("PythonPackageNotFound", "error", "A package under `docbuild.python` is not in its `src` folder."),
        add("InvalidPythonSource", "error", "A Python file does not parse, so what it defines is left out."),
        add("UnknownPythonExport", "warning", "`__all__` lists a name that the module does not have."),
        add("InvalidDocstring", "warning", "A docstring names a parameter or an object that does not exist."),
        add("DocstringSlip", "suggestion", "A docstring has markup that is not known, and is shown as plain text."),
    )
