"""The files that describe the whole site: TOC data, xref maps and the manifest."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from docbuild.diagnostics.finding import FindingSink, discard_finding
from docbuild.generators.context import Generator, GeneratorContext
from docbuild.index.model import SiteIndex
from docbuild.links.lookup import Lookup
from docbuild.links.map_writer import inventory, map_entries, xref_map
from docbuild.links.resolver import Resolver
from docbuild.links.urls import with_extension
from docbuild.pages.model import TOC, Summary
from docbuild.project.discovery import Source
from docbuild.project.model import Project
from docbuild.render.site_renderer import SiteRenderer


def toc_files(index: SiteIndex) -> Iterator[tuple[str, bytes]]:
    for toc in (toc for group in index.groups.values() for toc in group.tocs):
        yield with_extension(toc.dest, "json"), json.dumps(toc.as_json(), ensure_ascii=False).encode()


def map_names(group: str) -> tuple[str, str]:
    prefix = f"{group}." if group else ""
    return f"{prefix}xrefmap.yml", f"{prefix}objects.inv"


def xref_maps(
    project: Project, index: SiteIndex, renderer: SiteRenderer, built: Mapping[Source, Summary]
) -> Iterator[tuple[str, bytes]]:
    base_url = project.hosting.base_url or None
    keys = {(source.group, source.path) for source in built}
    for name, group in index.groups.items():
        lookup = renderer.groups[name].lookup
        at_root = quiet_resolver(lookup)
        entries = map_entries((uid for uid in group.uids.values() if (name, uid.source) in keys), lookup, at_root)
        map_name, inventory_name = map_names(name)
        yield map_name, xref_map(entries, base_url)
        if entries:
            yield inventory_name, inventory(entries, str(project.global_metadata.get("_appName") or name))


def manifest(built: Mapping[Source, Summary], resources: Sequence[Source]) -> bytes:
    """DocFX's `manifest.json`."""

    def entry(kind: str, source: Source, outputs: Mapping[str, str]) -> dict[str, Any]:
        paths = {key: {"relative_path": path} for key, path in outputs.items()}
        group = {"group": source.group} if source.group else {}
        return {"type": kind, "source_relative_path": source.path, "output": paths, **group}

    files = [entry("Resource", source, {"resource": source.dest}) for source in resources]
    for source, summary in built.items():
        outputs = summary.outputs + [with_extension(source.dest, "json")] * (summary.kind == TOC)
        stem = with_extension(source.dest, "")
        keys = (
            path[len(stem) - 1 :] if path.startswith(stem) else f".{path.rpartition('.')[2]}" for path in outputs
        )
        files.append(
            entry(
                summary.kind,
                replace(source, path=summary.part_of or source.path),
                dict(zip(keys, outputs, strict=True)),
            )
        )
    files.sort(key=lambda each: each["source_relative_path"])
    return json.dumps({"xrefmap": "xrefmap.yml", "files": files}, indent=1, ensure_ascii=False).encode()


def quiet_resolver(lookup: Lookup, base_path: str = "") -> Resolver:
    """For a file at the site's root, whose links have been checked where they were written."""
    return Resolver(lookup, "", "", discard_finding, lambda template, model: None, lambda embed: "", base_path)


def docfx_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    yield from toc_files(site.index)
    yield from xref_maps(site.project, site.index, site.renderer, site.summaries)
    yield "manifest.json", manifest(site.summaries, site.resources)


GENERATORS: tuple[Generator, ...] = (docfx_files,)
