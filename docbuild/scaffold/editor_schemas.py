"""Give editors a JSON Schema for the config and for each page type of a site."""

import json
import posixpath
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, discard_finding
from docbuild.engine.context import schema_catalog
from docbuild.formats.json_reader import is_yaml
from docbuild.formats.pointer import mapping_at
from docbuild.formats.text import decode
from docbuild.formats.yaml_mime import read_type
from docbuild.plugins.loading import load_built_in_declarations, load_plugins
from docbuild.project.config.describe import json_schema
from docbuild.project.config.keys import config_keys
from docbuild.project.config.load import load_project
from docbuild.project.discovery import SourceFinder
from docbuild.project.files import Files
from docbuild.project.model import Project
from docbuild.project.options import Options
from docbuild.templates.search_path import TemplateSearchPath

_FOLDER = ".vscode/schemas"
_SETTINGS = ".vscode/settings.json"
_CONFIG_SCHEMA = f"./{_FOLDER}/docfx.json"


def set_up_editor(folder: Path, report: FindingSink) -> list[str]:
    """Give the paths that were written. Raises FindingError or an OSError."""
    project = load_project(folder, Options(), discard_finding)
    extensions = load_plugins(project)
    tracker = DependencyTracker()
    catalog = schema_catalog(TemplateSearchPath(project, tracker, extensions.template_folders), tracker)
    plugin_settings = [*load_built_in_declarations().settings, *extensions.settings]
    written = {_CONFIG_SCHEMA: json_schema(config_keys(plugin_settings))}
    patterns = {_CONFIG_SCHEMA: ["/docfx.yml"]}
    for name, files in _patterns_by_type(project, Files(project, tracker)).items():
        entry = catalog.find(name)
        if entry and entry.schema:
            safe_name = re.sub(r"[^\w-]", "_", entry.name)
            path = f"./{_FOLDER}/{safe_name}.schema.json"
            written[path] = entry.json_schema()
            patterns.setdefault(path, []).extend(files)
        elif entry:
            entry.report_to(report)
    if settings := _settings(project.root / _SETTINGS, patterns, report):
        written[_SETTINGS] = settings
    (project.root / _FOLDER).mkdir(parents=True, exist_ok=True)
    for path, value in written.items():
        (project.root / path).write_text(json.dumps(value, indent=2, ensure_ascii=False) + "\n", "utf-8")
    return [posixpath.normpath(path) for path in written]


def _patterns_by_type(project: Project, files: Files) -> dict[str, list[str]]:
    """A folder of one type gets a wildcard, so that new files in it are covered."""
    folders: dict[str, dict[str, str]] = defaultdict(dict)
    for source in SourceFinder(project, discard_finding).sources(project.content):
        if is_yaml(source.path):
            header = read_type(files.source_text(source.path, discard_finding), source.path)
            wildcard = posixpath.join(posixpath.dirname(source.path), f"*.{source.path.rpartition('.')[2]}")
            folders[wildcard][source.path] = header[0] if header else ""
    patterns = defaultdict(list)
    for wildcard, types in folders.items():
        is_uniform = len(set(types.values())) == 1 and "/" in wildcard
        for path, name in {wildcard if is_uniform else path: name for path, name in types.items() if name}.items():
            patterns[name].append(f"/{path}")
    return patterns


def _settings(file: Path, patterns: dict[str, list[str]], report: FindingSink) -> dict[str, Any] | None:
    """With all else that the file holds. None if writing it again would lose something, such as a comment."""
    try:
        settings = json.loads(decode(file.read_bytes())[0]) if file.exists() else {}
    except ValueError:
        settings = None
    if not isinstance(settings, dict):
        message = "this file is not plain JSON, so it is left as it is"
        advice = f'add `"yaml.schemas": {json.dumps(patterns, ensure_ascii=False)}`'
        report(codes.EDITOR_SETTINGS_KEPT.at(Location(_SETTINGS), message, advice))
        return None
    settings["yaml.schemas"] = mapping_at(settings, "yaml.schemas") | patterns
    config = {"fileMatch": ["/docfx.json"], "url": _CONFIG_SCHEMA}
    if isinstance(known := settings.setdefault("json.schemas", []), list) and config not in known:
        known.append(config)
    return settings
