"""Write a source of any generation in the published form."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec

from docbuild.compat.convert import convert
from docbuild.compat.files import OLD_GENERATIONS, generation_of, parse_files, read_files
from docbuild.compat.package import version_of
from docbuild.diagnostics.finding import FindingSink


def export(path: Path, generation: str, date: str, report: FindingSink) -> bytes:
    """Give the data at `path` as one published JSON file. Its timestamp is `date`, never the clock's.

    Raises FindingError if there is nothing to read.
    """
    files = parse_files(read_files(Path(), path.as_posix(), None), report)
    generation = generation or generation_of(files)
    tree = convert(files, generation, {}, report)
    if generation in OLD_GENERATIONS:
        _spell_out_unknowns(tree)
    meta = tree.setdefault("__meta", {})
    if version := version_of(path):
        meta["version"] = version
    if date:
        meta["timestamp"] = f"{date}T00:00:00.000Z"
    return msgspec.json.encode(tree, order="sorted")


def _spell_out_unknowns(tree: dict[str, Any]) -> None:
    """Give each record a statement for every browser of its category.

    In old data a browser that is left out is unknown, but in the published form it would lack the feature.
    """
    for category, node in tree.items():
        if category == "browsers":
            continue
        records = list(_records_below(node))
        names = {name for record in records for name in record["support"]}
        for record in records:
            for name in names:
                record["support"].setdefault(name, {"version_added": None})


def _records_below(node: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for key, value in node.items():
        if key == "__compat":
            yield value
        else:
            yield from _records_below(value)
