"""`docbuild compat diff`: choose what to compare, and word the result."""

import os
import re
from pathlib import Path

import click
from msgspec.structs import replace

from docbuild.cli.compat_table import without_controls
from docbuild.cli.findings import counted, print_findings
from docbuild.compat.diff import Difference, FeatureChange, compare, used_ids
from docbuild.compat.package import find_mdn_data, find_sources
from docbuild.compat.stack import SourceStack
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Severity
from docbuild.engine.compat_usage import compat_usages
from docbuild.project.config.compat import PACKAGE, DataSource
from docbuild.project.model import Project

_HEADINGS = {"changed": "Changed", "added": "New", "removed": "No longer in the data"}
_MARKDOWN_SYNTAX = re.compile(r"[\\`*_\[\]<>&~@]")


def print_diff(old_name: str, new_name: str, project: Project, *, everything: bool, as_markdown: bool) -> None:
    """Print what changed from one data file, folder or version of MDN's package to another. Raises FindingError."""
    old, new = _stacks(old_name, new_name, project)
    faults = [finding for stack in (old, new) for source in stack.sources for finding in source.findings]
    errors = _errors(faults)
    if errors:
        # A record that cannot be read would be listed as removed.
        print_findings(errors, Path(), "text")
        raise SystemExit(1)

    ids = {*old.ids(), *new.ids()} if everything else _ids_of_site(project, old, new)
    changes = compare(ids, old, new, project.compat)
    lines = _markdown(changes) if as_markdown else _text(changes)
    click.echo("\n".join(map(without_controls, lines)) if changes else "Nothing changed.")
    click.echo(f"Compared {counted(len(ids), 'feature')}: {len(changes):,} changed", err=True)


def _errors(findings: list[Finding]) -> list[Finding]:
    return sorted({finding for finding in findings if finding.severity is Severity.ERROR}, key=Finding.sort_key)


def _ids_of_site(project: Project, old: SourceStack, new: SourceStack) -> set[str]:
    findings: list[Finding] = []
    usages = compat_usages(project, findings.append)
    if errors := _errors(findings):
        message = f"The site has {counted(len(errors), 'error')}, so a page may be left out. See `docbuild check`."
        click.echo(message, err=True)
    if not usages:
        click.echo("No page here names a feature, so all the data is compared.", err=True)
        return {*old.ids(), *new.ids()}
    return used_ids(usages, [old, new])


def _stacks(old_name: str, new_name: str, project: Project) -> tuple[SourceStack, SourceStack]:
    """Read both versions. If they are versions of one of the site's sources, its other sources stay around them."""
    paths = [_path_of(name, project) for name in (old_name, new_name)]
    are_versions = not os.path.exists(old_name) or not os.path.exists(new_name)
    sources = project.compat.sources

    def is_compared(source: DataSource) -> bool:
        if source.path == PACKAGE:
            return are_versions
        return (project.root / source.path).resolve() in [path.resolve() for path in paths]

    def stack_with(path: Path) -> SourceStack:
        layers = [DataSource(path.as_posix())]
        if any(map(is_compared, sources)):
            layers = [_layer(source, path if is_compared(source) else None, project) for source in sources]
        return SourceStack(Path(), find_sources(project.root, replace(project.compat, sources=layers)))

    return stack_with(paths[0]), stack_with(paths[1])


def _layer(source: DataSource, replacement: Path | None, project: Project) -> DataSource:
    """Give one of the site's sources, or what replaces it, with a path from the current folder."""
    if replacement is None and source.path == PACKAGE:
        return source
    return DataSource((replacement or project.root / source.path).as_posix(), source.generation)


def _path_of(name: str, project: Project) -> Path:
    if os.path.exists(name):
        return Path(name)
    if re.fullmatch(r"[0-9]+\.[0-9]+\.[0-9]+(?:-[\w.]+)?", name):
        return find_mdn_data(project.root, name)
    advice = f"name a data file, a folder, or a version of {PACKAGE} such as `8.0.9`"
    raise codes.COMPAT_DATA_MISSING.exception(None, f"there is no file or folder `{name}`", advice)


def _sections(changes: list[FeatureChange]) -> list[tuple[str, list[FeatureChange]]]:
    sections = []
    for kind, heading in _HEADINGS.items():
        members = [change for change in changes if change.kind == kind]
        if members:
            sections.append((heading, members))
    return sections


def _sentences(differences: list[Difference]) -> list[str]:
    """Word the differences. Browsers that have the same one share a line."""
    subjects: dict[str, list[str]] = {}
    for subject, before, after in differences:
        subjects.setdefault(f"{after} (was: {before})" if before else after, []).append(subject)
    return [f"{', '.join(names)}: {words}" for words, names in subjects.items()]


def _text(changes: list[FeatureChange]) -> list[str]:
    lines = []
    for heading, members in _sections(changes):
        lines += ["", f"{heading}:"]
        for change in members:
            lines.append(f"  {change.id}")
            lines += [f"    {sentence}" for sentence in _sentences(change.differences)]
    return lines[1:]


def _markdown(changes: list[FeatureChange]) -> list[str]:
    lines = ["## Compatibility changes"]
    for heading, members in _sections(changes):
        lines += ["", f"### {heading}", ""]
        for change in members:
            lines.append(f"- `{change.id.replace('`', '')}`")
            for sentence in _sentences(change.differences):
                lines.append("  - " + _MARKDOWN_SYNTAX.sub(r"\\\g<0>", sentence))
    return lines
