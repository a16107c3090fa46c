"""The files that describe the whole site: TOC data, xref maps and the manifest."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import msgspec

from docbuild.diagnostics.finding import FindingSink, discard_finding
from docbuild.generators.context import GeneratorContext
from docbuild.index.model import SiteIndex
from docbuild.links.embeds import exported_text
from docbuild.links.lookup import Lookup
from docbuild.links.map_writer import inventory, map_entries, xref_map
from docbuild.links.resolver import Resolver
from docbuild.links.urls import with_extension
from docbuild.pages.model import TOC, Summary
from docbuild.project.discovery import Source
from docbuild.project.model import Project
from docbuild.render.site_renderer import SiteRenderer


def docfx_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate the files that DocFX writes for the whole site."""
    yield from toc_files(site.index)
    yield from xref_maps(site.project, site.renderer, site.summaries)
    yield "manifest.json", manifest(site.summaries, site.resources)


def toc_files(index: SiteIndex) -> Iterator[tuple[str, bytes]]:
    for group in index.groups.values():
        for toc in group.tocs:
            yield with_extension(toc.dest, "json"), json.dumps(toc.as_json(), ensure_ascii=False).encode()


def xref_maps(
    project: Project, renderer: SiteRenderer, built: Mapping[Source, Summary]
) -> Iterator[tuple[str, bytes]]:
    """Make each group's xref map, and the same as a Sphinx inventory."""
    pages = {summary.outputs[0] for summary in built.values() if summary.outputs}
    for name, lookup, all_uids in renderer.xref_maps():
        uids = [uid for uid in all_uids if uid.source is not None and lookup.output_of_uid(uid) in pages]
        entries = map_entries(uids, lookup, quiet_resolver(lookup))
        prefix = f"{name}." if name else ""
        yield f"{prefix}xrefmap.yml", xref_map(entries, project.hosting.base_url or None)
        if entries:
            title = str(project.global_metadata.get("_appName") or name)
            roles = {uid.uid: uid.private.get("pythonRole") for uid in uids}
            yield f"{prefix}objects.inv", inventory(entries, title, roles)


def manifest(built: Mapping[Source, Summary], resources: Sequence[Source]) -> bytes:
    """Make DocFX's `manifest.json`, which lists the outputs of each source."""
    files = [
        _manifest_entry("Resource", source.path, source.group, {"resource": source.dest}) for source in resources
    ]
    for source, summary in built.items():
        outputs = _outputs_by_extension(source, summary)
        files.append(_manifest_entry(summary.kind, summary.part_of or source.path, source.group, outputs))
    files.sort(key=lambda entry: entry["source_relative_path"])
    return msgspec.json.format(msgspec.json.encode({"xrefmap": "xrefmap.yml", "files": files}), indent=1)


def _outputs_by_extension(source: Source, summary: Summary) -> dict[str, str]:
    paths = list(summary.outputs)
    if summary.kind == TOC:
        paths.append(with_extension(source.dest, "json"))
    # This ends in a dot. An extension may have several parts, such as `.mta.json`.
    stem = with_extension(source.dest, "")
    outputs = {}
    for path in paths:
        extension = path.removeprefix(stem) if path.startswith(stem) else path.rpartition(".")[2]
        outputs[f".{extension}"] = path
    return outputs


def _manifest_entry(kind: str, path: str, group: str, outputs: Mapping[str, str]) -> dict[str, Any]:
    paths = {key: {"relative_path": output_path} for key, output_path in outputs.items()}
    entry = {"type": kind, "source_relative_path": path, "output": paths}
    if group:
        entry["group"] = group
    return entry


def quiet_resolver(lookup: Lookup, base_path: str = "") -> Resolver:
    """Make a resolver for a file at the site's root. It reports nothing, since each link's own page has."""
    return Resolver(lookup, "", "", discard_finding, lambda template, model: None, exported_text, base_path)
