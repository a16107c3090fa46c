"""Write the API files of the config's `metadata` section, as `docfx metadata` does."""

import dataclasses
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

from docbuild.cache.memo_table import MemoTable
from docbuild.cache.store import open_store
from docbuild.diagnostics import codes
from docbuild.diagnostics.failures import internal_error
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Location, Severity, discard_finding
from docbuild.engine.api import BuildResult, apply_severity_rules
from docbuild.engine.context import BuildContext
from docbuild.output.folder import OutputFolder
from docbuild.plugins.documents import Document, SourceContext
from docbuild.project.config.load import find_config, load_project
from docbuild.project.config.metadata_keys import METADATA
from docbuild.project.config.unknown_keys import report_unknown_keys
from docbuild.project.model import Project
from docbuild.project.options import Options
from docbuild.sources.csharp.settings import Settings, is_turned_on, read_settings
from docbuild.system.atomic_write import atomic_write, read_file
from docbuild.system.gc_tuning import rare_collections


class Steps(NamedTuple):
    """What a config asks for."""

    api_files: bool
    site: bool


def wanted_steps(path: Path) -> Steps:
    try:
        config = load_project(path, Options(), discard_finding, needs_build=False).config
        wants_api_files = bool(config["metadata"]) and is_turned_on(config)
        return Steps(wants_api_files, site=config["build"].value is not None or not wants_api_files)
    except FindingError:
        # The build will report it.
        return Steps(api_files=False, site=True)


def write_metadata(path: Path, options: Options, overrides: Mapping[str, Any]) -> BuildResult:
    """Write the files of every entry. `overrides` replace fields of each entry's settings.

    The result's `pages` is the number of files.
    """
    started = time.perf_counter()
    result = BuildResult(root=find_config(path)[0])
    findings: list[Finding] = []
    rules: dict[str, Severity] = {}
    try:
        # What the config says of the site is for the build to report.
        project = load_project(path, options, discard_finding, needs_build=False)
        # Here the files are all that was asked for, so having none is more than a suggestion.
        rules = {codes.NO_API_SOURCE.name.lower(): Severity.WARNING} | project.rules
        if options.disable_git_features:
            overrides = {**overrides, "disable_git_features": True}
        for document in _make_files(project, options, overrides, findings.append):
            _write(project.root / document.path, document)
            result.pages += 1
    except FindingError as error:
        findings.append(error.finding)
    except Exception as error:
        findings.append(internal_error(error, None))
    result.findings = apply_severity_rules(findings, rules, options)
    result.seconds = time.perf_counter() - started
    return result


def _make_files(
    project: Project, options: Options, overrides: Mapping[str, Any], report: FindingSink
) -> list[Document]:
    from docbuild.sources.csharp.generate import api_files

    entries = project.config["metadata"].items()
    if not entries:
        location = Location(project.config_file) if project.config_file else None
        report(codes.NO_API_SOURCE.at(location, "the config has no `metadata` section"))
    documents: list[Document] = []
    cache_folder = project.cache_folder if options.cache else None
    with rare_collections(), open_store(cache_folder, lambda: None) as store:
        memos = MemoTable(store, "metadata-memos", "")
        with closing(BuildContext(project, store, OutputFolder(project.output, False))) as context:
            for entry in entries:
                try:
                    report_unknown_keys(entry, METADATA.members, report)
                    settings = _with_overrides(read_settings(entry), overrides)
                    source_context = SourceContext(context.plugin_inputs, memos)
                    documents += api_files(settings, source_context, report, with_manifest=True)
                except FindingError as error:
                    report(error.finding)
            # The maps are only fetched if some type is not found otherwise.
            for finding in context.xref_maps[1] if "xref_maps" in vars(context) else ():
                report(finding)
        memos.save()
    return documents


def _with_overrides(settings: Settings, overrides: Mapping[str, Any]) -> Settings:
    properties = settings.properties | overrides.get("properties", {})
    return dataclasses.replace(settings, **{**overrides, "properties": properties})


def _write(file: Path, document: Document) -> None:
    content = document.text.encode(errors="replace")
    with suppress(OSError):
        if read_file(file) == content:
            return
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        atomic_write(file, content)
    except OSError as error:
        raise codes.CANNOT_WRITE.exception(Location(document.path), f"cannot write: {error.strerror}") from None
