"""Read the config's `markdownEngineProperties`."""

from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import parse_json
from docbuild.project.config.keys import MARKDOWN
from docbuild.project.config.node import ConfigNode
from docbuild.project.config.unknown_keys import report_unknown_keys
from docbuild.project.config.variables import read_variables
from docbuild.project.model import MarkdownSettings
from docbuild.project.options import Options

_ADVANCED = (
    "abbreviations", "attributes", "citations", "customcontainers", "definitionlists", "figures", "footers",
    "footnotes", "gridtables", "listextras", "tasklists",
)  # fmt: skip
_SINGLE = (
    "autoidentifiers", "autolinks", "bootstrap", "emojis", "emphasisextras", "gfm-pipetables", "github",
    "hardlinebreak", "nofollowlinks", "nohtml", "noopenerlinks", "noreferrerlinks", "smartypants",
)  # fmt: skip
_ALWAYS_ON = (
    "alerts", "common", "diagrams", "globalization", "mathematics", "medialinks", "nonascii-noescape", "pipetables",
    "yaml",
)  # fmt: skip
_NAMES = ("advanced", *_ADVANCED, *_SINGLE, *_ALWAYS_ON)


def read_markdown_settings(config: ConfigNode, options: Options, report: FindingSink) -> MarkdownSettings:
    section = config["build"]["markdownEngineProperties"]
    if options.markdown_engine_properties is not None:
        flag = "--markdownEngineProperties"
        section = ConfigNode.of(
            parse_json(options.markdown_engine_properties, flag, codes.INVALID_CONFIG, report=report)
        )
        report_unknown_keys(section, MARKDOWN, report)
    extensions: dict[str, dict[str, Any]] = {}
    for item in section["markdigExtensions"].items():
        extensions |= _extensions(item)
    alerts = {name.upper(): classes.text() for name, classes in section["alerts"].members()}
    return MarkdownSettings(alerts, extensions, read_variables(config["docbuild"]["variables"]))


def _extensions(item: ConfigNode) -> dict[str, dict[str, Any]]:
    """Read an entry of `markdigExtensions`, which is a name or a mapping from names to their options."""
    written = item.value if isinstance(item.value, dict) else {item.text(): None}
    extensions: dict[str, dict[str, Any]] = {}
    for name, value in written.items():
        if name.lower() not in _NAMES:
            raise item.exception(f"`{name}` is not a Markdown extension", did_you_mean(name, _NAMES))
        options = {key.lower(): option for key, option in value.items()} if isinstance(value, dict) else {}
        names = _ADVANCED if name.lower() == "advanced" else [name.lower()]
        extensions |= dict.fromkeys(names, options)
    return extensions
