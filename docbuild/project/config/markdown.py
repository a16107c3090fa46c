"""Read the config's `markdownEngineProperties`."""

from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import parse_json
from docbuild.project.config.node import ConfigNode
from docbuild.project.model import MarkdownSettings
from docbuild.project.options import Options

_ADVANCED = (
    "abbreviations", "attributes", "citations", "customcontainers", "definitionlists", "figures", "footers",
    "footnotes", "gridtables", "listextras", "tasklists",
)  # fmt: skip
_SINGLE = (
    "autoidentifiers", "autolinks", "bootstrap", "emojis", "emphasisextras", "gfm-pipetables", "hardlinebreak",
    "nofollowlinks", "nohtml", "noopenerlinks", "noreferrerlinks", "smartypants",
)  # fmt: skip
_ALWAYS_ON = (
    "alerts", "common", "diagrams", "globalization", "mathematics", "medialinks", "nonascii-noescape", "pipetables",
    "yaml",
)  # fmt: skip
_NAMES = ("advanced", *_ADVANCED, *_SINGLE, *_ALWAYS_ON)


def read_markdown_settings(section: ConfigNode, options: Options, report: FindingSink) -> MarkdownSettings:
    if options.markdown_engine_properties is not None:
        flag = "--markdownEngineProperties"
        section = ConfigNode.of(parse_json(options.markdown_engine_properties, flag, codes.INVALID_CONFIG))
    extensions: dict[str, dict[str, Any]] = {}
    for item in section["markdigExtensions"].items():
        for name, value in item.value.items() if isinstance(item.value, dict) else [(item.text(), None)]:
            if name.lower() not in _NAMES:
                raise item.exception(f"`{name}` is not a Markdown extension", did_you_mean(name, _NAMES))
            settings = {key.lower(): on for key, on in value.items()} if isinstance(value, dict) else {}
            extensions |= dict.fromkeys(_ADVANCED if name.lower() == "advanced" else [name.lower()], settings)
    for key, member in section.members():
        if member and key.lower() not in ("markdigextensions", "alerts"):
            report(codes.IGNORED_SETTING.at(member.key_location, f"`{key}` has no effect in docbuild"))
    alerts = {name.upper(): classes.text() for name, classes in section["alerts"].members()}
    return MarkdownSettings(alerts, extensions)
