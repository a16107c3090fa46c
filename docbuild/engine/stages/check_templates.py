"""Report the faults of a site's template folders, whether or not a page uses the file."""

import re
from contextlib import suppress

from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.engine.context import BuildContext
from docbuild.schema.catalog import SCHEMA_FILE
from docbuild.templates.unused_files import report_unused_files

# Any other file is copied as it is.
_READ_AS_TEXT = re.compile(rf"{SCHEMA_FILE.pattern}|.*\.(?:tmpl|partial|jinja)|token\.json|[^/]+\.js", re.I)


def check_templates(context: BuildContext, report: FindingSink) -> None:
    folders = context.inputs.folders
    folders.read_tokens(report)
    report_unused_files(context.project, folders, report)
    for file in folders.entries.values():
        if not file.built_in and _READ_AS_TEXT.fullmatch(file.name):
            # A file that cannot be read is reported by whatever needs it.
            with suppress(FindingError):
                file.read(report)
    for schema in context.inputs.schemas.entries:
        if not schema.file.startswith("<theme>"):
            schema.report_to(report)
