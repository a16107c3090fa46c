"""Run the generators of the site's own files, each only if something that it read has changed."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from docbuild.cache.stat_cache import stat_of
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.engine.build import Build
from docbuild.engine.incremental import last_step, run_step
from docbuild.engine.stages.copy import OutputPlan
from docbuild.engine.stages.index import IndexedSite
from docbuild.engine.stages.load import LoadedSite
from docbuild.engine.stages.render import RenderedSite, restore_lost_pages, search_entries
from docbuild.generators.context import Generator, GeneratorContext
from docbuild.generators.docfx_files import quiet_resolver
from docbuild.links.urls import with_extension
from docbuild.pages.model import TOC, Page
from docbuild.plugins.extensions import Hook
from docbuild.system.atomic_write import read_file
from docbuild.system.serialization import digest

# The digest of each file that a generator wrote, by output path.
GeneratedFiles = dict[str, str]


class GeneratorRunner:
    """Runs each generator once, in the order of registration, and writes the files that it yields."""

    def __init__(
        self, build: Build, loaded: LoadedSite, indexed: IndexedSite, plan: OutputPlan, rendered: RenderedSite
    ) -> None:
        self._build = build
        self._loaded = loaded
        self._indexed = indexed
        self._plan = plan
        self._rendered = rendered
        self._renderer = build.context.renderer_for(indexed.result.index)
        # All that generators use without tracking: the settings, the index, and which pages were built.
        self._key = digest([indexed.key, list(rendered.built)])
        self._pending = dict(enumerate(build.context.extensions.generators))
        # The generator that is running sees the site as it was when it began.
        self._running = ""
        self._paths_before: set[str] = set()
        self._generated_before: set[str] = set()
        self._is_generated = build.context.tracker.input("generator of", self._is_generated_before)
        self._site = self._make_generator_context()

    def run_all_but_deferred(self) -> None:
        """Leave a whole site in the output folder, with the deferred generators' files as they last were."""
        old_files: set[str] = set()
        for number, (_, is_deferred) in list(self._pending.items()):
            if not is_deferred:
                self._run(number)
            elif last := last_step(self._build.context, self._record_name(number), GeneratedFiles):
                old_files.update(last.value)
        self._build.writer.remove_stale(old_files)
        self._build.writer.finish(also=old_files)

    def run_the_rest(self) -> None:
        for number in list(self._pending):
            self._run(number)

    def _run(self, number: int) -> None:
        build = self._build
        hook, _ = self._pending.pop(number)
        self._running = self._record_name(number)
        self._paths_before = set(build.writer.written)
        key = digest([self._key, hook.plugin.name, hook.plugin.version, getattr(hook.function, "__name__", "")])
        job = partial(self._generate, hook)
        files = run_step(
            build.context, self._running, key, job, GeneratedFiles, build.report, build.writer.is_intact
        )
        build.writer.written.update(files)
        self._generated_before.update(files)

    def _record_name(self, number: int) -> str:
        variant = self._build.variant if self._build.context.output.enabled else "-check"
        return f"generator-{number}{variant}"

    def _generate(self, hook: Hook[Generator], report: FindingSink) -> GeneratedFiles:
        writer = self._build.writer
        files = {}
        try:
            for path, data in self._files_of(hook, report):
                if writer.write(path, data, None, report):
                    files[path] = digest(data)
                    writer.note_written({path: files[path]})
        except (Exception, SystemExit) as error:
            if isinstance(error, OSError) and hook.plugin.code_path is None:
                report(codes.CANNOT_WRITE.at(None, f"cannot make the site's own files: {error.strerror}"))
            else:
                report(self._build.context.finding_for(error, suspect=hook.plugin))
        return files

    def _files_of(self, hook: Hook[Generator], report: FindingSink) -> Iterator[tuple[str, bytes]]:
        """Yield the files of a generator, without those whose path is taken."""
        config_file = self._build.project.config_file
        location = hook.plugin.location or (Location(config_file) if config_file else None)
        # The index has reserved these for the data of the TOCs, which a generator writes.
        made_pages = self._indexed.result.made_pages
        toc_data = {with_extension(source.dest, "json") for source, made in made_pages if made.summary.kind == TOC}
        for path, content in hook.function(self._site, report):
            if self._is_generated(f"{self._running}\0{path}"):
                message = f"`{path}` is already written by another generator"
                report(codes.DUPLICATE_OUTPUT_FILES.at(location, message))
            elif not self._site.is_free(path) and path not in toc_data:
                report(codes.IGNORED_SETTING.at(location, f"`{path}` is the site's own file, so none is generated"))
            elif isinstance(content, Path):
                yield path, read_file(content)
            else:
                yield path, content.encode() if isinstance(content, str) else bytes(content)

    def _is_generated_before(self, key: str) -> bool:
        return key.partition("\0")[2] in self._generated_before

    def _make_generator_context(self) -> GeneratorContext:
        context = self._build.context
        tracker = context.tracker
        # Each generator sees more paths than the one before, so each has a key of its own.
        paths = tracker.input("paths", lambda generator: sorted(self._paths_before), memoize=False)
        return GeneratorContext(
            project=context.project,
            index=self._renderer.index,
            summaries=self._rendered.built,
            resources=self._indexed.result.to_copy,
            renderer=self._renderer,
            store=context.store,
            writes=context.output.enabled,
            page_files=tracker.value("pages", self._page_files, fingerprint=lambda files: sorted(files.items())),
            paths=lambda: paths(self._running),
            copied_from=tracker.input("original of", self._plan.copies.get, fingerprint=self._fingerprint_of_copy),
            is_free=tracker.input("owner of", self._is_free),
            model_of=tracker.input("model of", self._model_of, memoize=False),
            search_entries=tracker.value(
                "text for search",
                partial(search_entries, self._rendered.pages),
                fingerprint=lambda entries: list(entries.items()),
            ),
        )

    def _page_files(self) -> dict[str, str]:
        files = {}
        for result in self._rendered.pages.results.values():
            if result.value:
                files.update(result.value.files)
        return files

    def _fingerprint_of_copy(self, file: Path | None) -> bytes | int | None:
        """A site's own rule files are extended, so their content counts. Of other files, only the size is used."""
        stat = stat_of(str(file)) if file else None
        if file is None or stat is None:
            return None
        return read_file(file) if file.name in self._build.project.hosting.rule_files else stat[0]

    def _is_free(self, path: str) -> bool:
        if path in self._plan.copies:
            return path in self._build.project.hosting.rule_files
        return path not in self._plan.taken

    def _model_of(self, output_path: str) -> dict[str, Any]:
        """Return the model of the page at this path, with links that work from anywhere."""
        source = self._site.source_at(output_path)
        restore_lost_pages(self._build, self._loaded, self._indexed, [source])
        page: Page = self._build.store.get(self._indexed.pages[source].page or "", Page)
        hosting = self._build.project.hosting
        resolver = quiet_resolver(self._renderer.groups[source.group].lookup, hosting.base_url or hosting.base_path)
        model: dict[str, Any] = resolver.model(page.metadata)
        return model
