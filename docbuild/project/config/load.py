"""Find the config and read it into a Project."""

import os
import posixpath
from pathlib import Path
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, Severity
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.reading import read_bounded
from docbuild.formats.text import decode_file
from docbuild.project.config.compat import read_compat_settings
from docbuild.project.config.file_mappings import read_mappings
from docbuild.project.config.hosting import read_hosting
from docbuild.project.config.languages import read_languages
from docbuild.project.config.learn_settings import wants_learn
from docbuild.project.config.located import LocatedString
from docbuild.project.config.markdown import read_markdown_settings
from docbuild.project.config.node import ConfigNode
from docbuild.project.config.theme import read_theme_settings
from docbuild.project.config.unknown_keys import report_ignored_values
from docbuild.project.home_page import home_page_metadata
from docbuild.project.languages import Language
from docbuild.project.model import ModelExport, Project, Sitemap, SitemapEntry
from docbuild.project.options import Options

CONFIG_NAMES = ("docfx.json", "docfx.yml", "docfx.yaml")
DEFAULT_OUTPUT = "_site"

_METADATA_FILE_KEYS = ("globalMetadataFiles", "fileMetadataFiles")
_NOT_DOCS = ["**/node_modules/**", "**/site-packages/**", f"{DEFAULT_OUTPUT}/**", "template/**"]
_WITHOUT_A_CONFIG = {
    "content": {"files": "**/*.{md,markdown,yml,yaml}", "exclude": [*_NOT_DOCS, "**/includes/**"]},
    "resource": {"files": "**/*.{png,jpg,jpeg,gif,svg,webp,avif,ico,pdf,mp4,webm}", "exclude": _NOT_DOCS},
    "markdownEngineProperties": {"markdigExtensions": ["footnotes", "tasklists", "github"]},
}


def find_config(path: Path) -> tuple[Path, str | None]:
    """Return the project's folder, and the name of the config in it, if there is one."""
    if os.path.isdir(path):
        return path.resolve(), next((name for name in CONFIG_NAMES if os.path.isfile(path / name)), None)
    return path.parent.resolve(), path.name


def load_project(path: Path, options: Options, report: FindingSink, *, needs_build: bool = True) -> Project:
    """Read the config at `path`, or the one in that folder. Raises FindingError if it cannot be used."""
    root, config_file = find_config(path)
    config = _read_file(root, LocatedString(config_file), report) if config_file else _default_config(root)
    build = config["build"]
    own = config["docbuild"]
    if build.value is None and needs_build:
        advice = 'add `"build": {"content": "**/*.md"}`'
        raise codes.INVALID_CONFIG.exception(config.location, "the config has no `build` section", advice)
    report_ignored_values(config, options, report)
    is_unset = build["output"].value is None and build["dest"].value is None
    configured_output = (
        root / (DEFAULT_OUTPUT if is_unset else _path(build["output"])) / _path(build["dest"])
    ).resolve()
    output = configured_output if options.output is None else Path(options.output, _path(build["dest"])).resolve()
    languages = read_languages(config, root, lambda language: _translated_metadata(language, build, root, report))
    global_metadata = _global_metadata(build, root, report)
    if languages:
        global_metadata |= languages[0].metadata
    project = Project(
        root=root,
        repository=next((folder for folder in (root, *root.parents) if os.path.exists(folder / ".git")), None),
        config_file=config_file,
        config=config,
        output=output,
        configured_output=configured_output,
        content=read_mappings(build["content"], build["groups"], root, report),
        resource=read_mappings(build["resource"], build["groups"], root, report),
        overwrite=read_mappings(build["overwrite"], build["groups"], root, report),
        global_metadata=global_metadata | dict(options.metadata),
        file_metadata=_file_metadata(build, root, report),
        templates=[LocatedString(name) for name in options.templates]
        or _names(build["template"])
        or [LocatedString("default")],
        themes=[LocatedString(name) for name in options.themes] or _names(build["theme"]),
        xref_maps=_names(build["xref"]) + [LocatedString(name) for name in options.xref_maps],
        xref_base_urls={name: url.text() for name, url in own["xrefBaseUrls"].members()},
        root_url=_root_url(own["rootUrl"]),
        plugins=_names(own["plugins"]),
        languages=languages,
        split_by_tag=_flag_or_patterns(own["splitByTag"]),
        compat=read_compat_settings(own["compat"]),
        hosting=read_hosting(config, options),
        theme=read_theme_settings(config),
        markdown=read_markdown_settings(config, options, report),
        sitemap=_sitemap(build["sitemap"]),
        rules={code.lower(): _severity(level) for code, level in config["rules"].members()},
        git_features=not (options.disable_git_features or build["disableGitFeatures"].flag()),
        dry_run=options.dry_run or build["dryRun"].flag(),
        jobs=max(build["maxParallelism"].integer() if options.jobs is None else options.jobs, 0),
        export=_export(build, options, root, output),
        cache_folder=root / ".docbuild",
        metadata_files=_metadata_files(build, languages),
    )
    if wants_learn(config, options, root, report):
        from docbuild.project.config.learn import as_learn_project

        return as_learn_project(project, report)
    return project


