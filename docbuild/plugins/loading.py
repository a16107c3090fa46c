"""Load the plugins that a project uses."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError
from docbuild.formats.parsed_file import ParsedFile
from docbuild.plugins import builtin
from docbuild.plugins.extensions import Extensions, Plugin
from docbuild.plugins.failures import failure_finding
from docbuild.plugins.registry import Registry
from docbuild.project.config.located import LocatedString
from docbuild.project.config.node import ConfigNode
from docbuild.project.model import Project
from docbuild.system.serialization import digest


def load_plugins(project: Project) -> Extensions:
    """Register docbuild's own plugins and those that the config names.

    One that fails adds nothing but a finding, so that the site is built without it.
    """
    extensions = Extensions()
    config = project.config
    _register(Plugin("docbuild"), builtin.register_first, config, extensions)
    for key_path, module in builtin.ON_DEMAND.items():
        node = config
        for key in key_path:
            node = node[key]
        if node:
            plugin = Plugin(module, digest(config["docbuild"].value))
            _register(plugin, import_module(module).register, config, extensions)
    for name in {name.value: name for name in project.plugins}.values():
        _load_named_plugin(name, project.root, config, extensions)
    _register(Plugin("docbuild"), builtin.register_last, config, extensions)
    return extensions


def load_built_in_declarations() -> Extensions:
    """Register every on-demand plugin with an empty config, to learn its settings and codes."""
    extensions = Extensions()
    empty_config = ConfigNode.of(ParsedFile({}, "", ""))
    for module in builtin.ON_DEMAND.values():
        _register(Plugin(module), import_module(module).register, empty_config, extensions)
    return extensions


def _load_named_plugin(name: LocatedString, root: Path, config: ConfigNode, extensions: Extensions) -> None:
    from docbuild.plugins.importing import find_plugin

    try:
        found = find_plugin(name, root)
    except FindingError as error:
        extensions.findings.append(error.finding)
        return
    # `register` may act on the config, so that is part of the plugin's version.
    version = digest([found.code_digest, config.value])
    plugin = Plugin(name.value, version, found.code_path, name.location)
    extensions.plugins.append(plugin)

    def import_and_register(registry: Registry) -> None:
        register = getattr(found.load(), "register", None)
        if not callable(register):
            message = f"the plugin `{name.value}` has no function `register(registry)`"
            raise codes.PLUGIN_ERROR.exception(name.location, message)
        register(registry)

    try:
        _register(plugin, import_and_register, config, extensions)
    except (Exception, SystemExit) as error:
        extensions.findings.append(failure_finding(error, extensions, root, suspect=plugin))


def _register(
    plugin: Plugin, register: Callable[[Registry], None], config: ConfigNode, extensions: Extensions
) -> None:
    added = Extensions()
    try:
        register(Registry(plugin, config, added, lambda: extensions.inputs))
    except FindingError as error:
        extensions.findings.append(error.finding)
        # Its keys are still known, and need no second finding.
        extensions.settings += added.settings
    else:
        extensions.extend(added)
