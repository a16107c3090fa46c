"""Run the makers of the site's own files, each only if something that it read has changed."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from pathlib import Path

from docbuild.cache.stat_cache import stamp_of
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location, Problem, Report
from docbuild.engine.context import Workshop, internal_error
from docbuild.engine.incremental import last_step, run_step
from docbuild.generators import docfx_files, host_files, theme_files
from docbuild.generators.context import BuiltSite, Maker
from docbuild.index.model import Indexed
from docbuild.links.urls import with_extension
from docbuild.output.writer import SiteWriter
from docbuild.pages.model import Summary
from docbuild.project.discovery import Source
from docbuild.system.atomic_write import read_file
from docbuild.system.serialization import digest

MAKERS = (*docfx_files.MAKERS, *theme_files.MAKERS, *host_files.MAKERS)
SLOW_MAKERS = theme_files.SLOW_MAKERS


def describe_site(
    workshop: Workshop,
    written: Collection[str],
    indexed: Indexed,
    summaries: Mapping[Source, Summary],
    page_files: Mapping[str, str],
    copies: Mapping[str, Path],
    taken: Collection[str],
) -> BuiltSite:
    recorder, renderer = workshop.recorder, workshop.renderer_for(indexed.index)

    rule_files = workshop.project.hosting.rule_files

    def essence(file: Path | None) -> bytes | int | None:
        """A site's own rules are extended; of other files, only the size counts."""
        stamp = stamp_of(str(file)) if file else None
        return None if not (file and stamp) else read_file(file) if file.name in rule_files else stamp[0]

    def is_free(path: str) -> bool:
        return path in rule_files if path in copies else path not in taken

    # Each maker sees more paths than the one before, so the question is how many there are.
    paths = recorder.input("paths", lambda _: sorted(written), keep=False)
    files = recorder.input("pages", lambda _: page_files, essence=lambda files: sorted(files.items()))
    return BuiltSite(
        project=workshop.project,
        index=renderer.index,
        summaries=summaries,
        resources=indexed.to_copy,
        renderer=renderer,
        store=workshop.store,
        writes=workshop.output.enabled,
        page_files=lambda: files(""),
        paths=lambda: paths(str(len(written))),
        copied_from=recorder.input("original of", copies.get, essence=essence),
        is_free=recorder.input("owner of", is_free),
    )


class SiteMakers:
    def __init__(self, workshop: Workshop, writer: SiteWriter, site: BuiltSite, key: str, variant: str) -> None:
        """`key` names the settings, the index and which pages were built."""
        self._workshop = workshop
        self._writer = writer
        self._site = site
        self._key = key
        self._variant = variant if site.writes else "-check"

    def run(self, makers: Iterable[Maker], report: Report) -> None:
        for maker in makers:
            job: Callable[[Report], dict[str, str]] = partial(_make, maker, self._site, self._writer)
            name, is_intact = self._name(maker), self._writer.is_intact
            files = run_step(self._workshop, name, self._key, job, dict[str, str], report, is_intact)
            self._writer.written.update(files)

    def last_files(self, makers: Iterable[Maker]) -> set[str]:
        kept = (last_step(self._workshop, self._name(maker), dict[str, str]) for maker in makers)
        return {path for step in kept if step for path in step.value}

    def _name(self, maker: Maker) -> str:
        return maker.__name__.strip("_") + self._variant


def _make(maker: Maker, site: BuiltSite, writer: SiteWriter, report: Report) -> dict[str, str]:
    files, before = {}, set(writer.written)
    # The index has claimed these for the TOCs.
    toc_data = {with_extension(toc.dest, "json") for group in site.index.groups.values() for toc in group.tocs}
    try:
        for path, content in maker(site, report):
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
    except Problem as problem:
        report(problem.finding)
    except OSError as error:
        report(codes.CANNOT_WRITE.at(None, f"cannot make the site's own files: {error.strerror}"))
    except Exception as error:
        report(internal_error(error, None))
    return files
