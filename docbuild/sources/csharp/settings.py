"""Read the config's `metadata` section."""

import posixpath
from contextlib import suppress
from dataclasses import dataclass

from docbuild.diagnostics.suggest import did_you_mean
from docbuild.plugins import ConfigNode, FindingError, Location


@dataclass(frozen=True)
class SourceMapping:
    folder: str
    files: list[str]
    exclude: list[str]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """One entry of `metadata`. Paths start at the config's folder, and a choice is in lower case."""

    location: Location
    sources: list[SourceMapping]
    output: str
    dest: str
    output_format: str
    filter_file: str
    filter_location: Location
    disable_default_filter: bool
    include_private_members: bool
    include_explicit_implementations: bool
    global_namespace_id: str
    properties: dict[str, str]
    namespace_layout: str
    member_layout: str
    category_layout: str
    enum_sort_order: str
    should_skip_markup: bool
    use_clr_type_names: bool
    disable_git_features: bool
    code_source_base_path: str | None
    has_references: bool

    @property
    def folder(self) -> str:
        return _joined(self.output, self.dest)


def is_turned_on(config: ConfigNode) -> bool:
    switch = config["docbuild"]["csharp"]
    return switch.value is None or switch.flag()


def read_settings(entry: ConfigNode) -> Settings:
    """Read one entry. Raises FindingError if a value cannot be used."""
    include_private_members = entry["includePrivateMembers"].flag()
    include_explicit = entry["includeExplicitInterfaceImplementations"].flag()
    code_base = entry["codeSourceBasePath"]
    return Settings(
        location=entry["src"].key_location if entry["src"] else entry.location,
        sources=_read_sources(entry),
        output=_path(entry["output"]),
        dest=_path(entry["dest"]),
        output_format=_choice(entry["outputFormat"], "mref", "apiPage", "markdown"),
        filter_file=_path(entry["filter"]),
        filter_location=entry["filter"].location,
        disable_default_filter=entry["disableDefaultFilter"].flag(),
        include_private_members=include_private_members,
        include_explicit_implementations=include_private_members or include_explicit,
        global_namespace_id=entry["globalNamespaceId"].text(),
        properties={name: _property_value(value) for name, value in entry["properties"].members()},
        namespace_layout=_choice(entry["namespaceLayout"], "flattened", "nested"),
        member_layout=_choice(entry["memberLayout"], "samePage", "separatePages"),
        category_layout=_choice(entry["categoryLayout"], "flattened", "nested", "none"),
        enum_sort_order=_choice(entry["enumSortOrder"], "alphabetic", "declaringOrder"),
        should_skip_markup=entry["shouldSkipMarkup"].flag(),
        use_clr_type_names=entry["useClrTypeNames"].flag(),
        disable_git_features=entry["disableGitFeatures"].flag(),
        code_source_base_path=_path(code_base) if code_base else None,
        has_references=bool(entry["references"]),
    )


def output_folder(entry: ConfigNode) -> str:
    """Return where an entry's files go, without reading its other keys."""
    return _joined(_path(entry["output"]), _path(entry["dest"]))


def named_folders(config: ConfigNode) -> list[str]:
    """List the folders that the entries name, which may be read even outside the repository."""
    folders = []
    for entry in config["metadata"].items():
        # A faulty entry is reported when it is used.
        with suppress(FindingError):
            folders += [output_folder(entry), _path(entry["codeSourceBasePath"])]
            folders.append(posixpath.dirname(_path(entry["filter"])))
            folders += [mapping.folder for mapping in _read_sources(entry)]
    return [folder for folder in folders if folder]


def _read_sources(entry: ConfigNode) -> list[SourceMapping]:
    mappings = []
    for mapping in entry["src"].items():
        if isinstance(mapping.value, dict):
            folder = _path(mapping["src"] or mapping["cwd"])
            patterns = _patterns(mapping["files"])
            exclude = _patterns(mapping["exclude"])
        else:
            folder = ""
            patterns = _patterns(mapping)
            exclude = []
        for pattern in patterns:
            # A pattern cannot leave its folder, so the folder moves up instead.
            start = folder
            while pattern.startswith("../"):
                start = _joined(start, "..")
                pattern = pattern[3:]
            mappings.append(SourceMapping(start, [pattern], exclude))
    return mappings


def _patterns(node: ConfigNode) -> list[str]:
    return [item.text().replace("\\", "/").lstrip("/") for item in node.items()]


def _path(node: ConfigNode) -> str:
    return _joined("", node.text().replace("\\", "/"))


def _joined(folder: str, below: str) -> str:
    path = posixpath.normpath(posixpath.join(folder, below))
    return "" if path == "." else path


def _property_value(node: ConfigNode) -> str:
    return str(node.value).lower() if isinstance(node.value, bool) else node.text()


def _choice(node: ConfigNode, *choices: str) -> str:
    """Return the value in lower case. The first choice is the default."""
    value = node.text() or choices[0]
    if value.lower() not in map(str.lower, choices):
        advice = did_you_mean(value, choices) or f"use one of {', '.join(choices)}"
        raise node.exception(f"`{value}` is no value of `{node.path[-1]}`", advice)
    return value.lower()