def _default_config(root: Path) -> ConfigNode:
    templates = ["default", "template"] if os.path.isdir(root / "template") else ["default"]
    build = _WITHOUT_A_CONFIG | {"template": templates, "fileMetadata": home_page_metadata(root)}
    return ConfigNode.of(ParsedFile({"build": build}, "", ""))


def _read_file(root: Path, name: LocatedString, report: FindingSink) -> ConfigNode:
    place = name.location or Location(name.value)
    try:
        content = read_bounded(root / name.value.replace("\\", "/"), name.value, place)
    except OSError as error:
        message = f"cannot read `{name.value}`: {error.strerror}"
        raise codes.INVALID_CONFIG.exception(place, message) from None
    text = decode_file(content, name.value, report)
    return ConfigNode.of(parse_json_or_yaml(text, name.value, codes.INVALID_CONFIG, report=report))


def _names(section: ConfigNode) -> list[LocatedString]:
    """Read a list of strings. Their positions are found only if a fault is reported, which takes a second parse."""
    return [LocatedString(item.text(), item.data.deferred_location(item.path)) for item in section.items()]


def _path(section: ConfigNode) -> str:
    return section.text().replace("\\", "/")


def _flag_or_patterns(node: ConfigNode) -> list[str]:
    if isinstance(node.value, bool):
        return ["**"] if node.value else []
    return [item.text() for item in node.items()]


def _root_url(section: ConfigNode) -> str:
    if section.text() and not section.text().startswith(("https://", "http://", "/")):
        advice = "write it like `https://learn.microsoft.com/en-us`"
        raise codes.INVALID_CONFIG.exception(
            section.location, "`rootUrl` must be a web address or start with `/`", advice
        )
    return section.text()


def _global_metadata(build: ConfigNode, root: Path, report: FindingSink) -> dict[str, Any]:
    metadata = dict(build["globalMetadata"].mapping())
    for name in reversed(build["globalMetadataFiles"].names()):
        metadata |= _read_file(root, name, report).mapping()
    return metadata


def _translated_metadata(language: Language, build: ConfigNode, root: Path, report: FindingSink) -> dict[str, Any]:
    """Read a translation's own copies of the files under `globalMetadataFiles`."""
    metadata: dict[str, Any] = {}
    for name in reversed(build["globalMetadataFiles"].names()):
        path = language.to_translation(posixpath.normpath(name.value.replace("\\", "/")))
        if path and not language.is_original and os.path.isfile(root / path):
            metadata |= _read_file(root, LocatedString(path), report).mapping()
    return metadata


def _metadata_files(build: ConfigNode, languages: list[Language]) -> list[str]:
    files = [posixpath.normpath(_path(item)) for key in _METADATA_FILE_KEYS for item in build[key].items()]
    translated = [language.to_translation(file) for language in languages[1:] for file in files]
    return [*files, *filter(None, translated)]


def _file_metadata(build: ConfigNode, root: Path, report: FindingSink) -> list[tuple[str, str, Any]]:
    tables = [
        build["fileMetadata"],
        *(_read_file(root, name, report) for name in build["fileMetadataFiles"].names()),
    ]
    rules = []
    for table in tables:
        for key, patterns in table.members():
            rules += [(key, pattern, value) for pattern, value in patterns.mapping().items()]
    return rules


def _severity(level: ConfigNode) -> Severity:
    name = level.text().lower().replace("diagnostic", "verbose")
    if name not in list(Severity):
        advice = did_you_mean(name, Severity) or f"use one of {', '.join(Severity)}"
        raise level.exception(f"`{level.text()}` is not a severity", advice)
    return Severity(name)


def _sitemap(sitemap: ConfigNode) -> Sitemap | None:
    def entry(section: ConfigNode, base: SitemapEntry) -> SitemapEntry:
        priority = section["priority"].value
        return SitemapEntry(
            section["baseUrl"].text(base.base_url),
            section["changefreq"].text(base.changefreq).lower(),
            base.priority if priority is None else str(priority),
            section["lastmod"].text(base.lastmod),
        )

    default = entry(sitemap, SitemapEntry(""))
    if not default.base_url:
        return None
    return Sitemap(default, [(pattern, entry(own, default)) for pattern, own in sitemap["fileOptions"].members()])


def _export(build: ConfigNode, options: Options, root: Path, output: Path) -> ModelExport:
    def folder(wanted: bool, switch: str, given: Path | str | None, key: str, default: Path) -> Path | None:
        if not (wanted or build[switch].flag()):
            return None
        if given:
            return Path(given).resolve()
        return (root / _path(build[key]) if build[key] else default).resolve()

    raw = options.raw_model_folder
    view = options.view_model_folder
    return ModelExport(
        raw=folder(options.export_raw_model, "exportRawModel", raw, "rawModelOutputFolder", output),
        view=folder(options.export_view_model, "exportViewModel", view, "viewModelOutputFolder", output),
        on_failure=folder(options.debug, "debug", options.debug_folder, "debugOutput", root / ".docbuild/debug"),
    )
