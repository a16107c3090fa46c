"""The files that describe the whole site: TOC data, xref maps, the sitemap, the manifest and the 404 page."""

import json
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any
from urllib.parse import urlsplit

from msgspec.structs import replace

from docbuild.build.index_model import SiteIndex
from docbuild.build.rendering import SiteRenderer
from docbuild.diagnostics.finding import ignore
from docbuild.links.address import encode_path, with_extension
from docbuild.links.lookup import Lookup
from docbuild.links.map_writer import inventory, map_entries, xref_map
from docbuild.links.resolver import Resolver
from docbuild.pages.model import REDIRECTION, TOC, Summary
from docbuild.project.discovery import Source
from docbuild.project.globs import Globs
from docbuild.project.model import Project, Sitemap
from docbuild.render.navigation import Navigation
from docbuild.render.theme import ThemePage


def toc_files(index: SiteIndex) -> Iterator[tuple[str, bytes]]:
    for toc in (toc for group in index.groups.values() for toc in group.tocs):
        yield with_extension(toc.dest, "json"), json.dumps(toc.as_json(), ensure_ascii=False).encode()


def map_names(group: str) -> tuple[str, str]:
    prefix = f"{group}." if group else ""
    return f"{prefix}xrefmap.yml", f"{prefix}objects.inv"


def xref_maps(
    project: Project, index: SiteIndex, renderer: SiteRenderer, built: Mapping[Source, Summary]
) -> Iterator[tuple[str, bytes]]:
    base_url = project.sitemap.default.base_url.rstrip("/") + "/" if project.sitemap else None
    keys = {(source.group, source.path) for source in built}
    for name, group in index.groups.items():
        lookup = renderer.groups[name].lookup
        at_root = _quiet_resolver(lookup)
        entries = map_entries((uid for uid in group.uids.values() if (name, uid.source) in keys), lookup, at_root)
        map_name, inventory_name = map_names(name)
        yield map_name, xref_map(entries, base_url)
        if entries:
            yield inventory_name, inventory(entries, str(project.global_metadata.get("_appName") or name))


def sitemap(settings: Sitemap, built: Mapping[Source, Summary]) -> bytes:
    options = [(Globs([pattern]), entry) for pattern, entry in reversed(settings.by_pattern)]
    urls = []
    for source, summary in built.items():
        if summary.kind not in (TOC, REDIRECTION) and summary.outputs[0] != "404.html":
            entry = next((entry for globs, entry in options if globs.match(source.path)), settings.default)
            fields = {
                "loc": f"{entry.base_url.rstrip('/')}/{encode_path(summary.outputs[0])}",
                "lastmod": entry.lastmod,
                "changefreq": entry.changefreq,
                "priority": entry.priority,
            }
            urls.append("".join(f"<{tag}>{escape(value)}</{tag}>" for tag, value in fields.items() if value))
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n'
        + "".join(f"<url>{url}</url>\n" for url in sorted(urls))
        + "</urlset>\n"
    ).encode()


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


def not_found_page(project: Project, renderer: SiteRenderer) -> bytes:
    """A host shows it at any depth, so its addresses start at the site's base path."""
    engines = renderer.engines
    try:
        base = urlsplit(project.sitemap.default.base_url).path if project.sitemap else ""
    except ValueError:
        base = ""
    page = ThemePage(
        title=engines.folders.word("notFoundTitle") or "",
        meta=project.global_metadata | {"_noindex": True},
        root=base.rstrip("/") + "/",
        home=next(filter(None, (around.home("") for around in renderer.groups.values())), ""),
        navigation=Navigation(),
        headings=[],
        edit_url=None,
        folders=engines.folders,
    )
    model = project.global_metadata | {"_page": page, "_rel": page.root, "__global": engines.folders.tokens("")}
    html = engines.jinja.render("layout/not-found.jinja", model)
    lookups = [around.lookup for around in renderer.groups.values()]
    return (_quiet_resolver(lookups[0], page.root).template_output(html) if lookups else html).encode()


def _quiet_resolver(lookup: Lookup, base_path: str = "") -> Resolver:
    """For a file at the site's root, whose links have been checked where they were written."""
    return Resolver(lookup, "", "", ignore, lambda template, model: None, lambda embed: "", base_path)
