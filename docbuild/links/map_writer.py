"""Write a site's uids for other sites: DocFX's `xrefmap.yml` and Sphinx's `objects.inv`."""

import zlib
from collections.abc import Iterable, Mapping
from typing import Any

from docbuild.formats.yaml_writer import yaml_of_list, yaml_of_mapping
from docbuild.links.lookup import Lookup
from docbuild.links.plain_text import plain_text
from docbuild.links.resolver import Resolver
from docbuild.links.uids import Uid
from docbuild.links.urls import encode_path


def map_entries(uids: Iterable[Uid], lookup: Lookup, resolver: Resolver) -> list[dict[str, Any]]:
    """Make the entries of an xref map, sorted by uid. `resolver` must stand at the site's root."""
    entries = []
    for target in sorted(uids, key=lambda target: target.uid):
        href = encode_path(lookup.output_of_uid(target)) + target.fragment
        entries.append({"uid": target.uid, **resolver.model(target.properties), "href": href})
    return entries


def xref_map(entries: list[dict[str, Any]], base_url: str | None) -> bytes:
    """Write the entries as `xrefmap.yml`."""
    head = yaml_of_mapping({"baseUrl": base_url}) if base_url else ""
    references = f"\n{yaml_of_list(entries)}" if entries else " []\n"
    return f"### YamlMime:XRefMap\nsorted: true\n{head}references:{references}".encode()


def inventory(entries: list[dict[str, Any]], project: str, python_roles: Mapping[str, object]) -> bytes:
    """Write the entries as `objects.inv`.

    Each uid is a label, which Sphinx's `:ref:` can name. A Python object also has its role, such as `class`.
    """
    lines = []
    uids = {entry["uid"] for entry in entries}
    for entry in entries:
        name = entry.get("name", "")
        title = plain_text(name) if hasattr(name, "__html__") else str(name)
        if role := python_roles.get(entry["uid"]):
            lines.append(f"{_one_line(entry['uid'])} py:{_one_line(str(role))} 1 {entry['href']} -\n")
        labels = [entry["uid"]]
        if entry["uid"].lower() not in uids:
            # Sphinx 7.2 finds a label only if it is in lower case.
            labels.append(entry["uid"].lower())
        for label in labels:
            lines.append(f"{_one_line(label)} std:label -1 {entry['href']} {_one_line(title) or '-'}\n")
    header = (
        "# Sphinx inventory version 2\n"
        f"# Project: {_one_line(project)}\n"
        "# Version: \n"
        "# The remainder of this file is compressed using zlib.\n"
    )
    return header.encode() + zlib.compress("".join(lines).encode())


def _one_line(text: str) -> str:
    return " ".join(text.split())
