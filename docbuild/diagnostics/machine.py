"""Findings for programs: JSON lines, GitHub annotations and SARIF."""

import json
from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import quote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location, Severity


def format_json(finding: Finding) -> str:
    """Write a finding as one line of JSON."""
    place = finding.location or Location("")
    record = {
        "severity": finding.severity.value,
        "code": finding.code,
        "message": finding.message,
        "file": place.file or None,
        "line": place.line or None,
        "column": place.column or None,
    }
    optional = {"pointer": place.pointer, "help": finding.help}
    return json.dumps(record | {key: value for key, value in optional.items() if value is not None})


def format_github(finding: Finding, path: str) -> str:
    """Write a finding as a workflow command, which GitHub shows as an annotation."""
    place = finding.location or Location("")
    fields = {"file": path, "line": place.line, "col": place.column, "title": finding.code}
    properties = ",".join(f"{key}={_escape_property(str(value))}" for key, value in fields.items() if value)
    return f"::{_level(finding, 'notice')} {properties}::{_escape(_full_message(finding))}"


def format_sarif(findings: Sequence[Finding], path_of: Callable[[Finding], str], version: str) -> str:
    """Write the findings as one SARIF log. Code scanning rejects it unless `path_of` gives each a path."""
    rules = [_sarif_rule(name) for name in sorted({finding.code for finding in findings})]
    run = {
        "tool": {"driver": {"name": "docbuild", "version": version, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "results": [_sarif_result(finding, path_of(finding)) for finding in findings],
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=1)


def _sarif_rule(name: str) -> dict[str, Any]:
    explanation = codes.ALL[name].explanation if name in codes.ALL else f"{name} is a finding of a plugin."
    description = _sarif_text(explanation)
    advice = _sarif_text(f"{explanation} To change its severity, name `{name}` under `rules` in the config.")
    return {"id": name, "shortDescription": description, "fullDescription": description, "help": advice}


def _sarif_result(finding: Finding, path: str) -> dict[str, Any]:
    place = finding.location or Location("")
    physical = {
        "artifactLocation": {"uri": quote(path, errors="replace")},
        "region": {"startLine": place.line or 1, "startColumn": place.column or 1},
    }
    return {
        "ruleId": finding.code,
        "level": _level(finding, "note"),
        "message": _sarif_text(_full_message(finding)),
        "locations": [{"physicalLocation": physical}],
    }


def _sarif_text(text: str) -> dict[str, str]:
    # A single brace would start a placeholder.
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _level(finding: Finding, mildest: str) -> str:
    """Name a severity in a format that has one name, `mildest`, for all that is less than a warning."""
    return finding.severity.value if finding.severity in (Severity.ERROR, Severity.WARNING) else mildest


def _full_message(finding: Finding) -> str:
    return f"{finding.message}\n{finding.help}" if finding.help else finding.message


def _escape(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _escape_property(text: str) -> str:
    return _escape(text).replace(":", "%3A").replace(",", "%2C")
