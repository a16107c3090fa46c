"""Run the makers of the site's own files, each only if something that it read has changed."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from pathlib import Path

from docbuild.cache.stat_cache import stat_of
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.engine.context import BuildContext, internal_error
from docbuild.engine.incremental import last_step, run_step
from docbuild.generators import docfx_files, host_files, theme_files
from docbuild.generators.context import Generator, GeneratorContext
from docbuild.index.model import IndexResult
from docbuild.links.urls import with_extension
from docbuild.output.writer import SiteWriter
from docbuild.pages.model import Summary
from docbuild.project.discovery import Source
from docbuild.system.atomic_write import read_file
from docbuild.system.serialization import digest

GENERATORS = (*docfx_files.GENERATORS, *theme_files.GENERATORS, *host_files.GENERATORS)
DEFERRED_GENERATORS = theme_files.DEFERRED_GENERATORS


def make_generator_context(
    context: BuildContext,
    written: Collection[str],
    indexed: IndexResult,
    summaries: Mapping[Source, Summary],
    page_files: Mapping[str, str],
    copies: Mapping[str, Path],
    taken: Collection[str],
) -> GeneratorContext:
    tracker, renderer = context.tracker, context.renderer_for(indexed.index)

    rule_files = context.project.hosting.rule_files

    def fingerprint(file: Path | None) -> bytes | int | None:
        """A site's own rules are extended; of other files, only the size counts."""
        stamp = stat_of(str(file)) if file else None
        return None if not (file and stamp) else read_file(file) if file.name in rule_files else stamp[0]

    def is_free(path: str) -> bool:
        return path in rule_files if path in copies else path not in taken

    # Each maker sees more paths than the one before, so the question is how many there are.
    paths = tracker.input("paths", lambda _: sorted(written), memoize=False)
    files = tracker.input("pages", lambda _: page_files, fingerprint=lambda files: sorted(files.items()))
    return GeneratorContext(
        project=context.project,
        index=renderer.index,
        summaries=summaries,
        resources=indexed.to_copy,
        renderer=renderer,
        store=context.store,
        writes=context.output.enabled,
        page_files=lambda: files(""),
        paths=lambda: paths(str(len(written))),
        copied_from=tracker.input("original of", copies.get, fingerprint=fingerprint),
        is_free=tracker.input("owner of", is_free),
    )


class GeneratorRunner:
    def __init__(
        self, context: BuildContext, writer: SiteWriter, site: GeneratorContext, key: str, variant: str
    ) -> None:
        """`key` names the settings, the index and which pages were built."""
        self._context = context
        self._writer = writer
        self._site = site
        self._key = key
        self._variant = variant if site.writes else "-check"

    def run(self, generators: Iterable[Generator], report: FindingSink) -> None:
        for generator in generators:
            job: Callable[[FindingSink], dict[str, str]] = partial(_make, generator, self._site, self._writer)
            name, is_intact = self._name(generator), self._writer.is_intact
            files = run_step(self._context, name, self._key, job, dict[str, str], report, is_intact)
            self._writer.written.update(files)

    def last_files(self, generators: Iterable[Generator]) -> set[str]:
        kept = (last_step(self._context, self._name(generator), dict[str, str]) for generator in generators)
        return {path for step in kept if step for path in step.value}

    def _name(self, generator: Generator) -> str:
        return generator.__name__.strip("_") + self._variant


def _make(generator: Generator, site: GeneratorContext, writer: SiteWriter, report: FindingSink) -> dict[str, str]:
    files, before = {}, set(writer.written)
    # The index has claimed these for the TOCs.
    toc_data = {with_extension(toc.dest, "json") for group in site.index.groups.values() for toc in group.tocs}
    try:
        for path, content in generator(site, report):
            if not (site.is_free(path) or path in toc_data):
                place = Location(site.project.config_file) if site.project.config_file else None
                report(codes.IGNORED_SETTING.at(place, f"`{path}` is the site's own file, so none is generated"))
                continue
            data = content if isinstance(content, bytes) else read_file(content)
            if writer.write(path, data, None, report):
                files[path] = digest(data)
                writer.note_written({path: files[path]})
                # Until the maker ends, it must see the paths that it will see when its reads are checked.
                if path not in before:
                    writer.written.discard(path)
    except FindingError as failure:
        report(failure.finding)
    except OSError as error:
        report(codes.CANNOT_WRITE.at(None, f"cannot make the site's own files: {error.strerror}"))
    except Exception as error:
        report(internal_error(error, None))
    return files
