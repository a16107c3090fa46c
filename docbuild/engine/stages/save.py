"""Leave in the cache what the next build and the preview need, and drop the rest."""

from docbuild.engine.build import Build
from docbuild.engine.snapshots import LastBuild, PreviewSnapshot
from docbuild.engine.stages.copy import OutputPlan
from docbuild.engine.stages.index import IndexedSite
from docbuild.engine.stages.load import LoadedSite
from docbuild.engine.stages.render import RenderedSite
from docbuild.plugins.inputs import PROJECT_FILE, files_read, patterns_searched
from docbuild.project.files import FILE


def save_build(
    build: Build, loaded: LoadedSite, indexed: IndexedSite, plan: OutputPlan, rendered: RenderedSite
) -> LastBuild:
    store = build.store
    virtual_files = build.context.virtual_files.by_path
    state = LastBuild(
        index=indexed.result.index,
        overwrite_sections=loaded.sections_name,
        virtual_files=store.put(virtual_files),
        copies={path: str(file) for path, file in plan.copies.items()},
    )
    store.save_records("site", state)
    in_use = {state.overwrite_sections, state.virtual_files, *rendered.blobs}
    for file in virtual_files.values():
        in_use.update(file.blobs)
    store.keep_only(in_use)
    return state


def preview_snapshot(build: Build, state: LastBuild, loaded: LoadedSite, rendered: RenderedSite) -> PreviewSnapshot:
    context = build.context
    # This process knows what it has read itself, and the tables know what the workers have read.
    files = {*context.inputs.files.bytes.keys, *files_read(context.plugin_inputs)}
    for table in (loaded.overwrite_files.dependencies, loaded.pages.dependencies, rendered.pages.dependencies):
        files.update(table.keys_of_kind(FILE), table.keys_of_kind(PROJECT_FILE))
    for _, folder in context.extensions.template_folders:
        files.update(str(file) for file in folder.rglob("*"))
    return PreviewSnapshot(
        state=state,
        files=sorted(files),
        searched=patterns_searched(context.plugin_inputs),
        written=build.writer.written,
        failed=rendered.failed,
        pages=rendered.page_count,
        rendered=len(rendered.reasons),
    )
