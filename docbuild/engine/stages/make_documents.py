"""Have plugins make their documents, such as API reference from source code."""

import posixpath
from functools import partial

from docbuild.cache.memo_table import MemoTable
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.engine.build import Build
from docbuild.engine.incremental import run_step
from docbuild.engine.virtual_files import VirtualFile
from docbuild.plugins.documents import DocumentSource, SourceContext
from docbuild.plugins.extensions import Hook


def make_documents(build: Build) -> None:
    """Run each source whose inputs have changed, and add the documents of all to the virtual files."""

    def is_intact(files: dict[str, VirtualFile]) -> bool:
        return all(build.store.has(blob) for file in files.values() for blob in file.blobs)

    all_files = build.context.virtual_files.by_path
    for number, hook in enumerate(build.context.extensions.sources):
        name = f"source-{number}"
        job = partial(_run_source, build, hook, name)
        key = f"{hook.plugin.name} {hook.plugin.version}"
        files = run_step(build.context, name, key, job, dict[str, VirtualFile], build.report, is_intact)
        for path, file in files.items():
            if all_files.setdefault(path, file) is not file:
                message = f"the plugin `{hook.plugin.name}` makes a document that another source has made"
                build.report(codes.DUPLICATE_OUTPUT_FILES.at(Location(path), message))


def _run_source(build: Build, hook: Hook[DocumentSource], name: str, report: FindingSink) -> dict[str, VirtualFile]:
    """Return the documents by path. If the source fails, those that it has made so far are kept."""
    inputs = build.context.plugin_inputs
    memos = MemoTable(build.store, f"{name}-memos", f"{hook.plugin.name} {hook.plugin.version}")
    files: dict[str, VirtualFile] = {}
    try:
        for document in hook.function(SourceContext(inputs, memos), report):
            path = posixpath.normpath(document.path.replace("\\", "/"))
            if path in files:
                message = f"the plugin `{hook.plugin.name}` makes this document twice"
                report(codes.DUPLICATE_OUTPUT_FILES.at(Location(path), message))
            # A file that is really there wins.
            elif inputs.read_bytes(path) is None:
                files[path] = VirtualFile.stored(document, build.store)
        memos.save()
    except (Exception, SystemExit) as error:
        report(build.context.finding_for(error, suspect=hook.plugin))
    return files
