"""Report the faults of the config, the plugins and the template folders, whether or not a page meets them."""

import re
from contextlib import suppress

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError
from docbuild.engine.build import Build
from docbuild.plugins.builtin import ON_DEMAND
from docbuild.project.config.keys import config_keys
from docbuild.project.config.setting import Setting
from docbuild.project.config.unknown_keys import report_misspelt_rules, report_unknown_keys
from docbuild.project.last_change import check_history
from docbuild.schema.catalog import SCHEMA_FILE
from docbuild.templates.search_path import parse_tokens
from docbuild.theme.docfx.no_effect import report_unused_files

# Any other file is copied as it is.
_READ_AS_TEXT = re.compile(rf"{SCHEMA_FILE.pattern}|.*\.(?:tmpl|partial|jinja)|token\.json|[^/]+\.js", re.I)
_TRANSLATIONS = re.compile(r"languages/[^/]+\.json")


def check_config(build: Build) -> None:
    """Report plugins that failed to load, and keys that neither docbuild nor a plugin knows."""
    extensions = build.context.extensions
    for finding in extensions.findings:
        build.report(finding)
    # A built-in plugin whose key is misspelt has not been loaded, and so has not declared that key.
    on_demand = [Setting(path[1], "") for path in ON_DEMAND if path[0] == "docbuild"]
    check_history(build.project, build.store, build.report)
    config = build.project.config
    report_unknown_keys(config, config_keys([*on_demand, *extensions.settings]), build.report)
    report_misspelt_rules(config, [*codes.ALL, *(code.name for code in extensions.codes)], build.report)


def check_templates(build: Build) -> None:
    inputs = build.context.inputs
    inputs.folders.read_tokens(build.report)
    report_unused_files(build.project, inputs.folders, build.report)
    for file in inputs.folders.entries.values():
        if not file.built_in and _READ_AS_TEXT.fullmatch(file.name):
            # A file that cannot be read is reported by whatever needs it.
            with suppress(FindingError):
                file.read(build.report)
        elif not file.built_in and _TRANSLATIONS.fullmatch(file.name):
            with suppress(FindingError):
                parse_tokens(file.read(build.report), file.source, build.report)
    for schema in inputs.schemas.entries:
        if not schema.file.startswith("<theme>"):
            schema.report_to(build.report)
