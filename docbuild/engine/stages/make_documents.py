"""Have plugins make their documents, such as API reference from source code."""

import posixpath
from collections.abc import Callable, Sequence
from functools import partial

from docbuild.cache.memo_table import MemoTable
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, discard_finding
from docbuild.engine.build import Build
from docbuild.engine.incremental import run_step
from docbuild.engine.virtual_files import VirtualFile
from docbuild.plugins.documents import DocumentSource, SourceContext
from docbuild.plugins.extensions import Hook


def make_documents(build: Build) -> None:
    """Run each source whose inputs have changed, and add the documents of all to the virtual files."""
    all_files = build.context.virtual_files.by_path
    for number, (hook, page_types) in enumerate(build.context.extensions.sources):
        files = _documents_of(build, hook, page_types, f"source-{number}")
        for path, file in files.items():
            if all_files.setdefault(path, file) is not file:
                message = f"the plugin `{hook.plugin.name}` makes a document that another source has made"
                build.report(codes.DUPLICATE_OUTPUT_FILES.at(Location(path), message))


def _documents_of(
    build: Build, hook: Hook[DocumentSource], page_types: Sequence[str], name: str
) -> dict[str, VirtualFile]:
    """Return a source's documents by path, from the cache if they are current."""
    key = f"{hook.plugin.name} {hook.plugin.version}"

    def is_intact(files: dict[str, VirtualFile]) -> bool:
        return all(build.store.has(blob) for file in files.values() for blob in file.blobs)

    job = partial(_run_source, build, hook, name)
    run = partial(run_step, build.context, name, key, job, dict[str, VirtualFile], is_intact=is_intact)
    run_aside = None
    if page_types and build.workers.count > 1:
        run_aside = partial(_run_aside, build, partial(run, discard_finding), page_types)
    return run(build.report, run_elsewhere=run_aside)


def _run_aside(build: Build, run: Callable[[], object], page_types: Sequence[str]) -> None:
    """Have another process put a source's result into the cache, while this one gets ready for the pages.

    For a small site that takes as long as the source does. If the process fails, the cache is just not filled.
    """
    from docbuild.engine.warm_up import steps_for_pages, take_step
    from docbuild.system.side_process import SideProcess, can_fork

    if not can_fork():
        return
    # Both processes may need the maps, which are to be downloaded only once.
    _ = build.context.xref_maps
    with SideProcess(run) as process:
        for step in steps_for_pages(build.context, page_types, build.workers.side_processes):
            if not process.is_running():
                break
            take_step(step)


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
